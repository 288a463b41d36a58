"""The solver's compiled entry points. None checks its arguments: `Params` does."""

import math

import numpy as np
from numpy.typing import NDArray

from hop_model._solver import codes
from hop_model._solver.jit import cached, inlined
from hop_model._solver.stance import MAX_STEPS, run_stance
from hop_model.errors import InputError
from hop_model.massless import massless_map
from hop_model.params import AnyParams

STALLED = -1
"""The branch of a hop that needs more steps than the solver allows."""

_MANY_EVENTS = 200  # With more, the kinks are too many to tell apart and too slight to matter.

_massless_map = inlined(massless_map)


@inlined
def probe_hop(
    energy: float,
    injected: float,
    force_ratio: float,
    stiffness_ratio: float,
    mass_ratio: float,
    friction: float,
) -> tuple[float, int, float]:
    """Return the next energy, the branch and the injected energy, for an energy and a `Case`.

    The branch is a hash of the order of events and of the foot's half vibrations between them.
    It changes at the map's kinks and jumps, and at some smooth places too.
    """
    if not energy >= 0.0:
        return math.nan, 0, math.nan
    if mass_ratio == 0.0:
        if force_ratio == 0.0:
            depth = 1.0 + math.sqrt(1.0 + 2.0 * energy * stiffness_ratio / (1.0 + stiffness_ratio))
            force_ratio = injected / stiffness_ratio
            injected = 0.5 * (force_ratio - 1.0) * depth * depth / stiffness_ratio
        return _massless_map(energy, injected, force_ratio, stiffness_ratio), 0, injected
    next_energy, outcome, count, history, compression = run_stance(
        energy, injected, force_ratio, stiffness_ratio, mass_ratio, friction, True, None
    )
    if force_ratio == 0.0:
        injected = 0.5 * (injected - stiffness_ratio) * compression * compression
    branch = history & (2**52 - 1) if count <= _MANY_EVENTS else 0  # A float holds it exactly.
    return next_energy, STALLED if outcome == codes.UNFINISHED else branch, injected


@cached
def hop_kernel(
    energy: float,
    injected: float,
    force_ratio: float,
    stiffness_ratio: float,
    mass_ratio: float,
    friction: float,
) -> tuple[float, bool]:
    """Return `hop_map` of an energy and a `Case`, and whether the solver's steps sufficed."""
    next_energy, branch, _ = probe_hop(
        energy, injected, force_ratio, stiffness_ratio, mass_ratio, friction
    )
    return next_energy, branch != STALLED


@cached
def map_columns(cases: NDArray[np.float64], out: NDArray[np.float64]) -> int:
    """Map each column of `hop_kernel`'s six arguments; return the first unfinished one, or −1."""
    for i in range(len(out)):
        out[i], finished = hop_kernel(
            cases[0, i], cases[1, i], cases[2, i], cases[3, i], cases[4, i], cases[5, i]
        )
        if not finished:
            return i
    return -1


@cached
def log_stance(
    case: NDArray[np.float64], give_up: bool, log: NDArray[np.float64]
) -> tuple[float, int, int]:
    """Call `run_stance` with a log."""
    return run_stance(case[0], case[1], case[2], case[3], case[4], case[5], give_up, log)[:3]


def unfinished(energy: float, params: AnyParams) -> InputError:
    """Return the error for a hop that needs more steps than the solver allows."""
    return InputError(
        f"the hop at energy {energy:g} with {params} needs more than {MAX_STEPS:,} steps, as its "
        "vibration is so much faster than its stance: bring mass_ratio and stiffness_ratio nearer "
        "to 1, or use mass_ratio=0"
    )
