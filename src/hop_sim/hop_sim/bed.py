"""The simulated bed of grains, and the craters in it."""

from math import dist, pi, sqrt

from hop_model.rig import Rig
from hop_sim.terrain import Spot


class Bed:
    """Remembers how deep the foot has been at each spot, if the rig's bed keeps its craters."""

    def __init__(self, rig: Rig) -> None:
        self._keeps_craters = rig.bed.keeps_craters
        self._foot_radius = sqrt(rig.robot.foot_area / pi)
        self.surface = 0.0
        """Mean height of the undisturbed grains, in m."""
        self.craters: dict[Spot, float] = {}
        """The height of each crater's bottom, in m."""

    def floor(self, spot: Spot, rise: float = 0.0) -> float:
        """Return the height at which a foot centred on this spot meets the grains, in m.

        Undisturbed, they lie ``rise`` above the mean there.
        """
        under = (z for at, z in self.craters.items() if dist(at, spot) < self._foot_radius)
        return min(under, default=self.surface + rise)

    def dent(self, spot: Spot, floor: float, rise: float = 0.0) -> None:
        """Note that the foot has been this low, in m."""
        if self._keeps_craters and floor < self.floor(spot, rise):
            self.craters[spot] = floor
