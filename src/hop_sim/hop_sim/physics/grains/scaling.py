"""How the one bed of `recipe.py` stands for the bed under any rig.

Lengths follow the foot, so that it is always 11 grains wide. Forces follow the ground's stiffness,
as if the density and the contacts' stiffness were changed together. Time follows gravity. The two
beds are then dynamically similar, and one settled bed serves all.
"""

from dataclasses import dataclass, replace
from math import ceil, hypot, pi, sqrt

from hop_model.rig import Rig
from hop_sim.physics.grains import recipe

_CONTACTS = 110  # about the most grains that touch the sole at once
_FOOT_STEP = 1.6  # rad of the foot's ringing on them, in one step; 2 would be unstable


@dataclass(frozen=True)
class Scaling:
    """Each is a quantity at the rig over the same in LAMMPS."""

    length: float
    force: float
    time: float

    @classmethod
    def of(cls, rig: Rig, stiffness: float) -> "Scaling":
        """Return that of the rig's foot and gravity on ground of this stiffness, in N/m."""
        length = length_scale(rig)
        time = sqrt(length * recipe.GRAVITY / rig.gravity)
        return cls(length, length * stiffness / recipe.STIFFNESS, time)

    @property
    def speed(self) -> float:
        """That of a speed."""
        return self.length / self.time

    @property
    def mass(self) -> float:
        """That of a mass."""
        return self.force * self.time**2 / self.length

    def slowed(self, factor: float) -> "Scaling":
        """Return that of grains that move this much more slowly under the same weight.

        This is mass scaling. It changes nothing while their inertia does not matter.
        """
        return replace(self, time=self.time * factor)

    def steps(self, seconds: float, foot_mass: float) -> int:
        """Return how many steps LAMMPS needs for this long at the rig, under a foot in kg."""
        ringing = sqrt(_CONTACTS * recipe.CONTACT_STIFFNESS * self.mass / foot_mass)
        rate = hypot(1 / recipe.LONGEST_STEP, ringing / _FOOT_STEP)
        return max(ceil(rate * seconds / self.time - 0.1), 1)


def length_scale(rig: Rig) -> float:
    """Return the radius of the rig's foot over that of the foot in LAMMPS."""
    return sqrt(rig.robot.foot_area / pi) / recipe.FOOT_RADIUS
