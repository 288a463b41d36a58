"""Holds the map's estimate against force over depth, which shares few of its errors."""

from collections import deque
from math import inf, log
from statistics import median

from hop_analysis.estimator.grid import Interval

_MARGIN = 0.02  # beyond the interval; on smooth ground, force over depth scatters by under 1%
_HOPS = 4
_ENOUGH = 3
_JUMP = 0.38  # in log stiffness: about half of a step by a factor of two
_SCATTERS = 3.3  # standard deviations


class CrossCheck:
    """Warns once three of four hops disagree the same way, and until only one of four does."""

    def __init__(self) -> None:
        self._sides: deque[int] = deque(maxlen=_HOPS)
        self._side = 0
        self._levels: deque[float] = deque(maxlen=2 * _HOPS)

    @property
    def warning(self) -> str:
        """The disagreement; empty if there is none."""
        if not self._side:
            return ""
        return (
            f"the map finds the ground {'stiffer' if self._side > 0 else 'softer'} than force over "
            "depth does: the estimate is the stiffness that gives the same hops, and a slow press "
            "may find another ('hop calibrate intrude')"
        )

    def jumps(self, force_over_depth: float, spread: float, fold: float) -> bool:
        """Return whether this value, in N/m, is far from the last ones on a bed of this spread.

        On stiff ground the map is so flat that a step can pass for scatter. Grounds well past
        its ``fold``, a log stiffness, all count as one.
        """
        if not (self._levels and 0 < force_over_depth < inf):
            return False
        new, old = (min(one, fold + _JUMP) for one in (log(force_over_depth), median(self._levels)))
        return abs(new - old) > max(_JUMP, _SCATTERS * spread)

    def add(self, estimate: Interval, force_over_depth: float, ripple: float, hops: int) -> None:
        """Take one hop's two values in N/m, its ripple, and the count of hops on its bed."""
        if hops == 1:
            self._levels.clear()
        if 0 < force_over_depth < inf:
            self._levels.append(log(force_over_depth))
        margin = 1 + _MARGIN + ripple
        stiffer = estimate.low > force_over_depth * margin
        softer = estimate.high * margin < force_over_depth
        self._sides.append(side := stiffer - softer)
        if side and self._sides.count(side) >= _ENOUGH:
            self._side = side
        elif self._sides.count(self._side) <= 1:
            self._side = 0
