"""How a Hopstack node runs and ends.

Ctrl-C under ``ros2 launch`` reaches every node at once. So a signal does not end a node: it sets
``closing``, and the node goes on until its own duty is done. The controller lands the robot, the
plant waits for that, and the recorder waits for the plant's last sample.
"""

import gc
import io
import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from typing import Any

import rclpy
from rcl_interfaces.msg import ParameterDescriptor
from rclpy.action import ActionClient, ActionServer
from rclpy.duration import Duration
from rclpy.experimental import EventsExecutor
from rclpy.node import Node
from rclpy.publisher import Publisher
from rclpy.signals import SignalHandlerOptions

from hop_msgs_py.priority import claim_priority
from hop_msgs_py.topics import Topic

IDLE_POLL = 0.05  # s


class HopNode(Node):  # type: ignore[misc]
    """A node that `run_node` drives by calling `poll` between messages."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.exit_status = 0
        self._spinner = EventsExecutor()  # a third of the default executor's CPU per message
        self._spinner.add_node(self)
        self._signalled_at: float | None = None

    @property
    def closing(self) -> bool:
        """Whether the process has been asked to end."""
        return self._signalled_at is not None

    @property
    def closing_for(self) -> float:
        """Seconds since the process was asked to end; 0 until then."""
        return 0.0 if self._signalled_at is None else time.monotonic() - self._signalled_at

    def begin_closing(self) -> None:
        """Ask the node to finish its duty and end."""
        if self._signalled_at is None:
            self._signalled_at = time.monotonic()

    def poll(self) -> float | None:
        """Do what is due. Return the longest wait before the next call in s, or None to end."""
        return None if self.closing else IDLE_POLL

    def spin_once(self, timeout: float = IDLE_POLL) -> None:
        """Handle one message or call, or wait this long for one, in s."""
        self._spinner.spin_once(timeout_sec=max(timeout, 0.0))

    def flush(self, publisher: Publisher, timeout: float) -> None:
        """Wait until the readers have all that ``publisher`` sent, for at most ``timeout`` s."""
        publisher.wait_for_all_acked(Duration(seconds=timeout))

    def destroy_node(self) -> None:
        """Leave the ROS graph."""
        self._spinner.shutdown()
        # rclpy leaves these, and they would keep the node and the threads of DDS alive.
        for waitable in list(self.waitables):
            if isinstance(waitable, ActionClient | ActionServer):
                waitable.destroy()
        super().destroy_node()

    def close(self) -> None:
        """Let go of files and devices. Called once, also after an exception."""

    def setting(self, name: str, default: Any, description: str) -> Any:
        """Declare a read-only parameter, and return its value as the type of ``default``."""
        descriptor = ParameterDescriptor(
            description=description, read_only=True, dynamic_typing=True
        )
        value = self.declare_parameter(name, default, descriptor).value
        if isinstance(default, bool) and isinstance(value, str):
            return value.lower() == "true"
        return type(default)(value)

    def advertise(self, topic: Topic) -> Publisher:
        """Return a publisher of ``topic``."""
        return self.create_publisher(topic.type, topic.name, topic.qos())

    def listen(
        self, topic: Topic, callback: Callable[[Any], None], *, history: bool = True
    ) -> None:
        """Subscribe to ``topic``; with ``history``, also to what was sent before."""
        self.create_subscription(topic.type, topic.name, callback, topic.qos(history=history))

    def send(self, publisher: Publisher, message: Any) -> None:
        """Stamp ``message`` with the present time and publish it."""
        message.header.stamp = self.get_clock().now().to_msg()
        publisher.publish(message)


def guest_node(name: str, namespace: str = "") -> HopNode:
    """Start ROS in a process that is no node of the run and keeps its signals; return a node."""
    remapping = ["--remap", f"__ns:={namespace}"] if namespace else []
    rclpy.init(
        args=["--ros-args", "--disable-external-lib-logs", *remapping],
        signal_handler_options=SignalHandlerOptions.NO,
    )
    return HopNode(name)


def run_node(make_node: Callable[[], HopNode], *expected: type[Exception]) -> None:
    """Run a node until it is done, then exit. ``expected`` errors end it without a traceback."""
    early_signals: list[int] = []
    node: HopNode | None = None

    def on_signal(number: int, _frame: object) -> None:
        early_signals.append(number)
        if node is not None:
            node.begin_closing()

    endings = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    for number in endings:
        signal.signal(number, on_signal)
    # A launcher may have blocked them, so that none can strike while Python is still importing.
    signal.pthread_sigmask(signal.SIG_UNBLOCK, endings)
    if early_signals:
        return
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    try:
        node = make_node()
        if early_signals:
            node.begin_closing()
        priority = node.setting("priority", 0, "Real-time priority, from 1 to 99; 0 for none")
        if priority and not claim_priority(priority):
            node.get_logger().info("no real-time priority: other work can make commands late")
        with redirect_stdout(io.StringIO()):  # rclpy's remark that the gantry's 8 timers are many
            node.spin_once(0)
        gc.freeze()  # a full collection over all that was imported would stall the loop
        while (wait := node.poll()) is not None:
            node.spin_once(wait)
    except expected as error:
        sys.exit(f"error: {error}")
    finally:
        if node is not None:
            node.close()
            node.destroy_node()
        rclpy.try_shutdown()
        for number in endings:
            signal.signal(number, signal.SIG_IGN)
    # All is closed, and unloading the ROS libraries can crash while one of their threads lingers.
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(node.exit_status)
