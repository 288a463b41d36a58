"""The samples of one landing as arrays, and the forces that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from hop_model.board import PERIOD, Sample
from hop_model.rig import Rig
from hop_model.tracking.calibration import Calibration

Floats = NDArray[np.float64]

COLUMNS = ("sequence", "body_height", "leg_length", "motor_force", "force_z")
"""The fields of a sample that a trace is made from."""

_FROM_NEIGHBOURS = np.array([1.0, -4.0, 6.0, -4.0, 1.0]) / 6  # a reading less the cubic round it
_ODD = 3.0  # times the jitter
_SLIDING = 0.02  # m/s, from which the motor's friction is whole
_LAG_TICKS = 40

_columns_of = attrgetter(*COLUMNS)


@dataclass(frozen=True, eq=False)
class Trace:
    """Arrays with a value for each sample: heights and lengths in m, forces in N."""

    ticks: Floats
    """From the first sample."""
    body: Floats
    leg: Floats
    """With lone odd counts replaced."""
    foot: Floats
    pushed: Floats
    """The leg's force just before each tick, if the motor's gain were 1."""
    pushing: Floats
    """Likewise its mean until the next tick."""
    sensed: Floats
    """What the force sensor read."""

    @classmethod
    def of_samples(cls, rig: Rig, samples: Sequence[Sample], jitter: float) -> "Trace":
        """Return the trace of ``samples``. ``jitter`` is that of `Thresholds`."""
        return cls.of(rig, np.array(list(map(_columns_of, samples))).T, jitter)

    @classmethod
    def of(cls, rig: Rig, columns: Sequence[Floats] | Floats, jitter: float) -> "Trace":
        """Return the trace of five or more samples, given as the arrays named in `COLUMNS`."""
        ticks, body, leg, commanded, sensed = columns
        ticks = ticks - ticks[0]
        leg = _without_odd_counts(ticks, leg, _ODD * jitter)
        return cls(ticks, body, leg, body - leg, *_leg_force(rig, commanded, leg), sensed)

    def whole(self, first: int, last: int) -> bool:
        """Return whether no sample is missing between these two."""
        return bool(self.ticks[last] - self.ticks[first] == last - first)

    def centre(self, rig: Rig) -> Floats:
        """Return the centre of mass, counted so that it is the sole with the leg at mid-stroke."""
        robot = rig.robot
        return self.foot + robot.body_mass / robot.mass * (self.leg - robot.leg_length)

    def sensed_on_time(self, delay: float) -> Floats:
        """Return what a sensor without this delay, in s, would have read. The end is repeated."""
        return np.asarray(np.interp(self.ticks + delay / PERIOD, self.ticks, self.sensed))

    def ground_force(self, calibration: Calibration) -> Floats:
        """Return the ground's force. The part below the sensor takes a share of the net force."""
        rig = calibration.rig
        share = min(rig.sensors.mass_below_sensor / rig.robot.foot_mass, 0.95)
        sensed = self.sensed_on_time(calibration.force_delay.value) / calibration.force_gain.value
        return (sensed - share * calibration.motor_gain.value * self.pushed) / (1 - share)


def _without_odd_counts(ticks: Floats, leg: Floats, limit: float) -> Floats:
    """Return ``leg`` with each reading that is ``limit`` off its neighbours' curve put on it."""
    off = np.convolve(leg, _FROM_NEIGHBOURS, "valid")
    size = np.abs(off)
    if size.max() <= limit:
        return leg
    walled = np.pad(size, 2)
    # An odd count also puts its neighbours off, by two thirds as much.
    odd = (size > limit) & (size > walled[1:-3]) & (size >= walled[3:-1])
    odd &= ticks[4:] - ticks[:-4] == 4
    return np.asarray(leg - np.pad(off * odd, 2))


def _leg_force(rig: Rig, commanded: Floats, leg: Floats) -> tuple[Floats, Floats]:
    """Return `Trace.pushed` and `Trace.pushing`, with the motor's stated lag and friction."""
    pushed, pushing = np.concatenate([commanded[:1], commanded[:-1]]), commanded
    if lag := rig.motor.current_lag / PERIOD:
        left = exp(-1 / lag)
        response = (1 - left) * left ** np.arange(_LAG_TICKS)
        pushed = np.convolve(np.pad(pushed, (_LAG_TICKS - 1, 0), "edge"), response, "valid")
        pushing = commanded + lag * (1 - left) * (pushed - commanded)
    if rig.motor.friction:
        friction = rig.motor.friction * np.clip(np.gradient(leg, PERIOD) / _SLIDING, -1, 1)
        pushed, pushing = pushed - friction, pushing - friction
    return pushed, pushing
