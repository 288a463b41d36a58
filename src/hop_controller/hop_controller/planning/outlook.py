"""The grounds that the coming hop must be ready for, in N/m."""

from dataclasses import dataclass
from math import exp, inf, isfinite, isnan

import numpy as np
from numpy.typing import NDArray

from hop_model.records import GroundEstimate

SOFTEST, _STIFFEST = 3000.0, 10_000.0  # between which the ground may step without warning
HARD = 1.6 * _STIFFEST
"""Ground from here on stops the foot at once."""
_STEP = 2.0
_FIRST_GUESS = 4000.0  # on the soft side: too high a hop is better than none
_VAGUE = 1.3  # a ratio of two stiffnesses that are clearly not the same
_ROUGHLY = 1.1  # how far force over depth may be from what the map would say
_USUAL = 2.0  # standard deviations of the scatter
_ANY_SCATTER = 1.5  # the ratio of the mean to the softest spot, on a bed that scatters at all
_OPEN_END = 10.0  # times the likeliest ground; by then the map has gone flat
_SHARP = 1.06  # the ratio within which one hop's two estimates lie, on the model's ground
_FIRST_GROUNDS = 0.5 * SOFTEST * _VAGUE ** np.arange(16)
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
    noisy: bool = False
    """Whether one hop tells the ground only roughly, as where it is not the model's."""

    @property
    def hard(self) -> bool:
        """Whether the ground stops the foot at once. It may be rock, or only a crust."""
        return self.likely > HARD

    def settled_near(self, stiffness: float) -> bool:
        """Return whether a gait for this ground should stay. Each finds noisy ground different."""
        return self.noisy and 1 / _ROUGHLY < stiffness / self.likely < _ROUGHLY

    @classmethod
    def first_grounds(cls) -> list["Outlook"]:
        """Return an outlook for each ground that force over depth may show in a first stance."""
        return [
            cls(ground, ground, _VAGUE * ground, ground / _ROUGHLY, _VAGUE * ground, known=True)
            for ground in _FIRST_GROUNDS.tolist()
        ]

    @property
    def span(self) -> NDArray[np.float64]:
        """Grounds in equal ratios from the softer to the stiffer."""
        return np.asarray(self.softer * (self.stiffer / self.softer) ** _SAMPLES)

    @classmethod
    def of(cls, estimate: GroundEstimate) -> "Outlook":
        """Return the outlook after ``estimate``, which may be empty or only a lower bound.

        The next spot is new, so the likeliest ground is the bed's mean.
        """
        likely, low, high = _bed(estimate)
        rough = estimate.force_over_depth
        spread = estimate.bed_spread if estimate.bed_spread > 0 else 0.0
        usual = exp(_USUAL * spread)
        vague = _VAGUE * usual
        if not estimate.used and 0 < rough < inf and not low / vague < rough < high * vague:
            # The estimator had to skip the very hop that met new ground.
            likely, low, high = rough, rough / _ROUGHLY, rough * _ROUGHLY
        if isnan(likely):
            return cls(_FIRST_GUESS, SOFTEST, _STIFFEST, SOFTEST, _STIFFEST, known=False)
        if isfinite(high):
            top = high
        else:
            if min(likely, HARD) < rough < inf:  # more than the map can say here
                likely, low = rough, rough if rough > HARD else max(low, rough / _VAGUE)
            top, high = _VAGUE * likely, _OPEN_END * likely
        # A few hops can show far too little scatter, and a failed hop ends the run.
        rare = max(usual**2, min(usual**4, _ANY_SCATTER))
        stiffer = max(top, likely * usual, min(likely * _STEP, _STIFFEST))
        softer = min(low, likely / rare, max(likely / _STEP / usual, SOFTEST))
        softer = low if likely > HARD else softer
        ends = (estimate.stiffness_low, estimate.stiffness_high, rough)
        noisy = max(ends) > _SHARP * min(ends)
        return cls(likely, low, high, softer, stiffer, known=True, noisy=noisy)


def _bed(estimate: GroundEstimate) -> tuple[float, float, float]:
    """Return the bed's mean at the next hop, and an interval that also holds it as it was."""
    if not estimate.bed_stiffness > 0:
        return estimate.stiffness, estimate.stiffness_low, estimate.stiffness_high
    ratio, mean = exp(estimate.bed_trend), estimate.bed_stiffness
    low, high = estimate.bed_stiffness_low, estimate.bed_stiffness_high
    if isfinite(estimate.stiffness_high):
        # Until a few hops show how the bed scatters, its interval is too wide to plan for.
        low, high = max(low, mean / _ROUGHLY), min(high, mean * _ROUGHLY)
    return ratio * mean, min(ratio, 1.0) * low, max(ratio, 1.0) * high
