"""The controller as a ROS node."""

import time
from typing import Any

from rcl_interfaces.msg import ParameterDescriptor, SetParametersResult

from hop_controller.controller import Controller, Mode
from hop_model import settings_file
from hop_model.board import Sample, Spring
from hop_model.errors import HopError, InputError, RigError
from hop_model.records import HopEvent
from hop_model.rig import Rig
from hop_model.rig_file import parse_rig
from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.convert import to_message
from hop_msgs_py.node import IDLE_POLL, HopNode, run_node

_LIVE_CONTROLS = {
    "injected_energy": "J, put into the leg once per stance",
    "force_ratio": "Load on the ground after the switch, over what the ground can bear",
    "leg_stiffness": "N/m, during compression",
}
_TIME_TO_END = 3.5  # s after a signal
_PLANT_GONE = 0.5  # s without a sample


class ControllerNode(HopNode):
    """Answers every batch of samples, and publishes the events and the hops."""

    def __init__(self) -> None:
        super().__init__("controller")
        self._rig = parse_rig(self.setting("rig", "", "The rig file's text")).without_simulation()
        for name, description in _LIVE_CONTROLS.items():
            descriptor = ParameterDescriptor(description=description, dynamic_typing=True)
            self.declare_parameter(name, getattr(self._rig.controls, name), descriptor)
        self._rig = self._with_controls(self.get_parameters(list(_LIVE_CONTROLS)))
        self._controller = Controller(self._rig)
        self.add_on_set_parameters_callback(self._check_parameters)
        self.add_post_set_parameters_callback(self._take_parameters)
        self._commands = self.advertise(topics.SPRING_COMMAND)
        self._events = self.advertise(topics.HOP_EVENTS)
        self._hops = self.advertise(topics.HOPS)
        self._statuses = self.advertise(topics.CONTROLLER_STATUS)
        self._status_sent: object = None
        self._heard_at = 0.0
        self.create_service(topics.START.type, topics.START.name, self._on_start)
        self.create_service(topics.STOP.type, topics.STOP.name, self._on_stop)
        self.listen(topics.SAMPLES, self._on_samples, history=False)

    def poll(self) -> float | None:
        """Publish any change of status. When closing, land, and stay as long as the plant."""
        if self.closing:
            self._controller.stop()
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
        for news in found:
            if isinstance(news, HopEvent):
                self.send(self._events, to_message(msg.HopEvent, news))
            else:
                self.send(self._hops, to_message(msg.HopSummary, news))

    def _on_start(self, request: Any, response: Any) -> Any:
        try:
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

    def _with_controls(self, parameters: list[Any]) -> Rig:
        controls = {p.name: p.value for p in parameters if p.name in _LIVE_CONTROLS}
        values = settings_file.merge(self._rig.model_dump(), {"controls": controls})
        return settings_file.validate(Rig, values, "parameters")

    def _check_parameters(self, parameters: list[Any]) -> Any:
        try:
            self._with_controls(parameters)
        except InputError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def _take_parameters(self, parameters: list[Any]) -> None:
        self._rig = self._with_controls(parameters)
        self._controller.controls = self._rig.controls


def main() -> None:
    """Run the controller."""
    run_node(ControllerNode, HopError)


if __name__ == "__main__":
    main()
