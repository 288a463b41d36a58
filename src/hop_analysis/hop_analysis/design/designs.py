"""The answers to design questions. Everything is dimensionless."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Designs:
    """Controls that all have a gait at one energy. The arrays share a shape and are read-only.

    Where nothing answers the question, what was sought is NaN.

    Attributes:
        energy: ε*, the wanted gait.
        force_ratio: φ.
        stiffness_ratio: κ_c.
        injected: ε_inj, the least that makes the gait.
        eigenvalue: Λ, the slope of the map at the gait, which is stable if |Λ| < 1.
        efficiency: η = ε* / (ε* + ε_inj).
        stability_margin: α = 1 − Λ², or 0 for an unstable gait.
        solutions: How many injected energies make the gait.
    """

    energy: float
    force_ratio: NDArray[np.float64]
    stiffness_ratio: NDArray[np.float64]
    injected: NDArray[np.float64]
    eigenvalue: NDArray[np.float64]
    efficiency: NDArray[np.float64]
    stability_margin: NDArray[np.float64]
    solutions: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class SpringDesigns:
    """The same for the fixed spring, whose one control is the extension stiffness.

    Attributes:
        energy: ε*, the wanted gait.
        stiffness_ratio: κ_c.
        extension_ratio: κ_e, the least that makes the gait.
        injected: The energy that this spring injects in the gait.
        eigenvalue: Λ.
        efficiency: η.
        stability_margin: α.
        solutions: How many extension stiffnesses make the gait.
    """

    energy: float
    stiffness_ratio: NDArray[np.float64]
    extension_ratio: NDArray[np.float64]
    injected: NDArray[np.float64]
    eigenvalue: NDArray[np.float64]
    efficiency: NDArray[np.float64]
    stability_margin: NDArray[np.float64]
    solutions: NDArray[np.int64]
