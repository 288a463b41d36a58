"""A Bayesian filter for a bed whose spots scatter about a mean that stays, drifts or changes.

It has a chance for each candidate mean and each kind of bed. One kind does not scatter at all, so a
few hops that agree make the next one that differs a change, and a few that differ make it scatter.
"""

from dataclasses import dataclass
from functools import cached_property
from math import inf, log

import numpy as np

from hop_analysis.estimator.evidence import Evidence
from hop_analysis.estimator.grid import LOG_STIFFNESSES, Floats, Interval, bells, blur, interval

# Chances, from one hop to the next.
_CHANGE = 0.012
_CHANGE_AGAIN = 0.1  # just after a change, or the first hop
_CHANGE_SIGNALLED = 1.0  # odds, where something other than the map suggests one
_RETURN = 0.3  # to the bed before that change, which may have been one bad hop
_OTHER_KIND = 0.2  # that the bed after a change scatters or drifts in another way
_STARTS_WANDERING = 0.01
_STOPS_DRIFTING = 0.1
_SCATTERS_ANEW = 0.002
_AS_REMEMBERED = 0.5  # that a revisited spot is as it was

_STEP = 0.3 * bells(0.1) + 0.7 * bells(0.6)
_ANYWHERE = 0.005  # share of the changes that may be of any size
_WANDER = 0.012  # in log stiffness per hop
_ROUGH = 0.045  # in log stiffness, the noise of one hop
_SO_UNLIKELY = 0.9
_FADING = 0.7  # per hop, of a hop's share in the bias


class BedKinds:
    """Beds that scatter by each of ``spreads``, one that wanders, and one for each of ``trends``.

    Both are in log stiffness, and map each value to its weight before any hop. Spreads start at 0.
    """

    def __init__(self, spreads: dict[float, float], trends: dict[float, float]) -> None:
        still = len(spreads)
        self.still, self.moving = slice(still), slice(still, None)
        self.spreads = np.array([*spreads, 0.0, *np.zeros(len(trends))])
        self.trends = np.array([*np.zeros(still + 1), *trends])
        self.prior = np.array([*spreads.values(), 0.05 * spreads[0.0], *trends.values()])
        self.prior /= self.prior.sum()
        self.scatter = bells(list(spreads))
        widths = [_WANDER, *(max(0.12 * abs(trend), 0.003) for trend in trends)]
        self._drift = bells(widths, self.trends[still:])

    def one_hop_later(self, mass: Floats) -> Floats:
        """Return the mass of a bed that has not changed. It may have drifted, or become other."""
        still, moving = mass[self.still], mass[self.moving]
        weights = self.prior[self.still, None] / self.prior[self.still].sum()
        later = np.empty_like(mass)
        later[self.still] = (1 - _SCATTERS_ANEW) * still + _SCATTERS_ANEW * weights * still.sum(0)
        later[0] += _STOPS_DRIFTING * moving.sum(axis=0) - _STARTS_WANDERING * still[0]
        moving = (1 - _STOPS_DRIFTING) * moving
        moving[0] += _STARTS_WANDERING * still[0]
        later[self.moving] = blur(moving, self._drift)
        return later


_SPREADS = (0.0, 0.006, 0.012, 0.022, 0.036, 0.055, 0.08, 0.11, 0.15, 0.21, 0.3)
_SPREAD_WEIGHTS = (0.3, 0.015, 0.02, 0.04, 0.06, 0.08, 0.1, 0.09, 0.05, 0.015, 0.004)
_TRENDS = [sign * 0.012 * 1.33**step for step in range(9) for sign in (-1, 1)]

BED = BedKinds(dict(zip(_SPREADS, _SPREAD_WEIGHTS, strict=True)), dict.fromkeys(_TRENDS, 0.009))
"""What a whole bed may be like."""

SPOT = BedKinds({0.0: 1.0}, {})
"""One spot of it."""


@dataclass(frozen=True, eq=False)
class Bed:
    """One bed, as far as the hops on it tell."""

    mass: Floats
    """The chance of each candidate mean, with a row for each kind of bed."""
    hops: int = 0
    fold: float = -inf
    """The log stiffness beyond which none of those hops tells grounds apart."""
    information: float = 0.0
    bias: float = 0.0
    """In log stiffness: the spread of the error that the hops share."""

    @cached_property
    def mean(self) -> Floats:
        """The chance of each candidate, whatever the kind."""
        return np.asarray(self.mass.sum(axis=0))

    @cached_property
    def interval(self) -> Interval:
        """That of the geometric mean."""
        return interval(self.mean, self.fold, self.bias)

    def after(self, evidence: Evidence, mass: Floats) -> "Bed":
        """Return this bed with one more hop, which has left this mass."""
        old, new = _FADING * self.information, evidence.noise**-2
        bias = (old * self.bias + new * evidence.bias) / (old + new)
        return Bed(mass, self.hops + 1, max(self.fold, evidence.fold), old + new, bias)


