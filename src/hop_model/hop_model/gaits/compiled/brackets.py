"""Roots and extremes of Pⁿ(ε) − tilt × ε between two energies."""

import math
from typing import cast

import numpy as np

from hop_model.gaits.compiled.linking import cached, probe
from hop_model.params import Case

ONE_HOP = cast(int, np.int64(1))
"""Given a plain 1, Numba would compile a second copy of a function just for that value."""

_GOLDEN = 0.5 * (3.0 - math.sqrt(5.0))


@cached
def excess(energy: float, case: Case, hops: int, tilt: float) -> float:
    """Return Pⁿ(ε) − tilt × ε, with −∞ for a failure."""
    value = energy
    for _ in range(hops):
        value = probe(value, case)[0]
    return -math.inf if math.isnan(value) else value - tilt * energy


@cached
def crossing(low: float, high: float, case: Case, hops: int, tilt: float, level: float) -> float:
    """Return where `excess` passes a level, at a root or at a jump (Chandrupatla's method)."""
    new, far = low, high
    at_new, at_far = excess(new, case, hops, tilt) - level, excess(far, case, hops, tilt) - level
    share = 0.5
    while at_new != 0.0 and at_far != 0.0:
        trial = new + share * (far - new)
        at_trial = excess(trial, case, hops, tilt) - level
        if (at_trial < 0.0) == (at_new < 0.0):
            old, at_old = new, at_new
        else:
            old, at_old, far, at_far = far, at_far, new, at_new
        new, at_new = trial, at_trial
        least = (2e-15 * max(new, far) + 1e-24) / abs(far - new)
        if least >= 0.5:
            break
        position, rise = (new - far) / (old - far), (at_new - at_far) / (at_old - at_far)
        share = 0.5
        if rise * rise < position and (1.0 - rise) ** 2 < 1.0 - position:
            first = at_far / (at_old - at_new) * (old - new) / (far - new)
            share = at_new / (at_far - at_old) * (at_old / (at_far - at_new) - first)
        share = min(max(share, least), 1.0 - least)
    return new if abs(at_new) <= abs(at_far) else far


@cached
def turning_point(
    low: float, best: float, high: float, case: Case, hops: int, tilt: float, sign: float
) -> float:
    """Return where sign × `excess` peaks, given an energy at which it beats both ends."""
    peak = sign * excess(best, case, hops, tilt)
    while high - low > 1e-9 * high + 1e-18:
        trial = best + _GOLDEN * (high - best if high - best > best - low else low - best)
        value = sign * excess(trial, case, hops, tilt)
        if peak < value < math.inf:
            best, trial, peak = trial, best, value
        if trial < best:
            low = trial
        else:
            high = trial
    return best


@cached
def returns(energy: float, case: Case, hops: int) -> bool:
    """Return whether a crossing of the diagonal is a root, and not a jump."""
    return abs(excess(energy, case, hops, 1.0)) <= 1e-8 * (1.0 + energy + case[0])
