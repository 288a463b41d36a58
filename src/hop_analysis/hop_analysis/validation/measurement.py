"""Works out a hop from its samples, on whole arrays.

It shares with the live tracker only the fit of ground that is not a line.
"""

from dataclasses import dataclass
from math import nan

import numpy as np
from numpy.typing import NDArray

from hop_analysis.validation.landings import Floats, Landing
from hop_analysis.validation.regression import parabola, regress
from hop_model.board import PERIOD, BoardState
from hop_model.records import HopFlag, HopSummary
from hop_model.rig import Rig
from hop_model.tracking.ground_fit import CRATER, fit_beyond_a_line

_FALL_SAMPLES = 20
_DEEP_SHARE = 0.6  # of the travel; leaves out what is too slight to fit of a layer or of drag
_FEWEST_POINTS = 4
_FELT = 3.0  # standard deviations of the noise
_SETTLED_LENGTH = 0.5e-3  # m
_SETTLED_SPEED = 0.04  # m/s
_STILL = 0.1e-3  # m
_PAST_APEX = 20e-6  # m


@dataclass(frozen=True)
class Events:
    """Indices into a landing. Each is None if it did not come, and so are those after it."""

    switch: int | None = None
    stop: int | None = None
    """Of the foot, for the last time."""
    liftoff: int | None = None
    apex: int | None = None


def find_events(rig: Rig, landing: Landing) -> Events:
    """Return the events that follow the touchdown."""
    touchdown, body = landing.touchdown, landing.body_height
    foot = body - landing.leg_length
    switch = _first(landing.switches[touchdown:] != landing.switches[touchdown], touchdown)
    if switch is None or foot[touchdown:switch].max() > foot[touchdown] + _STILL:
        return Events()
    jitter = 4.5 * rig.sensors.leg_encoder_step + 3 * rig.sensors.body_encoder_step
    liftoff = _first(foot[switch:] > np.minimum.accumulate(foot[switch:]) + jitter, switch)
    if liftoff is None:
        return Events(switch)
    stance = foot[switch:liftoff]
    stop = switch + int(np.argmax(stance <= stance.min() + jitter))
    # A body that sank back before the foot rose was lifted off by something else.
    pushed = body[switch + int(body[switch:liftoff].argmin()) : liftoff]
    if pushed[-1] < pushed.max() - _STILL:
        return Events(switch)
    centre = _centre(rig, landing)[liftoff:]
    past = _first(centre < np.maximum.accumulate(centre) - _PAST_APEX, 0)
    apex = None if past is None else liftoff + int(centre[:past].argmax())
    return Events(switch, stop, liftoff, apex)


def measure_hop(rig: Rig, landing: Landing, events: Events) -> HopSummary | None:
    """Return the hop without its number and controls; None for a landing with no jump."""
    touchdown, switch = landing.touchdown, events.switch
    if switch is None:
        return None
    foot, centre = landing.body_height - landing.leg_length, _centre(rig, landing)
    deepest = float(foot[touchdown : switch + 1].min())
    surface, peak_force = _ground(rig, landing, foot, switch, deepest)
    position, speed, acceleration = parabola(centre[touchdown - _FALL_SAMPLES : touchdown])
    height = nan if events.apex is None else float(centre[events.apex]) - surface
    flags = _flags(rig, landing, events)
    if events.liftoff is None or height <= 0:
        flags |= HopFlag.FAILED
    # In a crater the force starts with a step, so its line points at the old surface above.
    if surface - foot[touchdown] > CRATER:
        flags |= HopFlag.DISTURBED_GROUND
    speed_squared = speed**2 + 2 * acceleration * (surface - position)
    return HopSummary(
        time=float(landing.time[touchdown]),
        touchdown_energy=0.5 * rig.robot.mass * speed_squared,
        next_energy=(rig.weight - rig.friction) * height,
        height=height,
        surface=surface,
        depth_at_switch=surface - deepest,
        depth=nan
        if events.stop is None
        else surface - float(foot[touchdown : events.liftoff].min()),
        peak_force=peak_force,
        flags=int(flags),
    )


