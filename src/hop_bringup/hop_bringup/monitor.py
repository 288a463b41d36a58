"""The `hop` command's own node: it follows the hops, and asks each node whether it is alive."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import rclpy
from rcl_interfaces.srv import GetParameterTypes

from hop_bringup.report import Hop
from hop_bringup.standing_warnings import NO_ESTIMATE
from hop_controller.planning.plan import Plan
from hop_model.records import GroundEstimate, HopSummary
from hop_msgs.msg import ExperimentStatus
from hop_msgs_py import topics
from hop_msgs_py.convert import from_message
from hop_msgs_py.node import guest_node
from hop_msgs_py.plant_clock import PlantClock

START_LIMIT = 120.0  # s; the first start ever compiles the solver
SILENCE_LIMIT = 10.0  # s
_ASK_EVERY = 1.0  # s
_CATCH_UP = 4.0  # s; longer than DDS takes to send a lost message again
_WAIT = 0.05  # s


@dataclass
class _Peer:
    client: Any
    question: Any = None
    silence: float = 0.0  # s


class Monitor:
    """Hands each hop to ``on_hop`` once its estimate is there."""

    def __init__(
        self,
        names: Iterable[str],
        on_hop: Callable[[Hop], None],
        on_text: Callable[[str], None],
        namespace: str = "",
    ) -> None:
        self.status = ExperimentStatus()
        self._hops = 0
        self._on_hop = on_hop
        self._on_text = on_text
        self._summaries: dict[int, HopSummary] = {}
        self._estimates: dict[int, GroundEstimate] = {}
        self.plans: dict[int, Plan] = {}
        """By the number of the hop, until that is handed on."""
        self._asked_at = time.monotonic()
        self._node = guest_node("monitor", namespace)
        self.plant_clock = PlantClock(self._node)
        self._node.listen(topics.PLAN, self._on_plan)
        self._node.listen(topics.HOPS, self._on_summary)
        self._node.listen(topics.GROUND_ESTIMATE, self._on_estimate)
        self._node.listen(topics.EXPERIMENT_STATUS, self._on_status)
        # Every node offers this service, and answers it from the loop that does its work.
        self._peers = {
            name: _Peer(self._node.create_client(GetParameterTypes, f"{name}/get_parameter_types"))
            for name in names
        }

    @property
    def over(self) -> bool:
        """Whether the experiment has said how it ended."""
        return self.status.state not in {ExperimentStatus.WAITING, ExperimentStatus.RUNNING}

    def wait(self) -> None:
        """Handle a message, or wait a moment for one."""
        self._node.spin_once(_WAIT)

    def catch_up(self, hops: int) -> None:
        """Wait a while for this many hops, which are lost if their publishers leave first."""
        deadline = time.monotonic() + _CATCH_UP
        while self._hops < hops and time.monotonic() < deadline:
            self.wait()

    def hung_nodes(self) -> dict[str, str]:
        """Ask the nodes if it is time to. Return what is wrong with each that stays silent."""
        if time.monotonic() - self._asked_at < _ASK_EVERY:
            return {}
        self._asked_at = time.monotonic()
        starting = self.status.state == ExperimentStatus.WAITING
        limit = START_LIMIT if starting else SILENCE_LIMIT
        hung = {}
        for name, peer in self._peers.items():
            if peer.question is not None and peer.question.done():
                peer.silence = 0.0
            else:
                # Counting questions, not seconds, forgives a pause of the whole computer.
                peer.silence += _ASK_EVERY
            if peer.silence >= limit:
                hung[name] = f"hung: it did not answer for {limit:g} s"
            if peer.question is not None and not peer.question.done():
                peer.client.remove_pending_request(peer.question)
            # A node blocks while it answers a client that it has not fully discovered.
            ready = peer.client.service_is_ready()
            peer.question = peer.client.call_async(GetParameterTypes.Request()) if ready else None
        return hung

    def close(self) -> None:
        """Take in what is still on its way, pass on hops that got no estimate, and leave ROS."""
        deadline = time.monotonic() + _WAIT
        while time.monotonic() < deadline:
            self.wait()
        for number in sorted(self._summaries):
            self._estimates[number] = GroundEstimate(number, reason=NO_ESTIMATE)
            self._pair(number)
        self._node.destroy_node()
        rclpy.try_shutdown()

    def _on_summary(self, message: Any) -> None:
        self._summaries[message.hop] = from_message(HopSummary, message)
        self._pair(message.hop)

    def _on_estimate(self, message: Any) -> None:
        self._estimates[message.hop] = from_message(GroundEstimate, message)
        self._pair(message.hop)

    def _on_plan(self, message: Any) -> None:
        self.plans[message.hop] = from_message(Plan, message)

    def _on_status(self, message: Any) -> None:
        if self.status.state == ExperimentStatus.WAITING != message.state:
            for peer in self._peers.values():
                peer.silence = 0.0
        self.status = message
        if message.text and not self.over:
            self._on_text(message.text)

    def _pair(self, number: int) -> None:
        if number in self._summaries and number in self._estimates:
            self._hops += 1
            summary, estimate = self._summaries.pop(number), self._estimates.pop(number)
            self._on_hop(Hop(summary, estimate, self.plans.pop(number, None)))
