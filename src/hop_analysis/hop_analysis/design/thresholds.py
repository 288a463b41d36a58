"""The least effort with which a robot keeps hopping."""

import math
from collections.abc import Iterable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from hop_analysis.design._crossing import narrow
from hop_analysis.design._kernel import MAX_STIFFNESS
from hop_analysis.design.surface import gait_springs, gait_surface
from hop_analysis.sweeps import sweep
from hop_analysis.sweeps._axes import Floats
from hop_model.params import MAX_ENERGY, AnyParams, FixedSpring, Params

# A window of gaits can be narrower than any step in the control, but it spans a range of energies.
_ENERGIES = np.geomspace(1e-4, 1e4, 161).tolist()
_STEPS_PER_DECADE = 116  # Of 2% each.
_BLOCK = 32  # Controls tried at once, on all cores.


def least_injected(
    force_ratio: float,
    stiffness_ratio: float,
    *,
    mass_ratio: float = 0.0,
    friction: float = 0.0,
    stable: bool = True,
) -> float:
    """Return the least ε_inj with a stable gait, or with any if not ``stable``; NaN if none has.

    Raises:
        InputError: A value is outside the model.
    """
    params = Params(0.0, force_ratio, stiffness_ratio, mass_ratio, friction)
    surface = partial(gait_surface, mass_ratio=mass_ratio, friction=friction)
    known = (surface(energy, force_ratio, stiffness_ratio).injected.item() for energy in _ENERGIES)
    return _least(params, "injected", _trials(0.1, MAX_ENERGY, known), stable)


def least_extension_ratio(
    stiffness_ratio: float, *, mass_ratio: float = 0.0, friction: float = 0.0, stable: bool = True
) -> float:
    """Return the same for the κ_e of a `FixedSpring`.

    A massless foot has no isolated gait. Its answer is the least κ_e that makes every energy
    repeat, whatever ``stable`` is.

    Raises:
        InputError: A value is outside the model.
    """
    params = FixedSpring(MAX_STIFFNESS, stiffness_ratio, mass_ratio, friction)
    springs = partial(gait_springs, mass_ratio=mass_ratio, friction=friction)
    known = (springs(energy, stiffness_ratio).extension_ratio.item() for energy in _ENERGIES)
    if params.mass_ratio == 0.0:
        return float(next(known))
    softest = min(1.001 * params.stiffness_ratio, MAX_STIFFNESS)
    return _least(params, "extension_ratio", _trials(softest, MAX_STIFFNESS, known), stable)


def _trials(low: float, high: float, known: Iterable[float]) -> Floats:
    """Return the controls to try in rising order: even steps, and those known to have a gait."""
    steps = np.geomspace(low, high, 2 + int(_STEPS_PER_DECADE * math.log10(high / low)))
    return np.unique([*np.clip(steps, low, high), *filter(math.isfinite, known)])


def _least(params: AnyParams, name: str, trials: Floats, stable: bool) -> float:
    def has_gait(values: Floats) -> NDArray[np.bool_]:
        gaits = sweep(params, progress=None, basins=False, **{name: values})
        return gaits.stability_margin > 0.0 if stable else gaits.gait_count > 0

    # One bisection would not do, for gaits come and go as the effort grows.
    for start in range(0, len(trials), _BLOCK):
        found = start + np.flatnonzero(has_gait(trials[start : start + _BLOCK]))[:1]
        if found.size:
            below = trials[np.maximum(found - 1, 0)]
            return float(narrow(has_gait, below, trials[found], halvings=30)[1][0])
    return math.nan
