"""The motor's arming and the gantry's actions as plain calls, the same on every plant."""

import time
from collections.abc import Callable
from math import inf
from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus
from rclpy.callback_groups import MutuallyExclusiveCallbackGroup

from hop_controller.experiments.waiter import START_UP, Waiter
from hop_model.board import BoardState, Fault
from hop_model.errors import RigError
from hop_model.rig import Rig
from hop_msgs_py import topics
from hop_msgs_py.gantry_port import ACTIONS
from hop_msgs_py.node import HopNode

# The gantry reports every second. On one computer, `hop run` names a node that hangs sooner.
_SILENCE_LIMIT = 15.0  # s
_LONGEST_LOOK = 0.2  # s; a longer gap between two checks is this process's own


class RigClient:
    """Each call returns when it is done, or raises `RigError` with the cause. Lengths are in m."""

    def __init__(self, node: HopNode, rig: Rig) -> None:
        self.rig = rig
        self._node = node
        self._wait = Waiter(node, self._check)
        self._latest: dict[topics.Topic, Any] = {}
        self._armed = False
        self._trouble = self._obstacle = ""
        self._on_obstacle: Callable[[str], None] = lambda _: None
        self._surface = 0.0
        self._silence = self._checked_at = 0.0
        self._remember(topics.RUN_INFO)
        node.listen(topics.GANTRY_STATUS, self._on_gantry)
        node.listen(topics.DIAGNOSTICS, self._on_diagnostics, history=False)
        self._wait.client(topics.ARM)
        for action in ACTIONS:
            self._wait.action_client(action)

    def wait_for_nodes(self) -> None:
        """Wait until nothing that happens from now on can be missed."""
        self._wait.until(lambda: topics.RUN_INFO in self._latest, "the recorder", START_UP)
        self._wait.until(lambda: topics.GANTRY_STATUS in self._latest, "the gantry", START_UP)

    def arm(self, *, by_operator: bool, tell: Callable[[str], None] = lambda _: None) -> None:
        """Enable the motor, or wait for the operator to. ``tell`` hears what stands in the way."""
        self._on_obstacle, self._obstacle = tell, ""
        if by_operator:
            self._wait.until(lambda: self.sample().state == BoardState.ACTIVE, "the operator", inf)
        else:
            self._wait.insist(topics.ARM)
        self._armed, self._trouble = True, ""
        # By the second look, the gantry's interlocks have seen it too.
        for _ in range(2):
            self._wait.until(lambda: self._active(self.sample()), "the motor")

    def sample(self) -> Any:
        """Return a `Sample` from now. Listening only meanwhile spares the control loop's cores."""
        batches: list[Any] = []
        qos = topics.SAMPLES.qos(history=False)
        group = MutuallyExclusiveCallbackGroup()  # the node's own would remember every subscription
        ear = self._node.create_subscription(
            topics.SAMPLES.type, topics.SAMPLES.name, batches.append, qos, callback_group=group
        )
        try:
            self._wait.until(lambda: batches, "samples", START_UP)
        finally:
            self._node.destroy_subscription(ear)
        self._wait.pause(0.02)
        return batches[-1].samples[-1]

    def pause(self, seconds: float) -> None:
        """Let this much time pass on the wall clock, and keep watch on the rig meanwhile."""
        self._wait.pause(seconds)

    def home(self) -> None:
        """Find the gantry's origin, unless it is known."""
        if not self._latest[topics.GANTRY_STATUS].homed:
            self._wait.do_first(topics.HOME)

    def fetch(self) -> None:
        """Grip the robot where it stands, and raise it to travelling height."""
        self._wait.do(topics.FETCH)

    def move(self, x: float, y: float) -> None:
        """Travel to a spot on the bed."""
        self._wait.do(topics.MOVE, x=float(x), y=float(y))
        self._surface = 0.0

    def find_surface(self) -> float:
        """Touch the bed, and return its height here."""
        self._surface = float(self._wait.do(topics.FIND_SURFACE).surface)
        return self._surface

    def intrude(self, depth: float, speed: float) -> None:
        """Press the foot this deep into the bed, or as deep as is safe, at ``speed`` in m/s."""
        self._wait.do(topics.INTRUDE, depth=float(depth), speed=float(speed))

    def lift(self, clearance: float) -> None:
        """Hold the foot this far above the surface."""
        self._wait.do(topics.LIFT, clearance=float(clearance))

    def release(self) -> None:
        """Let go of the robot."""
        self._wait.do(topics.RELEASE)

    def fluidize(self) -> None:
        """Level and loosen the whole bed."""
        self._wait.do(topics.FLUIDIZE)
        self._surface = 0.0

    def explain(self, error: RigError) -> str:
        """Return the error's text with its cause, which a device may report a second later."""
        self._wait.linger(lambda: self._trouble or self._node.closing, 1.2 * self._armed)
        text = str(error)
        cause = text.rpartition(": ")[2]
        if self._trouble.startswith(cause):
            return text.removesuffix(cause) + self._trouble
        return text if self._trouble in text else f"{text} ({self._trouble})"

    def _active(self, sample: Any) -> bool:
        if sample.fault:
            raise RigError(Fault(sample.fault).text)
        return bool(sample.state == BoardState.ACTIVE)

    def _check(self) -> None:
        if not self._armed:
            return
        before, self._checked_at = self._checked_at, time.monotonic()
        self._silence += min(self._checked_at - before, _LONGEST_LOOK)
        if self._trouble:
            raise RigError(self._trouble)
        if self._silence > _SILENCE_LIMIT:
            raise RigError(
                f"the rig has been silent for {_SILENCE_LIMIT:g} s: "
                "its drivers hang, or the network to them is down"
            )

    def _on_gantry(self, status: Any) -> None:
        self._latest[topics.GANTRY_STATUS], self._silence = status, 0.0

    def _on_diagnostics(self, message: Any) -> None:
        ours = self._node.get_namespace().rstrip("/")
        for status in message.status:
            if (
                status.level == DiagnosticStatus.ERROR
                and status.hardware_id.rpartition("/")[0] == ours
                and status.name.endswith((": link", ": faults"))
            ):
                self._trouble = self._trouble or status.message
                if not self._armed and status.message != self._obstacle:
                    self._obstacle = status.message
                    self._on_obstacle(status.message)

    def _remember(self, topic: topics.Topic) -> None:
        self._node.listen(topic, lambda message: self._latest.update({topic: message}))
