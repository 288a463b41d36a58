"""The compiled search for the control (ε_inj, or a fixed spring's κ_e) that makes a gait."""

import math

import numpy as np
from numpy.typing import NDArray

from hop_model._solver.jit import inlined
from hop_model.gaits.compiled import STALLED, cached, injected_energy, slope, step
from hop_model.gaits.compiled.linking import probe
from hop_model.params import MAX_ENERGY, Case

MAX_STIFFNESS = 1e6
"""The stiffest leg that the model accepts."""

_GROWTH = 1.02  # From one trial of the control to the next.


@inlined
def _with(control: float, case: Case) -> Case:
    return control, case[1], case[2], case[3], case[4]


@inlined
def _range(energy: float, case: Case) -> tuple[float, float, float]:
    """Return the control that adds no energy, the first step above it, and the most to try."""
    _, force_ratio, stiffness, mass_ratio, friction = case
    if force_ratio == 0.0:
        return stiffness, 1e-3 * stiffness, MAX_STIFFNESS
    # A massless foot's crater costs at most 8 φ² (1 + ε). A heavy foot and the rail take more.
    crater = 8.0 * max(force_ratio, 1.0) ** 2 * (1.0 + energy + friction / stiffness)
    most = 16.0 * crater * (1.0 + mass_ratio) * (1.0 + friction) / (1.0 - friction)
    return 0.0, 0.1, min(most, MAX_ENERGY)


@inlined
def _root(energy: float, case: Case, losing: float, gaining: float) -> float:
    """Bisect to the control at which P = ε. Return NaN if P jumps past ε instead."""
    while abs(gaining - losing) > 4e-16 * gaining:
        middle = 0.5 * (losing + gaining)
        if step(energy, _with(middle, case)) >= energy:
            gaining = middle
        else:
            losing = middle
    found = _with(gaining, case)
    scale = 1.0 + energy + injected_energy(energy, found)
    return gaining if step(energy, found) - energy <= 1e-8 * scale else math.nan


@cached
def least_controls(
    energy: float, cases: NDArray[np.float64], out: NDArray[np.float64], counts: NDArray[np.int64]
) -> int:
    """Count each case's solutions, and fill its row with the least one's control, ε_inj, Λ, η, α.

    A φ of NaN has none. Return −1, or the first row that stalls the solver, with the control that
    did so put into its case.
    """
    for i in range(len(cases)):
        case = 0.0, cases[i, 1], cases[i, 2], cases[i, 3], cases[i, 4]
        idle, offset, most = _range(energy, case)
        least, previous, gained, counts[i] = math.nan, idle, False, 0
        while previous < most and not math.isnan(case[1]):
            control = min(idle + offset, most)
            value, branch, _ = probe(energy, _with(control, case))
            if branch == STALLED:
                cases[i, 0] = control
                return i
            if (value >= energy) != gained:
                ends = (control, previous) if gained else (previous, control)
                root = _root(energy, case, ends[0], ends[1])
                if not math.isnan(root):
                    least = least if counts[i] else root
                    counts[i] += 1
            previous, gained, offset = control, value >= energy, offset * _GROWTH
        injected = eigenvalue = margin = math.nan
        if counts[i]:
            injected = injected_energy(energy, _with(least, case))
            eigenvalue = slope(energy, _with(least, case))
            margin = 1.0 - eigenvalue**2 if abs(eigenvalue) < 1.0 else 0.0
        out[i, 0], out[i, 1], out[i, 2] = least, injected, eigenvalue
        out[i, 3], out[i, 4] = energy / (energy + injected), margin
    return -1
