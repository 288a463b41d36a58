"""Holds the map's estimate against force over depth, which shares few of its errors."""

from collections import deque

from hop_analysis.estimator.belief import Interval

_MARGIN = 1.02  # beyond the interval; force over depth itself scatters by under 1%
_HOPS = 4
_ENOUGH = 3

_WARNINGS = {
    1: "the map finds the ground stiffer than force over depth does: the motor may be weaker than "
    "motor.force_constant says (see 'hop calibrate motor'), or the ground not the model's",
    -1: "the map finds the ground softer than force over depth does: the motor may be stronger "
    "than motor.force_constant says, robot.rail_friction too low (see 'hop calibrate motor' and "
    "'hop calibrate friction'), or the ground not the model's",
}


class CrossCheck:
    """Warns once three of four hops disagree the same way, and until only one of four does."""

    def __init__(self) -> None:
        self._sides: deque[int] = deque(maxlen=_HOPS)
        self._side = 0

    @property
    def warning(self) -> str:
        """The disagreement and its likely cause; empty if there is none."""
        return _WARNINGS.get(self._side, "")

    def add(self, estimate: Interval, force_over_depth: float) -> None:
        """Take the two values of one hop, in N/m."""
        stiffer = estimate.low > force_over_depth * _MARGIN
        softer = estimate.high * _MARGIN < force_over_depth
        self._sides.append(side := stiffer - softer)
        if side and self._sides.count(side) >= _ENOUGH:
            self._side = side
        elif self._sides.count(self._side) <= 1:
            self._side = 0
