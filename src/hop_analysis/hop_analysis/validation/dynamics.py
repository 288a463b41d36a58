"""What one landing says about the rig itself. None of it depends on the ground or the map."""

from dataclasses import dataclass
from math import exp, nan

import numpy as np
from numpy.typing import NDArray

from hop_analysis.validation.landings import Floats, Landing
from hop_analysis.validation.measurement import Events
from hop_analysis.validation.regression import parabola, regress
from hop_model.board import PERIOD
from hop_model.rig import Rig

_SLIDING = 0.03 * PERIOD  # m per sample, from which the rail's friction has a known direction
_MARGIN = 3  # samples left out next to an event
_FEWEST = 15  # samples
_LEAST_RETRACTION = 3e-3  # m
_LEAST_FORCE_RANGE = 0.5  # of the robot's weight
_LEAST_PULL = 0.15  # of gravity; a slower descent hangs on the lift


@dataclass(frozen=True)
class Dynamics:
    """What could not be measured is NaN."""

    friction: float = nan
    """Of the rail as a share of the weight, from the fall."""
    mass_ratio: float = nan
    """Foot over body, from the body's recoil as the leg draws in after liftoff."""
    sensed_gain: float = nan
    """The force sensor's reading per commanded force, while the foot rests."""
    sensed_weight: float = nan
    """Its reading at no commanded force, in N: the weight of the foot above the sensor."""
    pushing_gain: float = nan
    """The body's stated mass times its acceleration, per commanded force."""


def measure_dynamics(rig: Rig, landing: Landing, events: Events) -> Dynamics:
    """Return what the fall, the push and the rise of this landing show."""
    share = _foot_share(landing, events)
    measured = 0 < share < 1
    friction = _friction(rig, landing, share if measured else rig.robot.foot_mass / rig.robot.mass)
    return Dynamics(
        friction, share / (1 - share) if measured else nan, *_push(rig, landing, events)
    )


def _friction(rig: Rig, landing: Landing, foot_share: float) -> float:
    """The centre of mass falls at g (1 − f), whatever the leg does."""
    end = landing.touchdown - _MARGIN
    falling = (np.diff(landing.body_height[:end]) < -_SLIDING) & (
        np.diff(landing.sequence[:end]) == 1
    )
    fall = slice(end - _leading(falling[::-1]), end)
    if fall.stop - fall.start < _FEWEST:
        return nan
    centre = landing.body_height[fall] - foot_share * landing.leg_length[fall]
    pull = -parabola(centre)[2] / rig.gravity
    return 1 - pull if pull > _LEAST_PULL else nan


def _foot_share(landing: Landing, events: Events) -> float:
    """The centre of mass rises on a parabola, and the body is m_f / m of the leg above it."""
    if events.liftoff is None or events.apex is None:
        return nan
    start = events.liftoff + 1
    count = _leading(np.diff(landing.body_height[start : events.apex]) > _SLIDING)
    leg = landing.leg_length[start : start + count]
    if (
        count < _FEWEST
        or not landing.whole(start, start + count)
        or np.ptp(leg) < _LEAST_RETRACTION
    ):
        return nan
    return parabola(landing.body_height[start : start + count], leg)[3]


def _push(rig: Rig, landing: Landing, events: Events) -> tuple[float, float, float]:
    """Compare the commanded force with the sensor and with the body, while the foot rests."""
    if events.stop is None or events.liftoff is None:
        return nan, nan, nan
    start = events.stop + _MARGIN
    start += _leading(np.diff(landing.body_height[start : events.liftoff]) <= _SLIDING)
    end = start + _leading(landing.motor_force[start : events.liftoff] > rig.motor.friction)
    if end - start < _FEWEST or not landing.whole(start - 1, end):
        return nan, nan, nan
    at_tick, over_tick = (force[start:end] for force in _leg_force(rig, landing.motor_force[:end]))
    if np.ptp(at_tick) < _LEAST_FORCE_RANGE * rig.weight:
        return nan, nan, nan
    weight, sensed_gain = regress(landing.force_z[start:end], at_tick)
    speed = np.cumsum(over_tick) - 0.5 * over_tick
    travel = (np.cumsum(speed) - speed) * PERIOD**2 / rig.robot.body_mass
    return sensed_gain, weight, parabola(landing.body_height[start:end], travel)[3]


def _leg_force(rig: Rig, commanded: Floats) -> tuple[Floats, Floats]:
    """Return an extending leg's force just before each tick, and its mean until the next."""
    lag = rig.motor.current_lag / PERIOD
    left = exp(-1 / lag) if lag else 0.0
    response = np.concatenate([[0.0], (1 - left) * left ** np.arange(40)])
    at_tick = np.convolve(commanded, response)[: len(commanded)]
    over_tick = commanded + lag * (1 - left) * (at_tick - commanded)
    return at_tick - rig.motor.friction, over_tick - rig.motor.friction


def _leading(condition: NDArray[np.bool_]) -> int:
    """Return for how many elements from the first ``condition`` holds."""
    return len(condition) if condition.all() else int(condition.argmin())
