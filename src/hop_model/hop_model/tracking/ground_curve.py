"""The ground's force against the foot's height in one stance."""

from bisect import bisect_left
from collections.abc import Sequence
from math import nan

import numpy as np

from hop_model.board import PERIOD
from hop_model.rig import Rig
from hop_model.tracking.ground_fit import GroundFit, fit_beyond_a_line
from hop_model.tracking.reading import Reading

_DEEP_SHARE = 0.6  # of the travel; leaves out what is too slight to fit of a layer or of drag
_FEWEST_POINTS = 4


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
        self._sensors = rig.sensors
        self._depths: list[float] = []
        self._points: list[tuple[float, ...]] = []
        self._fit: GroundFit | None = None  # of the points so far, once it has been asked for
        self._sums = [(0.0, 0.0, 0.0, 0.0)]  # running, of x, x², force and x × force

    @property
    def ready(self) -> bool:
        """Whether there are enough samples for a line."""
        return len(self._depths) >= _FEWEST_POINTS

    def add(self, readings: Sequence[Reading]) -> None:
        """Take the third reading from the end, if the foot sank all through the last four."""
        first, before, at, after, last = readings[-5:]
        sunk_before, sunk_after = before.foot - at.foot, at.foot - after.foot
        depth = self._origin - at.foot
        if (
            min(sunk_before, sunk_after, after.foot - last.foot) < self._least_travel
            or last.sample.sequence - first.sample.sequence != 4
            or (self._depths and depth <= self._depths[-1])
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
