"""What cannot be simulated with grains."""

from math import ceil, floor

from hop_model.errors import InputError
from hop_model.rig import RigFile
from hop_sim.physics.grains import recipe
from hop_sim.physics.grains.scaling import length_scale

# How far the robot's weight may press the foot in, in grains. A hop goes about four times as deep.
_SHALLOWEST, _DEEPEST = 0.1, 1.6
# As a share of the default foot's radius. Small grains need many steps, and the period is fixed.
_SMALLEST, _LARGEST = 0.2, 4.0


def check_rig(rig: RigFile) -> None:
    """Refuse a rig that the bed of grains cannot stand for.

    Raises:
        InputError: It sets a law for the ground, or its foot or its stiffness is out of range.
    """
    truth = rig.simulation
    laws = {
        "ground_law": truth.ground_law,
        "ground_file": truth.measured,
        "rebound": truth.rebound,
        "toe": truth.toe,
        "ripple": truth.ripple,
        "surface_layer_ratio": truth.surface_layer_ratio != 1,
        "drag": truth.drag.enabled,
        "added_mass": truth.added_mass.enabled,
    }
    if given := [f"simulation.{name}" for name, value in laws.items() if value]:
        raise InputError(
            f"grains follow no law but their own: leave out {', '.join(given)}, "
            "or set simulation.physics to two_mass"
        )
    area, length = rig.robot.foot_area, length_scale(rig)
    if not _SMALLEST <= length <= _LARGEST:
        low, high = (area * (limit / length) ** 2 for limit in (_SMALLEST, _LARGEST))
        raise InputError(
            f"on grains, robot.foot_area ({area:g} m²) must lie between {low:.2g} and {high:.2g} m²"
        )
    per_grain = rig.weight / (recipe.GRAIN * length)
    softest, stiffest = ceil(per_grain / _DEEPEST), floor(per_grain / _SHALLOWEST)
    for stiffness in truth.ground_stiffness:
        if not softest <= stiffness <= stiffest:
            raise InputError(
                f"on grains, simulation.ground_stiffness ({stiffness:g} N/m) must lie between "
                f"{softest} and {stiffest} N/m for this robot's weight and foot_area: "
                + (
                    "the foot would sink through the bed"
                    if stiffness < softest
                    else "the foot would hardly enter the top layer of grains"
                )
            )