def _flags(rig: Rig, landing: Landing, events: Events) -> HopFlag:
    touchdown = landing.touchdown
    left = events.liftoff or events.switch or touchdown
    length, speed, _ = parabola(landing.leg_length[touchdown - 8 : touchdown])
    cut_short = events.liftoff is not None and events.apex is None
    found = {
        HopFlag.SATURATED: landing.saturated[touchdown:left].any()
        and _saturated_on_the_ground(rig, landing, events.stop or left, left),
        HopFlag.SAMPLES_LOST: cut_short
        or not landing.whole(touchdown - _FALL_SAMPLES, events.apex or left),
        HopFlag.FAILED: (landing.state[touchdown : events.apex or left] != BoardState.ACTIVE).any(),
        HopFlag.UNSETTLED_LEG: abs(length - rig.robot.leg_length) > _SETTLED_LENGTH
        or abs(speed) > _SETTLED_SPEED,
    }
    return HopFlag(sum(flag for flag, raised in found.items() if raised))


def _saturated_on_the_ground(rig: Rig, landing: Landing, stop: int, left: int) -> bool:
    """Leave out the leg's braking, which may begin before the encoders show the liftoff."""
    pulled = _first(landing.motor_force[stop:left] + rig.robot.foot_mass * rig.gravity <= 0, stop)
    return bool(landing.saturated[landing.touchdown : pulled or left].any())


def _ground(
    rig: Rig, landing: Landing, foot: Floats, switch: int, deepest: float
) -> tuple[float, float]:
    """Return the surface and the peak force, from a fit of the force while the foot sank."""
    origin = float(foot[landing.touchdown])
    at = np.arange(landing.touchdown + 2, switch - 1)
    before, after, then = (foot[at + k - 1] - foot[at + k] for k in range(3))
    sinking = np.minimum(np.minimum(before, after), then) >= 2.5 * rig.sensors.leg_encoder_step
    sinking &= landing.sequence[at + 2] - landing.sequence[at - 2] == 4
    # Points in the air, after a touchdown that noise dated early, would pass for a soft layer.
    share = rig.sensors.mass_below_sensor / rig.robot.foot_mass
    felt = landing.force_z[at] - share * landing.motor_force[at - 1]
    sinking &= np.logical_or.accumulate(sinking & (felt >= _FELT * rig.sensors.force_noise))
    if sinking.sum() < _FEWEST_POINTS:
        return origin, nan
    # The second difference straddles a step of the held force; the sensor was read before it.
    step = landing.motor_force[at] - landing.motor_force[at - 1]
    acceleration = (before - after) / PERIOD**2 + step / (2 * rig.robot.foot_mass)
    force = landing.force_z[at] + rig.sensors.mass_below_sensor * (rig.gravity + acceleration)
    speed = (before + after) / (2 * PERIOD)
    smooth = (2 * foot[at] - foot[at - 2] - foot[at + 2]) / (2 * PERIOD) ** 2
    columns = (landing.sequence[at], origin - foot[at], force, speed, smooth)
    points = np.column_stack(columns)[sinking]
    if fit := fit_beyond_a_line(points, rig.sensors):
        return origin - fit.surface, fit.offset + fit.slope * (origin - deepest)
    depth, force = points[:, 1], points[:, 2]
    offset, slope = regress(force, depth)
    surface = origin + offset / slope if slope > 0 else origin
    deep = min(int(np.argmax(depth >= (1 - _DEEP_SHARE) * depth[-1])), len(depth) - _FEWEST_POINTS)
    offset, slope = regress(force[deep:], depth[deep:])
    return surface, offset + slope * (origin - deepest)


def _centre(rig: Rig, landing: Landing) -> Floats:
    """Return the centre of mass, counted so that it is the sole with the leg at mid-stroke."""
    robot = rig.robot
    stretch = landing.leg_length - robot.leg_length
    return landing.body_height - robot.leg_length - robot.foot_mass / robot.mass * stretch


def _first(condition: NDArray[np.bool_], offset: int) -> int | None:
    return offset + int(condition.argmax()) if condition.any() else None
