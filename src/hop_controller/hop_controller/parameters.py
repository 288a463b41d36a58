"""The controller's live ROS parameters: the rig's controls, checked as in a rig file."""

from typing import Any

from rcl_interfaces.msg import ParameterDescriptor, SetParametersResult

from hop_model import settings_file
from hop_model.errors import InputError
from hop_model.rig import Rig
from hop_msgs_py.node import HopNode

_LIVE = {
    "injected_energy": "J, put into the leg once per stance",
    "force_ratio": "Load on the ground after the switch, over what the ground can bear",
    "leg_stiffness": "N/m, during compression",
    "target_height": "m, to hold by planning those three for each hop; 0 keeps them fixed",
    "style": "Of that plan: cruise or sport",
}


class LiveControls:
    """Declares the parameters on ``node``, and keeps ``rig`` up to date with them."""

    def __init__(self, node: HopNode, rig: Rig) -> None:
        self.rig = rig
        values = rig.controls.model_dump(mode="json")
        for name, description in _LIVE.items():
            descriptor = ParameterDescriptor(description=description, dynamic_typing=True)
            node.declare_parameter(name, values[name], descriptor)
        self._take(node.get_parameters(list(_LIVE)))
        node.add_on_set_parameters_callback(self._check)
        node.add_post_set_parameters_callback(self._take)

    def _changed_by(self, parameters: list[Any]) -> Rig:
        controls = {p.name: p.value for p in parameters if p.name in _LIVE}
        values = settings_file.merge(self.rig.model_dump(), {"controls": controls})
        return settings_file.validate(Rig, values, "parameters")

    def _check(self, parameters: list[Any]) -> Any:
        try:
            self._changed_by(parameters)
        except InputError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    def _take(self, parameters: list[Any]) -> None:
        self.rig = self._changed_by(parameters)
