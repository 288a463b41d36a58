"""A law of one's own: push with a set force, whatever the ground can bear.

PYTHONPATH=$PWD/examples hop run --rig examples/own_law.yaml
"""

from hop_controller import Switch
from hop_model import Rig, Spring, extension_spring


class SetForce:
    """Injects the controls' energy with a spring that starts at `extension.settings.force`."""

    def __init__(self, rig: Rig) -> None:
        self.force = rig.extension.settings["force"]  # N

    def extension(self, switch: Switch) -> Spring:
        """Return the spring to take up if the leg stops compressing here."""
        stored = switch.compression.energy(switch.leg_length)
        stiffness, squeeze = extension_spring(self.force, stored + switch.controls.injected_energy)
        return Spring(stiffness, switch.leg_length + squeeze)
