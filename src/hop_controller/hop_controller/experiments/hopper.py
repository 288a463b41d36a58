"""The whole robot as plain calls: drops, hops, controls and the estimate."""

from collections.abc import Mapping
from typing import Any

from rcl_interfaces.srv import SetParametersAtomically
from rclpy.parameter import Parameter

from hop_controller.experiments.rig_client import RigClient
from hop_controller.experiments.waiter import ANSWER, START_UP
from hop_controller.planning.plan import Plan
from hop_model.errors import InputError, RigError
from hop_model.records import GroundEstimate, HopSummary, describe_failure
from hop_model.rig import Rig
from hop_msgs.msg import ControllerStatus
from hop_msgs_py import topics
from hop_msgs_py.convert import from_message
from hop_msgs_py.node import HopNode

_SET_CONTROLS = topics.Service("controller/set_parameters_atomically", SetParametersAtomically)
_LONGEST_HOP = 30.0  # s
_TIME_TO_LAND = 3.0  # s


class Hopper(RigClient):
    """Adds the controller and the estimator to the rig."""

    def __init__(self, node: HopNode, rig: Rig) -> None:
        super().__init__(node, rig)
        self._fresh_spots = list(rig.bed.spots)
        self._has_target = False
        for topic in (topics.CONTROLLER_STATUS, topics.GROUND_ESTIMATE, topics.HOPS, topics.PLAN):
            self._remember(topic)
        for service in (topics.START, topics.STOP, _SET_CONTROLS):
            self._wait.client(service)

    @property
    def estimate(self) -> GroundEstimate:
        """The ground's stiffness, from all hops so far."""
        return from_message(GroundEstimate, self._latest[topics.GROUND_ESTIMATE])

    @property
    def plan(self) -> Plan | None:
        """The newest plan, if there has been a target."""
        return (
            from_message(Plan, self._latest[topics.PLAN]) if topics.PLAN in self._latest else None
        )

    def wait_for_nodes(self) -> None:
        """Wait until nothing that happens from now on can be missed."""
        super().wait_for_nodes()
        heard = self._latest
        self._wait.until(lambda: topics.CONTROLLER_STATUS in heard, "the controller", START_UP)
        self._wait.until(lambda: topics.GROUND_ESTIMATE in heard, "the estimator", START_UP)

    def prepare(self, *, level_bed: bool) -> None:
        """Home the gantry, and fluidize a bed that may hold old craters."""
        self.home()
        if level_bed:
            self.fetch()
            self.fluidize()

    def set_controls(self, **controls: float) -> None:
        """Change ``injected_energy`` (J), ``force_ratio`` or ``leg_stiffness`` (N/m).

        The robot hops with fixed controls from now on, even if it had a target.
        """
        self._set({"target_height": 0.0} | {name: float(value) for name, value in controls.items()})

    def set_target(self, height: float, style: str = "cruise") -> None:
        """Let the planner choose each hop's controls to hold ``height``, in m; 0 ends that."""
        self._set({"target_height": float(height), "style": str(style)})

    def fluidize(self) -> None:
        """Level and loosen the whole bed, which makes every spot fresh."""
        super().fluidize()
        self._fresh_spots = list(self.rig.bed.spots)

    def go_to_fresh_ground(self) -> None:
        """Fetch the robot, take it to an unused spot, and find the surface there."""
        self.fetch()
        if not self._fresh_spots:
            self.fluidize()
        self.move(*self._fresh_spots.pop(0))
        self.find_surface()

    def drop(self, clearance: float, hops: int = 1) -> HopSummary:
        """Drop the robot from here, let it hop and land softly, and return the last hop.

        With ``hops`` 0 it hops until the run is stopped. A failed hop ends the hopping, and is
        returned with its flag.
        """
        self.lift(clearance)
        # After a first target the controller refuses until it has loaded, or compiled, the planner.
        patience = START_UP if self._has_target else ANSWER
        request = self._wait.insist(
            topics.START, patience, hops=hops, surface=self._surface
        ).request
        self._wait.until(lambda: self._controller.request == request, "the controller")
        before = self._controller.hops
        self.release()
        while self._controller.state != ControllerStatus.IDLE:
            self._wait_for_news()
        last = self._controller.hops
        problem = self._controller.problem
        if last == before:
            raise RigError(problem or "the controller was stopped before the first hop")
        self._wait.until(lambda: self._has(topics.HOPS, last), "the hop's summary")
        self._wait.until(lambda: self._has(topics.GROUND_ESTIMATE, last), "the estimator")
        hop = from_message(HopSummary, self._latest[topics.HOPS])
        if problem not in {"", describe_failure(hop)}:
            raise RigError(problem)
        return hop

    def land(self) -> None:
        """Ask the controller to land, and give it time to, even though the run is ending."""
        if topics.CONTROLLER_STATUS not in self._latest:
            return
        self._wait.client(topics.STOP).call_async(topics.STOP.type.Request())
        self._wait.linger(
            lambda: (
                self._controller.state == ControllerStatus.IDLE
                or not self._node.count_publishers(topics.CONTROLLER_STATUS.name)
            ),
            _TIME_TO_LAND,
        )

    def _set(self, values: Mapping[str, float | str]) -> None:
        parameters = [Parameter(name, value=values[name]).to_parameter_msg() for name in values]
        result = self._wait.call(_SET_CONTROLS, parameters=parameters).result
        if not result.successful:
            raise InputError(result.reason)
        self._has_target = bool(values["target_height"])

    @property
    def _controller(self) -> Any:
        return self._latest[topics.CONTROLLER_STATUS]

    def _has(self, topic: topics.Topic, hop: int) -> bool:
        return topic in self._latest and self._latest[topic].hop >= hop

    def _wait_for_news(self) -> None:
        known = self._controller
        self._wait.until(lambda: self._controller is not known, "a hop", _LONGEST_HOP)
