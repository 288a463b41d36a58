"""The least effort with which a robot keeps hopping."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from hop_analysis.design._crossing import narrow
from hop_analysis.design._kernel import MAX_STIFFNESS
from hop_analysis.design.surface import gait_springs
from hop_analysis.sweeps import sweep
from hop_analysis.sweeps._axes import Floats
from hop_model.params import MAX_ENERGY, FixedSpring, Params

_STEPS_PER_DECADE = 116  # Of 2% each.
_BLOCK = 32  # Values tried at once, on all cores.
_HALVINGS = 30


def least_injected(
    force_ratio: float, stiffness_ratio: float, mass_ratio: float = 0.0, friction: float = 0.0
) -> float:
    """Return the least ε_inj that has a gait, stable or not; NaN if none up to 1e12 has.

    Raises:
        InputError: A value is outside the model.
    """
    params = Params(0.0, force_ratio, stiffness_ratio, mass_ratio, friction)
    return _least(lambda values: sweep(params, injected=values).gait_count > 0, 0.1, MAX_ENERGY)


def least_extension_ratio(
    stiffness_ratio: float, mass_ratio: float = 0.0, friction: float = 0.0
) -> float:
    """Return the least κ_e with which a `FixedSpring` has a gait; NaN if none up to 1e6 has.

    A massless foot has only one such κ_e, at which every energy repeats.

    Raises:
        InputError: A value is outside the model.
    """
    params = FixedSpring(MAX_STIFFNESS, stiffness_ratio, mass_ratio, friction)
    if params.mass_ratio == 0.0:
        return float(gait_springs(1.0, params.stiffness_ratio).extension_ratio[0])
    return _least(
        lambda values: sweep(params, extension_ratio=values).gait_count > 0,
        min(1.001 * params.stiffness_ratio, MAX_STIFFNESS),
        MAX_STIFFNESS,
    )


def _least(has_gait: Callable[[Floats], NDArray[np.bool_]], low: float, high: float) -> float:
    """Scan upwards, for a gait can vanish again as the effort grows."""
    values = np.geomspace(low, high, 2 + int(_STEPS_PER_DECADE * math.log10(high / low)))
    values = np.clip(values, low, high)
    for start in range(0, len(values), _BLOCK):
        found = start + np.flatnonzero(has_gait(values[start : start + _BLOCK]))[:1]
        if found.size:
            below = values[np.maximum(found - 1, 0)]
            return float(narrow(has_gait, below, values[found], _HALVINGS)[1][0])
    return math.nan
