"""Works out a hop from its samples.

The events are found on whole arrays. Only the compression goes through the controller's `Stance`,
sample by sample, so that the surface and the peak force are those that it acted on.
"""

from dataclasses import dataclass, replace
from math import nan

import numpy as np
from numpy.typing import NDArray

from hop_analysis.validation.landings import Floats, Landing
from hop_model.board import BoardState
from hop_model.records import HopFlag, HopSummary
from hop_model.rig import Rig
from hop_model.tracking.reading import Reader
from hop_model.tracking.stance import Stance

_FALL_SAMPLES = 20  # as many as `Stance` fits
_OF_THE_COMPRESSION = HopFlag.UNSETTLED_LEG | HopFlag.DISTURBED_GROUND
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
    if events.switch is None or (hop := _compression(rig, landing, events.switch)) is None:
        return None
    foot = (landing.body_height - landing.leg_length)[landing.touchdown : events.liftoff]
    height = nan if events.apex is None else float(_centre(rig, landing)[events.apex]) - hop.surface
    flags = _flags(rig, landing, events) | hop.flags & _OF_THE_COMPRESSION
    if events.liftoff is None or height <= 0:
        flags |= HopFlag.FAILED
    return replace(
        hop,
        next_energy=(rig.weight - rig.friction) * height,
        height=height,
        depth=nan if events.stop is None else hop.surface - float(foot.min()),
        flags=int(flags),
    )


def _compression(rig: Rig, landing: Landing, switch: int) -> HopSummary | None:
    """Return what is known of the hop at its switch; None if the samples are out of order."""
    first, end = landing.touchdown - _FALL_SAMPLES, switch + 1
    if (np.diff(landing.sequence[first:end]) <= 0).any():
        return None
    readings = list(map(Reader(rig).read, landing.samples(first, end)))
    stance = Stance(rig, readings[: _FALL_SAMPLES + 1])
    for reading in readings[_FALL_SAMPLES + 1 :]:
        stance.add(reading)
    stance.mark_switch()
    return stance.summary(None)


def _flags(rig: Rig, landing: Landing, events: Events) -> HopFlag:
    touchdown = landing.touchdown
    left = events.liftoff or events.switch or touchdown
    cut_short = events.liftoff is not None and events.apex is None
    found = {
        HopFlag.SATURATED: landing.saturated[touchdown:left].any()
        and _saturated_on_the_ground(rig, landing, events.stop or left, left),
        HopFlag.SAMPLES_LOST: cut_short
        or not landing.whole(touchdown - _FALL_SAMPLES, events.apex or left),
        HopFlag.FAILED: (landing.state[touchdown : events.apex or left] != BoardState.ACTIVE).any(),
    }
    return HopFlag(sum(flag for flag, raised in found.items() if raised))


def _saturated_on_the_ground(rig: Rig, landing: Landing, stop: int, left: int) -> bool:
    """Leave out the leg's braking, which may begin before the encoders show the liftoff."""
    pulled = _first(landing.motor_force[stop:left] + rig.robot.foot_mass * rig.gravity <= 0, stop)
    return bool(landing.saturated[landing.touchdown : pulled or left].any())


def _centre(rig: Rig, landing: Landing) -> Floats:
    """Return the centre of mass, counted so that it is the sole with the leg at mid-stroke."""
    robot = rig.robot
    stretch = landing.leg_length - robot.leg_length
    return landing.body_height - robot.leg_length - robot.foot_mass / robot.mass * stretch


def _first(condition: NDArray[np.bool_], offset: int) -> int | None:
    return offset + int(condition.argmax()) if condition.any() else None
