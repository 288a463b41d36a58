"""Looks one hop ahead on ground whose stiffness changes steadily."""

from dataclasses import replace
from math import copysign, exp, isfinite, log

from hop_model.records import GroundEstimate

_LEAST, _MOST = 0.015, 0.2  # in log stiffness per hop: less may be noise, and more is a step


class Drift:
    """An estimate is of the last hop's ground, so on a gradient every plan would lag by a hop."""

    def __init__(self) -> None:
        self._levels: dict[int, float] = {}  # log stiffness by hop

    def ahead(self, estimate: GroundEstimate) -> GroundEstimate:
        """Return ``estimate``, moved on by the smaller of its last two changes if they agree."""
        hop = estimate.hop
        if not (estimate.used and isfinite(estimate.stiffness_high)):
            return estimate
        levels = self._levels = {at: self._levels[at] for at in self._levels if 0 < hop - at <= 2}
        levels[hop] = log(estimate.stiffness)
        if len(levels) < 3:
            return estimate
        older, newer = levels[hop - 1] - levels[hop - 2], levels[hop] - levels[hop - 1]
        least, most = sorted((abs(older), abs(newer)))
        if older * newer <= 0 or least < _LEAST or most > _MOST:
            return estimate
        ratio = exp(copysign(least, newer))
        # The drift may end, so the interval keeps the ground as it was.
        return replace(
            estimate,
            stiffness=estimate.stiffness * ratio,
            stiffness_low=estimate.stiffness_low * min(ratio, 1.0),
            stiffness_high=estimate.stiffness_high * max(ratio, 1.0),
        )
