"""What one sample says about the foot, the centre of mass and the ground, as soon as it comes."""

from collections import deque
from typing import NamedTuple

from hop_model.board import Sample
from hop_model.rig import Rig

_MOVING = 4.0  # counts in a tick, from which the leg cannot stop dead within the next
_LATEST_SENSOR = 10  # ticks
_LEAK = 0.25  # of the motor's force: a wrong mass or gain shows some of it as the ground's


class Reading(NamedTuple):
    """A sample and what follows from it: lengths in m, forces in N."""

    sample: Sample
    leg: float
    """The leg's length, carried on if the encoder repeated its last count."""
    foot: float
    centre: float
    """The centre of mass, counted so that it equals ``foot`` with the leg at mid-stroke."""
    ground_force: float
    doubt: float
    """How much of that could be the motor's force, were the sensor late or the rig misstated."""


class Reader:
    """Turns one rig's samples into readings. They are rough: `Trace` looks back and does better."""

    def __init__(self, rig: Rig) -> None:
        self._body_share = rig.robot.body_mass / rig.robot.mass
        self._sensor_share = rig.sensors.mass_below_sensor / rig.robot.foot_mass
        self._mid_stroke = rig.robot.leg_length
        self._moving = _MOVING * rig.sensors.leg_encoder_step
        self._motor_forces = deque([0.0], maxlen=_LATEST_SENSOR)
        self._before: Sample | None = None
        self._leg_step = 0.0

    def read(self, sample: Sample) -> Reading:
        """Return the reading of the next sample."""
        leg = self._leg_length(sample)
        foot = sample.body_height - leg
        centre = foot + self._body_share * (leg - self._mid_stroke)
        # The part below the sensor takes its share of the net force on the foot.
        share, forces = self._sensor_share, self._motor_forces
        held = forces[-1]
        ground_force = (sample.force_z - share * held) / (1 - share)
        doubt = share / (1 - share) * (max(forces) - held) + _LEAK * abs(held)
        forces.append(sample.motor_force)
        return Reading(sample, leg, foot, centre, ground_force, doubt)

    def _leg_length(self, sample: Sample) -> float:
        before, self._before = self._before, sample
        follows = before is not None and sample.sequence == before.sequence + 1
        step = sample.leg_length - before.leg_length if before and follows else 0.0
        expected, self._leg_step = self._leg_step, step
        if follows and step == 0 and abs(expected) > self._moving:
            return sample.leg_length + expected
        return sample.leg_length
