"""A Bayesian filter on a grid in log stiffness, for ground that stays, drifts or changes."""

from dataclasses import dataclass
from functools import cached_property
from math import exp, hypot, inf, log
from typing import NamedTuple

import numpy as np

from hop_analysis.estimator.evidence import LOG_STIFFNESSES, SPACING, Evidence, Floats

# Chances, from one hop to the next.
_STARTS_DRIFTING = 0.02
_STOPS_DRIFTING = 0.15
_CHANGE = 0.01
_CHANGE_AGAIN = 0.2  # just after a change
_RETURN = 0.3  # to the ground before that change, which may have been one bad hop
_AS_REMEMBERED = 0.5  # that a revisited spot is as it was

_NEW_GROUND = np.array([[0.95], [0.05]])  # chances that it is steady, and drifting
_ANYWHERE = 0.005  # share of the changes that may be of any size
_MOST_BIAS = 0.02  # in log stiffness, on the rising side of a fold
_FADING = 0.9  # per hop, of a hop's share in the bias


def _bell(offsets: Floats, spread: float) -> Floats:
    weights = np.exp(-0.5 * (offsets / spread) ** 2)
    return np.asarray(weights / weights.sum())


_DRIFT = _bell(SPACING * np.arange(-15.0, 16.0), 0.015)
_STEP = np.mean([_bell(SPACING * np.arange(-400.0, 401.0), size) for size in (0.1, 0.45)], axis=0)


class Interval(NamedTuple):
    """A stiffness and its 95% interval, in N/m."""

    stiffness: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Ground:
    """One ground, as far as the hops on it tell."""

    mass: Floats
    """The chance of each candidate: one row if the ground is steady, one if it drifts."""
    hops: int = 0
    fold: float = -inf
    """The log stiffness beyond which none of those hops tells grounds apart."""
    information: float = 0.0
    bias: float = 0.0
    """In log stiffness: the spread of the error that the hops share."""

    @cached_property
    def interval(self) -> Interval:
        """The median and the central 95%; or, past the fold, a lower bound."""
        low, median, high = self._quantiles(0.025, 0.5, 0.975)
        below, above = (hypot(end - median, 1.96 * self.bias) for end in (low, high))
        if high <= self.fold:
            return Interval(exp(median), exp(median - below), exp(median + above))
        # Either side of the fold may explain the hops. The softer is the safer to plan with.
        softer = float(self.mass[:, self.fold >= LOG_STIFFNESSES].sum())
        if softer < 0.025:
            return Interval(exp(self.fold), exp(self.fold), inf)
        low, median = self._quantiles(softer / 40, softer / 2)
        return Interval(exp(median), exp(low - min(self.bias, _MOST_BIAS)), inf)

    def _quantiles(self, *shares: float) -> list[float]:
        mass = self.mass.sum(axis=0)
        edges = np.append(LOG_STIFFNESSES, LOG_STIFFNESSES[-1] + SPACING) - SPACING / 2
        return list(map(float, np.interp(shares, np.append(0.0, np.cumsum(mass)), edges)))

    def drifted(self) -> Floats:
        """Return the mass one hop later."""
        steady, drifting = self.mass
        net = _STARTS_DRIFTING * steady - _STOPS_DRIFTING * drifting
        return np.array([steady - net, np.convolve(drifting + net, _DRIFT, "same")])

    def after(self, evidence: Evidence, mass: Floats) -> "Ground":
        """Return this ground with one more hop, which has left this mass."""
        at = np.argmax(mass.sum(axis=0))
        slope, noise = abs(evidence.slope[at]) + 1e-6, evidence.noise[at]
        old, new = _FADING * self.information, (slope / noise) ** 2
        bias = (old * self.bias + new * evidence.bias / slope) / (old + new)
        fold = max(self.fold, evidence.fold)
        return Ground(mass, self.hops + 1, fold, old + new, min(bias, 1.0))


@dataclass(frozen=True, eq=False)
class Belief:
    """The ground under the newest hop, and that under the one before."""

    ground: Ground
    former: Ground | None = None
    change: float = 0.0
    """The chance that the two differ."""

    @classmethod
    def around(cls, stiffness: float) -> "Belief":
        """Return the belief before any hop: within a factor of ten of this, in N/m, or anywhere."""
        near = _bell(LOG_STIFFNESSES - log(stiffness), 1.2)
        return cls(Ground(_NEW_GROUND * (0.9 * near + 0.1 / near.size)))

    @cached_property
    def elsewhere(self) -> Floats:
        """The chance of each candidate if the next hop meets new ground."""
        mass = self.ground.mass.sum(axis=0)
        if not self.ground.hops:
            return np.asarray(mass)
        return np.asarray(np.convolve(mass, _STEP, "same") + _ANYWHERE / mass.size)

    def after(self, evidence: Evidence, remembered: Ground | None = None) -> "Belief":
        """Return the belief after a hop. ``remembered`` is what its spot was on earlier visits."""
        new = Ground(_NEW_GROUND * self.elsewhere)
        others = [(_CHANGE + _CHANGE_AGAIN * self.change, new)]
        if self.former is not None:
            others.append((_RETURN * self.change, self.former))
        if remembered is not None and _differ(remembered.interval, self.ground.interval):
            others.append((_AS_REMEMBERED / (1 - _AS_REMEMBERED), remembered))
        cases = [(1.0, self.ground), *others] if self.ground.hops else [(1.0, new)]
        masses = np.array([odds * case.drifted() for odds, case in cases]) * evidence.likelihood
        masses /= masses.sum()
        chances = masses.sum(axis=(1, 2))
        change = float(1 - chances[0])
        likeliest = 1 + int(np.argmax(chances[1:])) if change > 0.5 else 0
        # The floor keeps the numbers normal, and so the arithmetic fast.
        ground = cases[likeliest][1].after(evidence, masses.sum(axis=0) + 1e-100)
        return Belief(ground, self.ground, change)


def _differ(one: Interval, other: Interval) -> bool:
    return one.high < other.low or other.high < one.low
