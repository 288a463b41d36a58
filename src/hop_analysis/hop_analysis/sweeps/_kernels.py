"""Compiled loops over rows of cases. Each returns the first row that stalls the solver, or −1."""

import math

import numpy as np
from numpy.typing import NDArray

from hop_model.gaits.compiled import (
    STALLED,
    basin_kind,
    cached,
    fixed_points,
    injected_energy,
    slope,
)
from hop_model.gaits.compiled.survey import MAX_KNOTS


@cached
def principal_gaits(
    cases: NDArray[np.float64], out: NDArray[np.float64], counts: NDArray[np.int64]
) -> int:
    """Count each case's gaits, and fill its row with the principal one's ε*, Λ, η and α."""
    energies = np.empty(MAX_KNOTS)
    for i in range(len(cases)):
        case = cases[i, 0], cases[i, 1], cases[i, 2], cases[i, 3], cases[i, 4]
        counts[i] = fixed_points(case, energies)
        if counts[i] == STALLED:
            return i
        energy = eigenvalue = efficiency = margin = math.nan
        for j in range(counts[i]):
            candidate = slope(energies[j], case)
            if abs(candidate) < 1.0 or not abs(eigenvalue) < 1.0:
                energy, eigenvalue = energies[j], candidate
        if counts[i]:
            efficiency = energy / (energy + injected_energy(energy, case)) if energy else 0.0
            margin = 1.0 - eigenvalue**2 if abs(eigenvalue) < 1.0 else 0.0
        out[i, 0], out[i, 1], out[i, 2], out[i, 3] = energy, eigenvalue, efficiency, margin
    return -1


@cached
def basin_kinds(cases: NDArray[np.float64], out: NDArray[np.int64]) -> int:
    """Find each case's `basin_kind`."""
    for i in range(len(cases)):
        out[i] = basin_kind((cases[i, 0], cases[i, 1], cases[i, 2], cases[i, 3], cases[i, 4]))
        if out[i] == STALLED:
            return i
    return -1
