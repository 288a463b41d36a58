"""The ground's force against the foot's height in one stance."""

from bisect import bisect_left
from collections.abc import Sequence
from math import nan

from hop_model.board import PERIOD
from hop_model.rig import Rig
from hop_model.tracking.reading import Reading

_DEEP_SHARE = 0.6  # of the travel; leaves out the surface layer and the drag of the impact
_FEWEST_POINTS = 4


class GroundCurve:
    """Fits lines to the force while the foot sinks.

    The largest of many noisy samples is too high, and 1% in the peak force moves the next energy
    by 3%. So the peak is read off a line through the deeper samples instead.
    """

    def __init__(self, rig: Rig, origin: float) -> None:
        self._origin = origin
        self._gravity = rig.gravity
        self._foot_mass = rig.robot.foot_mass
        self._mass_below = rig.sensors.mass_below_sensor
        self._least_travel = 2.5 * rig.sensors.leg_encoder_step
        self._depths: list[float] = []
        self._sums = [(0.0, 0.0, 0.0, 0.0)]  # running, of x, x², force and x × force

    @property
    def ready(self) -> bool:
        """Whether there are enough samples for a line."""
        return len(self._depths) >= _FEWEST_POINTS

    def add(self, readings: Sequence[Reading]) -> None:
        """Take the third reading from the end, if the foot sank all through the last four."""
        before, at, after, last = readings[-4], readings[-3], readings[-2], readings[-1]
        sunk_before, sunk_after = before.foot - at.foot, at.foot - after.foot
        depth = self._origin - at.foot
        if (
            min(sunk_before, sunk_after, after.foot - last.foot) < self._least_travel
            or last.sample.sequence - before.sample.sequence != 3
            or (self._depths and depth <= self._depths[-1])
        ):
            return
        # The inertia below the sensor comes from the encoders, so that an error in the motor's
        # force stays out of the ground's. The second difference straddles a step of the held
        # force, while the sensor was read just before that step.
        step = at.sample.motor_force - before.sample.motor_force
        acceleration = (sunk_before - sunk_after) / PERIOD**2 + step / (2 * self._foot_mass)
        force = at.sample.force_z + self._mass_below * (self._gravity + acceleration)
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
        first = bisect_left(self._depths, (1 - _DEEP_SHARE) * self._depths[-1])
        offset, slope = self._line(min(first, len(self._depths) - _FEWEST_POINTS))
        return offset + slope * self._origin, -slope

    def surface(self) -> float:
        """Return the height at which the force began, in m."""
        if not self.ready:
            return self._origin
        offset, slope = self._line(0)
        return self._origin + offset / slope if slope > 0 else self._origin

    def _line(self, first: int) -> tuple[float, float]:
        count = len(self._depths) - first
        x, xx, y, xy = (b - a for a, b in zip(self._sums[first], self._sums[-1], strict=True))
        slope = (count * xy - x * y) / (count * xx - x * x)
        return (y - slope * x) / count, slope
