"""The controller as a ROS node."""

import time
from threading import Thread
from typing import Any

from hop_controller.controller import Controller, Mode
from hop_controller.parameters import LiveControls
from hop_controller.planning.loading import load_in_background
from hop_controller.planning.plan import Plan
from hop_model.board import Sample, Spring
from hop_model.errors import HopError, RigError
from hop_model.records import GroundEstimate, HopEvent, HopSummary
from hop_model.rig_file import parse_rig
from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.convert import from_message, to_message
from hop_msgs_py.node import IDLE_POLL, HopNode, run_node

_TIME_TO_END = 3.5  # s after a signal
_PLANT_GONE = 0.5  # s without a sample
_PATIENCE = 5.0  # s, for an estimate in lockstep; longer than DDS takes to send one again


class ControllerNode(HopNode):
    """Answers every batch of samples, and publishes the events, the hops and the plans."""

    def __init__(self) -> None:
        super().__init__("controller")
        rig = parse_rig(self.setting("rig", "", "The rig file's text")).without_simulation()
        self._lockstep = self.setting("lockstep", False, "Let the plant wait for each hop's plan")
        self._live = LiveControls(self, rig)
        self._controller = Controller(self._live.rig)
        self._loading: Thread | None = None
        self._held_since: float | None = None
        self._estimator_heard = False
        self._plans = self.advertise(topics.PLAN)
        self._plan_sent: Plan | None = None
        self._commands = self.advertise(topics.SPRING_COMMAND)
        self._events = self.advertise(topics.HOP_EVENTS)
        self._hops = self.advertise(topics.HOPS)
        self._statuses = self.advertise(topics.CONTROLLER_STATUS)
        self._status_sent: object = None
        self._heard_at = 0.0
        self.create_service(topics.START.type, topics.START.name, self._on_start)
        self.create_service(topics.STOP.type, topics.STOP.name, self._on_stop)
        self.listen(topics.GROUND_ESTIMATE, self._on_estimate)
        self.listen(topics.SAMPLES, self._on_samples, history=False)

    def poll(self) -> float | None:
        """Publish any new status or plan. When closing, land, and stay as long as the plant."""
        if self.closing:
            self._controller.stop()
        self._follow_parameters()
        if self._held_since is not None and not self._awaits_estimate(self._held_since):
            self._answer()
        if (plan := self._controller.pilot.newest) is not self._plan_sent:
            self._plan_sent = plan
            if plan is not None:
                self.send(self._plans, to_message(msg.Plan, plan))
        if self._controller.status is not self._status_sent:
            self._status_sent = self._controller.status
            self.send(self._statuses, to_message(msg.ControllerStatus, self._status_sent))
        if self.closing and (
            time.monotonic() - self._heard_at > _PLANT_GONE or self.closing_for > _TIME_TO_END
        ):
            return None
        return IDLE_POLL

    def _on_samples(self, batch: Any) -> None:
        if not batch.samples:
            return
        self._heard_at = time.monotonic()
        found = self._controller.update(map(Sample.like, batch.samples))
        hopped = any(isinstance(news, HopSummary) for news in found)
        if self._lockstep and hopped and self._awaits_estimate(self._heard_at):
            self._held_since = self._heard_at
        else:
            self._answer()
        for news in found:
            if isinstance(news, HopEvent):
                self.send(self._events, to_message(msg.HopEvent, news))
            else:
                self.send(self._hops, to_message(msg.HopSummary, news))

    def _on_estimate(self, message: Any) -> None:
        self._estimator_heard = True
        if message.hop:  # the first only says that the estimator is ready, and may come late
            self._controller.take_estimate(from_message(GroundEstimate, message))

    def _awaits_estimate(self, since: float) -> bool:
        controller = self._controller
        return (
            controller.controls.target_height > 0
            and controller.pilot.estimate.hop < controller.status.hops
            and time.monotonic() - since < _PATIENCE
            and not self.closing
        )

    def _follow_parameters(self) -> None:
        """Hand over new controls; a first target only once the planner has been loaded."""
        controller, controls = self._controller, self._live.rig.controls
        if controls is controller.controls:
            return
        if controls.target_height and not controller.pilot.loaded:
            self._loading = self._loading or load_in_background(controller.pilot)
            if self._loading.is_alive():
                return
        controller.controls = controls
        controller.replan()

    def _answer(self) -> None:
        self._held_since = None
        sequence, switches, spring, next_spring = self._controller.command()
        self._commands.publish(
            msg.SpringCommand(
                sequence=sequence,
                switches=switches,
                spring=msg.Spring(**spring._asdict()),
                armed=next_spring is not None,
                next_spring=msg.Spring(**(next_spring or Spring(0.0, 0.0))._asdict()),
            )
        )

    def _on_start(self, request: Any, response: Any) -> Any:
        try:
            if self._controller.controls is not self._live.rig.controls:
                raise RigError("the planner is still loading")
            if self._controller.controls.target_height and not self._estimator_heard:
                raise RigError("a target height needs the estimator, which has not been heard")
            response.request = self._controller.start(request.hops, request.surface)
            response.success = True
        except RigError as error:
            response.message = str(error)
        return response

    def _on_stop(self, _request: Any, response: Any) -> Any:
        self._controller.stop()
        response.success = True
        response.message = "idle" if self._controller.status.state is Mode.IDLE else "landing"
        return response


def main() -> None:
    """Run the controller."""
    run_node(ControllerNode, HopError)


if __name__ == "__main__":
    main()
