"""The simulated bed of grains, and the craters in it."""

from math import dist, pi, sqrt

from hop_model.rig import RigFile
from hop_sim.ground import Ground
from hop_sim.terrain import Spot, Terrain


class Bed:
    """Remembers how deep the foot has been at each spot, if the rig's bed keeps its craters."""

    def __init__(self, rig: RigFile) -> None:
        self._terrain = Terrain(rig)
        self._keeps_craters = rig.bed.keeps_craters
        self._foot_radius = sqrt(rig.robot.foot_area / pi)
        self._fluidizings = 0
        self.surface = 0.0
        """Mean height of the undisturbed grains, in m."""
        self.craters: dict[Spot, float] = {}
        """The height of each crater's bottom, in m."""

    @property
    def highest_surface(self) -> float:
        """That of any spot, in m."""
        return self.surface + self._terrain.relief

    def ground(self, spot: Spot, hop: int) -> Ground:
        """Return what a foot centred on this spot meets in this hop, with any crater there."""
        ground = self._terrain.ground(spot, hop, self.surface, self._fluidizings)
        under = (z for at, z in self.craters.items() if dist(at, spot) < self._foot_radius)
        ground.floor = min(under, default=ground.floor)
        return ground

    def floor(self, spot: Spot) -> float:
        """Return the height at which a foot centred on this spot meets the grains, in m."""
        return self.ground(spot, 1).floor

    def dent(self, spot: Spot, floor: float) -> None:
        """Note that the foot has been this low, in m."""
        if self._keeps_craters and floor < self.floor(spot):
            self.craters[spot] = floor

    def fluidize(self, surface: float) -> None:
        """Fill every crater, draw each spot anew, and leave the grains at this height in m."""
        self.craters.clear()
        self.surface = surface
        self._fluidizings += 1