@dataclass(frozen=True, eq=False)
class Belief:
    """The bed at the newest hop, that at the one before, and the ground under the newest."""

    kinds: BedKinds
    bed: Bed
    ground: Floats
    """The chance of each candidate for the spot under the newest hop."""
    former: Bed | None = None
    change: float = 0.0
    """The chance that the two beds differ."""

    @classmethod
    def around(cls, stiffness: float, kinds: BedKinds) -> "Belief":
        """Return the belief before any hop: within a factor of ten of this, in N/m, or anywhere."""
        near = np.exp(-0.5 * ((LOG_STIFFNESSES - log(stiffness)) / 1.2) ** 2)
        ground = 0.9 * near / near.sum() + 0.1 / near.size
        return cls(kinds, Bed(np.outer(kinds.prior, ground)), ground)

    @property
    def interval(self) -> Interval:
        """That of the ground under the newest hop."""
        return interval(self.ground, self.bed.fold, self.bed.bias)

    @property
    def spread(self) -> float:
        """The standard deviation of log stiffness from spot to spot."""
        return float(self._kind @ self.kinds.spreads)

    @property
    def trend(self) -> float:
        """The change in log stiffness to expect at the next hop: 0 unless a trend is likely."""
        chance = float(self._kind @ (self.kinds.trends != 0))
        return float(self._kind @ self.kinds.trends) / chance if chance > 0.5 else 0.0

    @cached_property
    def elsewhere(self) -> Floats:
        """The chance of each candidate if the next hop meets a new bed."""
        mean = self.bed.mean
        return blur(mean, _STEP) + _ANYWHERE / mean.size if self.bed.hops else mean

    def after(
        self, evidence: Evidence, remembered: Floats | None = None, *, signalled: bool = False
    ) -> "Belief":
        """Return the belief after a hop.

        Args:
            evidence: That of the hop.
            remembered: The `ground` of its spot on earlier visits.
            signalled: Whether there is other reason to expect a change.
        """
        kinds, cases = self.kinds, self._cases(_CHANGE_SIGNALLED if signalled else _CHANGE)
        fit = np.tile(evidence.likelihood, (len(kinds.prior), 1))
        fit[kinds.still][1:] = blur(evidence.likelihood, kinds.scatter[1:])
        if not self.bed.hops:
            # Ground whose force is rough is unlikely to be the same from spot to spot.
            rough = min(evidence.noise / _ROUGH, 1.0) ** 2
            fit *= 1 - _SO_UNLIKELY * rough * np.exp(-((kinds.spreads[:, None] / _ROUGH) ** 2))
        chances = np.array([odds * np.einsum("ij,ij", mass, fit) for odds, mass, _ in cases])
        change = float(1 - chances[0] / chances.sum())
        expected = sum((odds * mass for odds, mass, _ in cases[1:]), cases[0][1])
        ground = blur(expected[kinds.still][1:], kinds.scatter[1:]).sum(axis=0)
        ground += expected[0] + expected[kinds.moving].sum(axis=0)
        if remembered is not None:
            ground += _AS_REMEMBERED / (1 - _AS_REMEMBERED) * ground.sum() * remembered
        ground *= evidence.likelihood
        likeliest = cases[1 + int(np.argmax(chances[1:])) if change > 0.5 else 0][2]
        # The floor keeps the numbers normal, and so the arithmetic fast.
        bed = likeliest.after(evidence, expected * fit / chances.sum() + 1e-100)
        return Belief(kinds, bed, ground / ground.sum(), self.bed, change)

    @cached_property
    def _kind(self) -> Floats:
        return np.asarray(self.bed.mass.sum(axis=1))

    def _cases(self, change: float) -> list[tuple[float, Floats, Bed]]:
        """Return what the next hop may meet, the same bed first: odds, mass, and which bed."""
        kinds, bed = self.kinds, self.bed
        if not bed.hops:
            return [(1.0, bed.mass, bed)]
        kind = np.zeros_like(kinds.prior)
        kind[kinds.still] = (1 - _OTHER_KIND) * self._kind[kinds.still]
        new = Bed(np.outer(kind + (1 - kind.sum()) * kinds.prior, self.elsewhere))
        unsettled = self.change if bed.hops > 1 else 1.0
        cases = [
            (1.0, kinds.one_hop_later(bed.mass), bed),
            (change + _CHANGE_AGAIN * unsettled, new.mass, new),
        ]
        if self.former is not None and self.former.hops:
            cases.append((_RETURN * self.change, self.former.mass, self.former))
        return cases
