"""How the robot and the ground move. `simulation.physics` picks a row of the table here."""

from collections.abc import Callable

from hop_model.rig import RigFile
from hop_sim.ground import Ground
from hop_sim.physics.grains.physics import GrainsPhysics
from hop_sim.physics.interface import FootForces, Physics
from hop_sim.physics.two_mass import TwoMassPhysics

__all__ = ["FootForces", "Physics", "make_physics"]

_KINDS: dict[str, Callable[[RigFile, Ground, float, float], Physics]] = {
    "two_mass": TwoMassPhysics,
    "grains": GrainsPhysics,
}


def make_physics(rig: RigFile, ground: Ground, body: float, foot: float) -> Physics:
    """Return the rig's physics, with the robot held over ``ground`` at these heights in m."""
    return _KINDS[rig.simulation.physics](rig, ground, body, foot)
