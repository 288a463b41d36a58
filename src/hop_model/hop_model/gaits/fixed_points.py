"""Gaits: the touchdown energies that repeat from hop to hop."""

from dataclasses import dataclass

import numpy as np

from hop_model._solver.stance import MAX_STEPS
from hop_model.errors import InputError
from hop_model.gaits import compiled
from hop_model.gaits.compiled.survey import MAX_KNOTS
from hop_model.params import AnyParams, to_case


@dataclass(frozen=True)
class Gait:
    """A fixed point of the energy map.

    Attributes:
        energy: ε*, the touchdown energy.
        eigenvalue: Λ = dP/dε there, the factor by which a small error grows in one hop.
        efficiency: η = ε* / (ε* + ε_inj).
    """

    energy: float
    eigenvalue: float
    efficiency: float

    @property
    def stability_margin(self) -> float:
        """α = 1 − Λ², or 0 for an unstable gait."""
        return max(0.0, 1.0 - self.eigenvalue**2)

    @property
    def stable(self) -> bool:
        """Whether small errors die out."""
        return abs(self.eigenvalue) < 1.0


def find_gaits(params: AnyParams) -> tuple[Gait, ...]:
    """Return every fixed point up to the model's limit of 1e12, lowest first; there may be none.

    Raises:
        InputError: The ratios are too extreme for the solver.
    """
    case, energies = to_case(params), np.empty(MAX_KNOTS)
    count = compiled.fixed_points(case, energies)
    if count == compiled.STALLED:
        raise too_extreme(params)
    return tuple(
        Gait(
            energy,
            compiled.slope(energy, case),
            energy / (energy + compiled.injected_energy(energy, case)) if energy else 0.0,
        )
        for energy in energies[:count].tolist()
    )


def too_extreme(params: AnyParams) -> InputError:
    """Return the error for a map that cannot be surveyed."""
    return InputError(
        f"the map of {params} cannot be surveyed, as a hop needs more than {MAX_STEPS:,} steps or "
        f"its kinks more than {MAX_KNOTS:,} samples: bring mass_ratio and stiffness_ratio nearer "
        "to 1, or use mass_ratio=0"
    )
