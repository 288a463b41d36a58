"""Holds the map's estimate against force over depth, which shares few of its errors."""

from collections import deque

from hop_analysis.estimator.grid import Interval

_MARGIN = 0.02  # beyond the interval; on smooth ground, force over depth scatters by under 1%
_HOPS = 4
_ENOUGH = 3


class CrossCheck:
    """Warns once three of four hops disagree the same way, and until only one of four does."""

    def __init__(self) -> None:
        self._sides: deque[int] = deque(maxlen=_HOPS)
        self._side = 0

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

    def add(self, estimate: Interval, force_over_depth: float, ripple: float) -> None:
        """Take the two values of one hop, in N/m, and the share by which its force strayed."""
        margin = 1 + _MARGIN + (ripple if ripple > 0 else 0.0)
        stiffer = estimate.low > force_over_depth * margin
        softer = estimate.high * margin < force_over_depth
        self._sides.append(side := stiffer - softer)
        if side and self._sides.count(side) >= _ENOUGH:
            self._side = side
        elif self._sides.count(self._side) <= 1:
            self._side = 0
