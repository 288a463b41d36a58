"""How far a stable gait reaches."""

import math

import numpy as np
from numpy.typing import NDArray

from hop_model.gaits.compiled.linking import STALLED, cached
from hop_model.gaits.compiled.roots import fixed_points
from hop_model.gaits.compiled.steps import slope, step
from hop_model.gaits.compiled.survey import MAX_KNOTS, survey
from hop_model.params import MAX_ENERGY, Case

NO_STABLE_GAIT = 0
GLOBAL = 1
"""Every energy leads to the one gait."""
BANDED = 2
"""There is a stable gait, but some energies fail."""
SHARED = 3
"""There is a stable gait and nothing fails, but some energies do not lead to it."""

_PATIENCE = 5000  # Hops that an energy may take to reach a trap.


@cached
def trap(gait: float, case: Case, table: NDArray[np.float64], knots: int) -> tuple[float, float]:
    """Return an interval from which every orbit goes to a stable gait without leaving.

    Below the gait each hop in it gains energy, and above it each loses some. An orbit that
    overshoots comes back higher than it left, so its lowest points can only rise to the gait.
    """
    first = 0
    while first < knots and table[0, first] <= gait:
        first += 1
    low = high = gait
    below, above, lowest_return = first - 1, first, math.inf
    reach = 1e-5 * (gait + 1e-3)
    while low > 0.0:
        # Steps that double from the gait find an orbit of period two that hugs it.
        energy = max(gait - reach, table[0, below])
        if energy == table[0, below]:
            below -= 1
        else:
            reach *= 2.0
        value = step(energy, case)
        safe = energy < value <= MAX_ENERGY or energy == gait
        while safe and above < knots and table[0, above] <= value:
            safe = table[1, above] < table[0, above]
            lowest_return = min(lowest_return, table[1, above])
            above += 1
        if safe and value > gait > energy:
            safe = energy < min(lowest_return, step(value, case)) and step(value, case) < value
        if not safe:
            break
        low, high = energy, max(high, value)
    for i in range(first, knots):
        if not low <= table[1, i] < table[0, i]:
            break
        high = max(high, table[0, i])
    return low, high


@cached
def basin_kind(case: Case) -> int:
    """Return `NO_STABLE_GAIT`, `GLOBAL`, `BANDED`, `SHARED` or `STALLED`, without finding bands."""
    gaits = np.empty(MAX_KNOTS)
    count = fixed_points(case, gaits)
    stable = False
    for i in range(count):
        stable = stable or abs(slope(gaits[i], case)) < 1.0
    if not stable:
        return STALLED if count == STALLED else NO_STABLE_GAIT
    table = np.empty((3, MAX_KNOTS))
    knots = survey(case, 0.0, table)
    if knots == STALLED:
        return STALLED
    for i in range(knots):
        if table[1, i] < 0.0:
            return BANDED
    if count > 1:
        return SHARED
    # Without jumps the trap of a global gait is everything. With them, follow what lies outside.
    low, high = trap(gaits[0], case, table, knots)
    for i in range(knots):
        energy, hops = table[0, i], 0
        while not low <= energy <= high:
            if hops == _PATIENCE or not energy <= MAX_ENERGY:
                return SHARED
            energy, hops = step(energy, case), hops + 1
    return GLOBAL
