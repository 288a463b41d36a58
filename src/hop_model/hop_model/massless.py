"""The closed-form energy map of a massless foot on a rail without friction."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_Values = float | NDArray[np.float64]


def massless_map(
    energy: _Values, injected: _Values, force_ratio: _Values, stiffness_ratio: _Values
) -> Any:
    """Return the next touchdown energy P(ε), a float or an array like the arguments.

    This is the bare formula, all dimensionless. It checks neither its arguments, as `hop_map`
    does, nor that the leg pushes hard enough to lift the foot, as `solve_hop` does.
    """
    overload = np.maximum(force_ratio, 1.0)
    depth = 1.0 + np.sqrt(1.0 + 2.0 * energy * stiffness_ratio / (1.0 + stiffness_ratio))
    extension_stiffness = (overload * depth) ** 2 / (2.0 * injected + depth**2 / stiffness_ratio)
    # An overloaded foot swings as far past its new balance as it started short of it.
    crater = depth * (1.0 + 2.0 * (overload - 1.0) / (1.0 + extension_stiffness))
    return energy + injected - 0.5 * crater**2
