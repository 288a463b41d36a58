"""How far a stable gait reaches."""

import numpy as np
from numpy.typing import NDArray

from hop_model._solver.jit import inlined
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


@inlined
def _comes_back_higher(
    energy: float, gait: float, case: Case, table: NDArray[np.float64], first: int, knots: int
) -> bool:
    """Test an energy below the gait. ``first`` is the first knot above the gait."""
    value = step(energy, case)
    if value <= gait:
        return value > energy
    for i in range(first, knots):
        if table[0, i] > value:
            return energy < step(value, case) < value
        if not energy < table[1, i] < table[0, i]:
            break
    return False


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
    below, outside = first - 1, -1.0
    while low > 0.0 and (outside < 0.0 or low - outside > 1e-10 * gait):
        while table[0, below] >= low:
            below -= 1
        if outside >= 0.0:
            energy = 0.5 * (outside + low)
        else:  # Steps that double from the gait find an orbit of period two that hugs it.
            energy = max(low - max(gait - low, 1e-5 * (gait + 1e-3)), table[0, below])
        if _comes_back_higher(energy, gait, case, table, first, knots):
            low, high = energy, max(high, step(energy, case))
        else:
            outside = energy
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
