"""The exact energy map in SI units."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_model.energy_map import hop_map_each
from hop_model.rig import Rig
from hop_model.units import Units


def next_energy(
    rig: Rig,
    touchdown_energy: ArrayLike,
    ground_stiffness: ArrayLike,
    *,
    injected_energy: ArrayLike | None = None,
    force_ratio: ArrayLike | None = None,
    leg_stiffness: ArrayLike | None = None,
) -> NDArray[np.float64]:
    """Return the next touchdown energy in J, or NaN where the hop fails.

    Energies are in J and stiffnesses in N/m. All arguments broadcast, and a control that is left
    out is the rig's own.
    """

    def given(value: ArrayLike | None, default: float) -> NDArray[np.float64]:
        return np.asarray(default if value is None else value, dtype=float)

    units = Units(rig, np.asarray(ground_stiffness, dtype=float))
    mapped = hop_map_each(
        np.asarray(touchdown_energy, dtype=float) / units.energy,
        given(injected_energy, rig.controls.injected_energy) / units.energy,
        given(force_ratio, rig.controls.force_ratio),
        given(leg_stiffness, rig.controls.leg_stiffness) / units.stiffness,
        rig.robot.foot_mass / rig.robot.body_mass,
        rig.robot.rail_friction,
    )
    return np.asarray(mapped * units.energy)
