"""The model's units, which turn SI values into dimensionless ones and back."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from hop_model.errors import InputError
from hop_model.params import Params, as_number
from hop_model.rig import Rig

_Value = TypeVar("_Value", float, NDArray[np.float64])


@dataclass(frozen=True)
class Units(Generic[_Value]):
    """The SI size of each unit, for a rig on ground of one stiffness or an array of them."""

    rig: Rig
    stiffness: _Value
    """k_g, in N/m."""

    @property
    def force(self) -> float:
        """The weight m g, in N."""
        return self.rig.weight

    @property
    def length(self) -> _Value:
        """The sinkage at rest, m g / k_g, in m."""
        return self.force / self.stiffness

    @property
    def energy(self) -> _Value:
        """(m g)² / k_g, in J."""
        return self.force**2 / self.stiffness

    @property
    def time(self) -> _Value:
        """sqrt(m / k_g), in s."""
        return (self.rig.robot.mass / self.stiffness) ** 0.5  # type: ignore[no-any-return]


def check_ground(stiffness: float | NDArray[np.float64]) -> None:
    """Refuse a ground's stiffness that sets no units."""
    values = np.asarray(stiffness)
    if (wrong := values[~((values > 0.0) & (values < np.inf))]).size:
        raise InputError(f"ground_stiffness is {float(wrong[0])!r}, but must be above 0 and finite")


def rig_params(rig: Rig, ground_stiffness: float) -> Params:
    """Return the dimensionless parameters of ``rig`` on ground of this stiffness, in N/m.

    Raises:
        InputError: The stiffness is not above 0, or a ratio is outside the model.
    """
    check_ground(as_number("ground_stiffness", ground_stiffness))
    return Params(
        injected=rig.controls.injected_energy / Units(rig, ground_stiffness).energy,
        force_ratio=rig.controls.force_ratio,
        stiffness_ratio=rig.controls.leg_stiffness / ground_stiffness,
        mass_ratio=rig.robot.mass_ratio,
        friction=rig.robot.rail_friction,
    )
