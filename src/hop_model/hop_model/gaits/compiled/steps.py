"""The map, its slope and its iterates."""

import math

import numpy as np
from numpy.typing import NDArray

from hop_model._solver.jit import inlined
from hop_model.gaits.compiled.linking import STALLED, cached, probe
from hop_model.params import MAX_ENERGY, Case


@cached
def step(energy: float, case: Case) -> float:
    """Return the next energy; NaN also where the solver stalls."""
    return probe(energy, case)[0]


@cached
def injected_energy(energy: float, case: Case) -> float:
    """Return the energy that the leg gains in this hop, which only a fixed spring varies."""
    return probe(energy, case)[2] if case[1] == 0.0 else case[0]


@inlined
def _massless_slope(energy: float, case: Case) -> float:
    """Differentiate P = ε + ε_inj − D² / 2 through the depth at the switch."""
    injected, force_ratio, stiffness = case[:3]
    in_series = stiffness / (1.0 + stiffness)
    depth = 1.0 + math.sqrt(1.0 + 2.0 * energy * in_series)
    if force_ratio == 0.0:
        extension, overload = injected, injected / stiffness
        stiffening, gain = 0.0, (overload - 1.0) / stiffness
    else:
        overload, stored = max(force_ratio, 1.0), injected + 0.5 * depth * depth / stiffness
        extension = 0.5 * (overload * depth) ** 2 / stored
        stiffening, gain = 2.0 * injected / stored, 0.0  # d log κ_e / d log depth
    swing = 2.0 * (overload - 1.0) / (1.0 + extension)
    deepening = 1.0 + swing * (1.0 - stiffening * extension / (1.0 + extension))
    return 1.0 + (gain - (1.0 + swing) * deepening) * depth * in_series / (depth - 1.0)


@cached
def slope(energy: float, case: Case) -> float:
    """Return dP/dε, or NaN where the hop fails. It never straddles a kink or a jump."""
    value, branch, _ = probe(energy, case)
    if math.isnan(value):
        return math.nan
    if case[3] == 0.0:
        return _massless_slope(energy, case)
    width, left, right = 1e-4 * (energy + 1e-3), math.nan, math.nan
    for _ in range(4):
        width *= 0.1
        below, below_branch, _ = probe(energy - width, case)
        above, above_branch, _ = probe(energy + width, case)
        left = (value - below) / width if below_branch == branch else math.nan
        right = (above - value) / width if above_branch == branch else math.nan
        if abs(right - left) < 1e-3 * (1.0 + abs(left)):
            return 0.5 * (left + right)
    # If both sides seem to be on the branch, the steeper one holds a jump.
    return left if math.isnan(right) or abs(left) < abs(right) else right


@cached
def orbit(energy: float, case: Case, out: NDArray[np.float64]) -> int:
    """Fill ``out`` with the energies after this one; return the index of a stall, or −1.

    NaN follows a failure, and infinity follows an energy above `MAX_ENERGY`.
    """
    for i in range(len(out)):
        if energy > MAX_ENERGY:
            energy = math.inf
        else:
            energy, branch, _ = probe(energy, case)
            if branch == STALLED:
                out[i:] = math.nan
                return i
        out[i] = energy
    return -1


@cached
def orbits_from(rows: NDArray[np.float64], case: Case) -> None:
    """Fill each row with the `orbit` of its first element."""
    for i in range(len(rows)):  # Indexed rows stay contiguous, so `orbit` keeps its one signature.
        orbit(rows[i, 0], case, rows[i, 1:])


@cached
def mean_log_slope(energies: NDArray[np.float64], case: Case) -> float:
    """Return the mean of log |dP/dε| over these energies: along an orbit, its Lyapunov exponent."""
    total = 0.0
    for energy in energies:
        total += math.log(abs(slope(energy, case)))
    return total / len(energies)
