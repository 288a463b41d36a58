"""The ground's force against the foot's height in one stance."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from math import nan
from statistics import linear_regression

import numpy as np

from hop_model.board import PERIOD
from hop_model.rig import Rig
from hop_model.tracking.ground_fit import CRATER, GroundFit, fit_beyond_a_line
from hop_model.tracking.reading import Reader, Reading

_DEEP_SHARE = 0.6  # of the travel; leaves out what is too slight to fit of a layer or of drag
_FEWEST_POINTS = 4
_FELT = 3.0  # standard deviations of the noise


class GroundCurve:
    """Fits the force while the foot sinks.

    The largest of many noisy samples is too high, and 1% in the peak force moves the next energy
    by 3%. So the peak is read off a line through the deeper samples instead; or, where a
    surface layer, drag or added mass bend that line, off a fit that allows for them.
    """

    def __init__(self, rig: Rig, origin: float) -> None:
        self._origin = origin
        self._gravity = rig.gravity
        self._foot_mass = rig.robot.foot_mass
        self._mass_below = rig.sensors.mass_below_sensor
        self._least_travel = 2.5 * rig.sensors.leg_encoder_step
        self._least_force = _FELT * Reader(rig).force_noise
        self._sensors = rig.sensors
        self._depths: list[float] = []
        self._points: list[tuple[float, ...]] = []
        self._fit: GroundFit | None = None  # of the points so far, once it has been asked for
        self._impact: GroundFit | None = None  # stands in while the points are too few
        self._sums = [(0.0, 0.0, 0.0, 0.0)]  # running, of x, x², force and x × force

    @property
    def ready(self) -> bool:
        """Whether there are enough samples for a line."""
        return len(self._depths) >= _FEWEST_POINTS or self._impact is not None

    def add(self, readings: Sequence[Reading]) -> None:
        """Take the third reading from the end, if the foot sank all through the last four."""
        first, before, at, after, last = readings[-5:]
        sunk_before, sunk_after = before.foot - at.foot, at.foot - after.foot
        depth = self._origin - at.foot
        if (
            min(sunk_before, sunk_after, after.foot - last.foot) < self._least_travel
            or last.sample.sequence - first.sample.sequence != 4
            or (self._depths and depth <= self._depths[-1])
            # Noise can date the touchdown early, and points in the air would pass for a soft layer.
            or (not self._depths and at.ground_force < self._least_force)
        ):
            return
        # The inertia below the sensor comes from the encoders, so that an error in the motor's
        # force stays out of the ground's. The second difference straddles a step of the held
        # force, while the sensor was read just before that step.
        step = at.sample.motor_force - before.sample.motor_force
        acceleration = (sunk_before - sunk_after) / PERIOD**2 + step / (2 * self._foot_mass)
        force = at.sample.force_z + self._mass_below * (self._gravity + acceleration)
        # Over twice the span, the encoder's steps do not repeat the noise that they give the force.
        smooth = (2 * at.foot - first.foot - last.foot) / (2 * PERIOD) ** 2
        speed = (sunk_before + sunk_after) / (2 * PERIOD)
        self._points.append((at.sample.sequence, depth, force, speed, smooth))
        self._fit = None
        x, xx, y, xy = self._sums[-1]
        self._depths.append(depth)
        self._sums.append((x + depth, xx + depth * depth, y + force, xy + depth * force))

    def make_do(self, readings: Sequence[Reading]) -> None:
        """Take a line through the impact's readings, if the foot stopped too soon for a better.

        Very stiff ground stops it within five samples. The line is rougher than the usual one, as
        it takes the inertia below the sensor from the motor's force.
        """
        sinking = [
            (self._origin - at.foot, at.ground_force)
            for at, after in pairwise(readings)
            if at.foot - after.foot >= self._least_travel and at.ground_force > self._least_force
        ]
        if len({depth for depth, _ in sinking}) < 2:
            return
        slope, offset = linear_regression(*zip(*sinking, strict=True))
        if offset < CRATER * slope and slope > 0:  # a crater's floor also stops the foot at once
            self._impact = GroundFit(-offset / slope, offset, slope)

    def bearing(self, foot: float) -> float:
        """Return the force that the ground can bear with the foot this low, in N."""
        if not self.ready:
            return nan
        offset, slope = self.deep_line()
        return offset + slope * foot

    def deep_line(self) -> tuple[float, float]:
        """Return the offset in N and the slope in N/m of the force against the foot's height."""
        fit = self.fit()
        return fit.offset + fit.slope * self._origin, -fit.slope

    def surface(self) -> float:
        """Return the height at which the force began, in m."""
        return self._origin - self.fit().surface if self.ready else self._origin

    def fit(self) -> GroundFit:
        """Return the force against the depth below the touchdown. The curve must be `ready`."""
        if self._impact is not None and len(self._depths) < _FEWEST_POINTS:
            return self._impact
        if self._fit is None:
            self._fit = fit_beyond_a_line(np.array(self._points), self._sensors) or self._lines()
        return self._fit

    def _lines(self) -> GroundFit:
        offset, slope = self._line(0)
        first = bisect_left(self._depths, (1 - _DEEP_SHARE) * self._depths[-1])
        deep = self._line(min(first, len(self._depths) - _FEWEST_POINTS))
        return GroundFit(-offset / slope if slope > 0 else 0.0, *deep)

    def _line(self, first: int) -> tuple[float, float]:
        count = len(self._depths) - first
        x, xx, y, xy = (b - a for a, b in zip(self._sums[first], self._sums[-1], strict=True))
        slope = (count * xy - x * y) / (count * xx - x * x)
        return (y - slope * x) / count, slope
