"""The grounds that the coming hop must be ready for, in N/m."""

from dataclasses import dataclass
from math import inf, isfinite, isnan

import numpy as np
from numpy.typing import NDArray

from hop_model.records import GroundEstimate

_SOFTEST, _STIFFEST = 3000.0, 10_000.0  # between which the ground may step without warning
_STEP = 2.0
_FIRST_GUESS = 4000.0  # on the soft side: too high a hop is better than none
_VAGUE = 1.3  # the ratio of an interval's ends, from which its median says little
_ROUGHLY = 1.1  # how far force over depth may be from what the map would say
_OPEN_END = 10.0  # times the likeliest ground; by then the map has gone flat
_SAMPLES = np.linspace(0.0, 1.0, 6)


@dataclass(frozen=True)
class Outlook:
    """The likeliest ground, the estimate's interval, and that widened by a step either way."""

    likely: float
    low: float
    high: float
    softer: float
    stiffer: float
    known: bool

    @property
    def span(self) -> NDArray[np.float64]:
        """Grounds in equal ratios from the softer to the stiffer."""
        return np.asarray(self.softer * (self.stiffer / self.softer) ** _SAMPLES)

    @classmethod
    def of(cls, estimate: GroundEstimate) -> "Outlook":
        """Return the outlook after ``estimate``, which may be empty or only a lower bound."""
        likely, low, high = estimate.stiffness, estimate.stiffness_low, estimate.stiffness_high
        rough = estimate.force_over_depth
        if not estimate.used and 0 < rough < inf and not low / _VAGUE < rough < high * _VAGUE:
            # The estimator had to skip the very hop that met new ground.
            likely, low, high = rough, rough / _ROUGHLY, rough * _ROUGHLY
        if isnan(likely):
            return cls(_FIRST_GUESS, _SOFTEST, _STIFFEST, _SOFTEST, _STIFFEST, known=False)
        if high > _VAGUE * low and low < rough < high:
            likely = rough  # more than the map can say here
        if isfinite(high):
            top = high
        else:
            top, high = _VAGUE * likely, _OPEN_END * likely
        stiffer = max(top, min(likely * _STEP, _STIFFEST))
        softer = min(low, max(likely / _STEP, _SOFTEST))
        return cls(likely, low, high, softer, stiffer, known=True)
