"""Every fixed point of the map."""

import math

import numpy as np
from numpy.typing import NDArray

from hop_model._solver.jit import inlined
from hop_model.gaits.compiled.brackets import ONE_HOP, crossing, excess, returns
from hop_model.gaits.compiled.linking import STALLED, cached
from hop_model.gaits.compiled.survey import MAX_KNOTS, survey
from hop_model.params import MAX_ENERGY, Case


@inlined
def _massless_knots(case: Case, table: NDArray[np.float64]) -> int:
    """Enter four energies that separate the roots of the cubic in the depth at the switch."""
    injected, overload, stiffness = case[0], max(case[1], 1.0), case[2]
    deepest = math.sqrt(2.0 * injected)  # A deeper crater costs more than is injected.
    cube = overload**2 * stiffness + 2.0 * overload - 1.0
    inflection = deepest * (overload**2 * stiffness + 1.0) / (3.0 * cube)
    linear = 2.0 * (2.0 * overload - 1.0) * injected * stiffness
    spread = math.sqrt(max(inflection**2 - linear / (3.0 * cube), 0.0))
    for i, depth in enumerate((2.0, inflection - spread, inflection + spread, deepest + 1.0)):
        energy = 0.5 * depth * max(depth - 2.0, 0.0) * (1.0 + 1.0 / stiffness)
        table[0, i] = min(max(energy, 0.0), MAX_ENERGY)
        table[1, i] = excess(table[0, i], case, ONE_HOP, 0.0)
    return 4


@cached
def fixed_points(case: Case, out: NDArray[np.float64]) -> int:
    """Put the fixed points into ``out`` in rising order; return how many exist, or `STALLED`.

    Those that do not fit are counted but left out.
    """
    if case[3] != 0.0:
        table = np.empty((3, MAX_KNOTS))
        knots = survey(case, 1.0, table)
    elif case[1] != 0.0:
        table = np.empty((3, 4))
        knots = _massless_knots(case, table)
    else:
        return 0  # With a fixed spring, P − ε is a constant times the depth squared.
    if knots == STALLED:
        return STALLED
    count, previous = 0, -1.0
    for i in range(knots - 1):
        low, high = table[0, i], table[0, i + 1]
        if table[1, i] == low:
            energy = low
        elif table[1, i + 1] != high and (table[1, i] < low) != (table[1, i + 1] < high):
            energy = crossing(low, high, case, ONE_HOP, 1.0, 0.0)
        else:
            continue
        if energy > previous * (1.0 + 1e-10) and returns(energy, case, ONE_HOP):
            if count < len(out):
                out[count] = energy
            count, previous = count + 1, energy
    return count
