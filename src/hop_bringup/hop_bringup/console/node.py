"""The console of a live run. It listens, and calls one service: the emergency stop."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.qos import QoSProfile, ReliabilityPolicy

from hop_bringup.console.address import Address
from hop_bringup.console.page import FRAME, Page
from hop_bringup.console.view import View
from hop_model.errors import HopError
from hop_model.rig_file import parse_rig
from hop_msgs_py import topics
from hop_msgs_py.node import HopNode, run_node

# The plant neither keeps these for the console, nor waits for it to confirm them.
_GLANCE = QoSProfile(depth=25, reliability=ReliabilityPolicy.BEST_EFFORT)
_ASK_AGAIN = 0.5  # s
_DRAW_ANYWAY = 1.0  # s, if the messages never let up
_RUN_GONE = 0.5  # s of silence
_EMPTY_POLLS = 10  # as well, because the console itself may have been held up
_LINGER = 6.0  # s


class ConsoleNode(HopNode):
    """Feeds the page. It does not listen to `samples`, whose subscribers the plant counts."""

    def __init__(self) -> None:
        super().__init__("console")
        rig = parse_rig(self.setting("rig", "", "The rig file's text"))
        self._view = View(rig, self.setting("plant", "sim", "sim, emulator, hardware or remote"))
        host = self.setting("host", "127.0.0.1", "Where to listen for browsers")
        address = Address(host, self.setting("port", 8080, "The TCP port of the page"))
        takers = self._view.takers | {"diagnostics": self._on_diagnostics}
        for topic in topics.TOPICS:
            if take := takers.get(topic.name.lstrip("/")):
                qos = _GLANCE if topic in (topics.JOINT_STATES, topics.WRENCH) else topic.qos()
                self.create_subscription(topic.type, topic.name, partial(self._hear, take), qos)
        self._stopper = self.create_client(topics.EMERGENCY_STOP.type, topics.EMERGENCY_STOP.name)
        self._pressed = threading.Event()
        self._request: Any = None
        self._asked_at = self._heard_at = self._drawn_at = 0.0
        self._empty_polls = 0
        self._page = Page(address, self._view, self._pressed.set)

    def poll(self) -> float | None:
        """Pass Stop on, and draw. At the end, stay to show the landing."""
        now = time.monotonic()
        if self._pressed.is_set():
            self._stop(now)
        self._empty_polls += 1
        # Take all that waits first: short of time, the page should skip frames, not fall behind.
        if self._empty_polls == 1 and now - self._drawn_at < _DRAW_ANYWAY:
            return 0.0
        self._page.refresh()
        self._drawn_at = time.monotonic()
        gone = now - self._heard_at > _RUN_GONE and self._empty_polls > _EMPTY_POLLS
        landing = self._page.watched and not gone
        return None if self.closing and (not landing or self.closing_for > _LINGER) else FRAME

    def close(self) -> None:
        """Say that the page is no longer live."""
        self._page.close("The run has ended.")

    def _hear(self, take: Callable[[Any], None], message: Any) -> None:
        self._heard_at, self._empty_polls = time.monotonic(), 0
        take(message)

    def _stop(self, now: float) -> None:
        """Ask for the emergency stop until the plant confirms it."""
        if self._request is not None and self._request.done() and self._request.result().success:
            self._pressed.clear()
            self._request = None
            self._page.notice = "Stopped from the console. The plant has confirmed it."
            return
        self._page.notice = "Stop was pressed. Waiting for the plant to confirm it."
        # A node blocks while it answers a client that it has not fully discovered.
        if now - self._asked_at > _ASK_AGAIN and self._stopper.service_is_ready():
            if self._request is not None and not self._request.done():
                self._stopper.remove_pending_request(self._request)
            self._request = self._stopper.call_async(topics.EMERGENCY_STOP.type.Request())
            self._asked_at = now

    def _on_diagnostics(self, report: Any) -> None:
        """Take this rig's only: rigs in other namespaces may share the topic."""
        own = self.get_namespace().rstrip("/")
        report.status = [s for s in report.status if s.hardware_id.rpartition("/")[0] == own]
        self._view.takers["diagnostics"](report)


def main() -> None:
    """Run the console."""
    run_node(ConsoleNode, HopError)
