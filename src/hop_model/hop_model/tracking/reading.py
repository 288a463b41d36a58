"""What one sample says about the foot, the centre of mass and the ground."""

from typing import NamedTuple

from hop_model.board import Sample
from hop_model.rig import Rig


class Reading(NamedTuple):
    """A sample and what follows from it: heights in m, force in N."""

    sample: Sample
    foot: float
    centre: float
    """The centre of mass, counted so that it equals ``foot`` with the leg at mid-stroke."""
    ground_force: float


class Reader:
    """Turns one rig's samples into readings."""

    def __init__(self, rig: Rig) -> None:
        self._body_share = rig.robot.body_mass / rig.robot.mass
        self._sensor_share = rig.sensors.mass_below_sensor / rig.robot.foot_mass
        self._leg_length = rig.robot.leg_length
        self._held_force = 0.0
        self.force_noise = rig.sensors.force_noise / (1 - self._sensor_share)
        """Of `Reading.ground_force`, in N rms."""

    def read(self, sample: Sample) -> Reading:
        """Return the reading of the next sample."""
        foot = sample.body_height - sample.leg_length
        centre = foot + self._body_share * (sample.leg_length - self._leg_length)
        # The part below the sensor takes its share of the net force on the foot.
        share = self._sensor_share
        ground_force = (sample.force_z - share * self._held_force) / (1 - share)
        self._held_force = sample.motor_force
        return Reading(sample, foot, centre, ground_force)
