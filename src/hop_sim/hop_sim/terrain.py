"""How the simulated ground's stiffness and height differ from place to place."""

from math import exp, prod
from random import Random

from hop_model.rig import RigFile
from hop_model.simulation_settings import SOFTEST_GROUND, STIFFEST_GROUND

Spot = tuple[float, float]

_LARGEST_EXPONENT = 100.0  # far past the stiffest ground, and short of an overflow


class Terrain:
    """The undisturbed ground that a hop, counted from 1, meets at a spot of the bed.

    On a bed that keeps no craters the robot hops on the spot. The ground then passes under it
    like a treadmill's belt, by one stride along x in each hop.
    """

    def __init__(self, rig: RigFile) -> None:
        self._truth = rig.simulation
        self._spacing = rig.bed.spot_spacing
        self._treadmill = not rig.bed.keeps_craters
        self.relief = self._truth.uneven.height if self._truth.uneven.enabled else 0.0
        """The most by which the surface is above or below its mean, in m."""

    def stiffness(self, spot: Spot, hop: int) -> float:
        """Return that of the bulk, in N/m."""
        truth, (x, y) = self._truth, spot
        if self._treadmill:
            x = round(x + truth.stride * (hop - 1), 9)  # so that an edge is met at the hop meant
        stiffness = truth.ground_stiffness[min(hop, len(truth.ground_stiffness)) - 1]
        stiffness *= prod(patch.ratio for patch in truth.patches if patch.covers(x, y))
        stiffness *= exp(min(truth.gradient_x * x + truth.gradient_y * y, _LARGEST_EXPONENT))
        return max(SOFTEST_GROUND, min(stiffness, STIFFEST_GROUND))

    def height(self, spot: Spot, hop: int) -> float:
        """Return the surface's height above its mean, in m. It is level round each spot."""
        if not self.relief:
            return 0.0
        column, row = (round(along / self._spacing) for along in spot)
        place = f"{self._truth.seed} {column} {row} {hop if self._treadmill else 0}"
        return Random(place).uniform(-self.relief, self.relief)
