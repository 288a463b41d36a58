"""The exact energy map in SI units."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_model.energy_map import as_array, hop_map_each
from hop_model.rig import Rig
from hop_model.units import Units, check_ground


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

    Raises:
        InputError: A value is not a number, or is outside the model.
    """

    def control(name: str, value: ArrayLike | None) -> NDArray[np.float64]:
        return as_array(name, getattr(rig.controls, name) if value is None else value)

    units = Units(rig, as_array("ground_stiffness", ground_stiffness))
    check_ground(units.stiffness)
    mapped = hop_map_each(
        as_array("touchdown_energy", touchdown_energy) / units.energy,
        control("injected_energy", injected_energy) / units.energy,
        control("force_ratio", force_ratio),
        control("leg_stiffness", leg_stiffness) / units.stiffness,
        mass_ratio=rig.robot.mass_ratio,
        friction=rig.robot.rail_friction,
    )
    return np.asarray(mapped * units.energy)
