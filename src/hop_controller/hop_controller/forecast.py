"""Looks a few milliseconds ahead, to the instant at which the leg stops compressing.

A command reaches the board some milliseconds after the samples that it answers. If the foot is
still sinking, the ground's force grows by several percent in that time.
"""

from math import copysign
from typing import NamedTuple

from hop_model.board import PERIOD, Spring
from hop_model.tracking.ground_curve import GroundCurve
from hop_model.tracking.stance import Stance

_STEP = 0.5e-3  # s
_STEPS = 50
_IN_FORCE = 9  # steps, from the reading that they start at to the middle of the next batch

STILL_FALLING = 0.03
"""In s, times gravity: a body that falls faster than this is far from its lowest point."""


class SwitchState(NamedTuple):
    """The leg's length, the foot's lowest height, what the ground bears there: m, N and m/s."""

    leg_length: float
    foot: float
    peak_force: float
    body_speed: float


def forecast_switch(stance: Stance, curve: GroundCurve, spring: Spring) -> SwitchState | None:
    """Return the state at the switch if that is near, and otherwise that of the next batch.

    Return None if the leg will only pause. The board would take a speed within the encoder's jitter
    for a standstill, and switch a whole swing of the foot too early. So also while no turn is in
    sight and the body still falls fast, when a ripple in the ground could bring one about.
    """
    first, middle, last = stance.readings[-5], stance.readings[-3], stance.readings[-1]
    span = (last.sample.sequence - first.sample.sequence) * PERIOD
    body, foot = middle.sample.body_height, middle.foot
    body_speed = (last.sample.body_height - first.sample.body_height) / span
    foot_speed = min((last.foot - first.foot) / span, 0.0) if stance.sinking else 0.0
    rig, gain = stance.calibration.rig, stance.calibration.motor_gain.value
    body_mass, foot_mass, friction = rig.robot.body_mass, rig.robot.foot_mass, rig.friction
    pauses, creep = False, stance.thresholds.jitter / 1.5 / PERIOD
    for step in range(_STEPS):
        deepest = min(foot, stance.deepest)
        state = (body - foot, deepest, curve.bearing(deepest), body_speed)
        pauses |= foot_speed - body_speed < creep
        if body_speed >= foot_speed:
            return SwitchState(*state)
        if step == _IN_FORCE:
            soon = state
        midway = foot + 0.5 * _STEP * foot_speed
        leg_force = gain * spring.force(body + 0.5 * _STEP * body_speed - midway)
        body_gain = (leg_force - copysign(friction, body_speed)) / body_mass - rig.gravity
        foot_gain = (curve.bearing(midway) - leg_force) / foot_mass - rig.gravity
        new_foot_speed = min(foot_speed + foot_gain * _STEP, 0.0)
        body += (body_speed + 0.5 * body_gain * _STEP) * _STEP
        foot += 0.5 * (foot_speed + new_foot_speed) * _STEP
        body_speed, foot_speed = body_speed + body_gain * _STEP, new_foot_speed
    far_off = SwitchState(*soon).body_speed < -STILL_FALLING * rig.gravity
    return None if (pauses or far_off) and foot_speed - body_speed > creep else SwitchState(*soon)
