"""The simulated ground under the foot."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Ground:
    """One spot of ground. By default it yields along a line and never springs back. N/m and m."""

    stiffness: float
    surface: float = 0.0
    floor: float = 0.0
    """The lowest that the foot has been here; while undisturbed, where the force sets in."""
    layer_depth: float = 0.0
    """Of the surface layer."""
    layer_ratio: float = 1.0
    """The surface layer's stiffness over that of the bulk below it."""
    drag: float = 0.0
    """Force over the square of the sinking speed, in kg/m."""
    added_mass: float = 0.0
    """The most that builds up under the foot, in kg."""
    added_mass_depth: float = 1.0
    """At which all of it has."""
    rebound: float = 0.0
    """The share of its depth that the foot rises as the load goes."""
    toe: float = 0.0
    """How far above the surface the force sets in. It joins the law as far below it."""
    law: Callable[[float, float], float] | None = None
    """In place of the line: the force in N at a depth and a sinking speed."""
    ripple: Callable[[float], float] | None = None
    """A factor on the force at each depth."""
    seed: int = 0
    """The same for as long as the spot is, and another for each fresh one."""

    @property
    def contact_height(self) -> float:
        """Where a foot that comes down meets the ground, in m."""
        return self.floor + self.rebound * self.depth(self.floor)

    def depth(self, height: float) -> float:
        """Return the depth that counts at this height, in m. A toe rounds its corner at 0."""
        depth = self.surface - height
        if depth >= self.toe:
            return depth
        return (depth + self.toe) ** 2 / (4 * self.toe) if depth > -self.toe else 0.0

    def bearing(self, height: float, speed: float = 0.0) -> float:
        """Return the force in N on a foot that sinks through this height at this speed in m/s."""
        depth = self.depth(height)
        # The layer's extra stiffness counts as extra depth, so that it lies on any law.
        layered = depth + (self.layer_ratio - 1) * min(depth, self.layer_depth)
        force = self.stiffness * layered if self.law is None else self.law(layered, speed)
        return force if self.ripple is None else force * self.ripple(self.surface - height)

    def inertia(self, height: float) -> tuple[float, float]:
        """Return the mass in kg that sinks with a foot at this height, and the drag in kg/m.

        Grains that join the mass must be brought up to the foot's speed, which adds to the drag.
        """
        share = max(self.surface - height, 0.0) / self.added_mass_depth
        if share >= 1:
            return self.added_mass, self.drag
        drag = self.drag + self.added_mass / self.added_mass_depth
        if self.toe:  # both set in across the toe, as the stiffness does
            drag *= max(0.0, min(0.5 + 0.5 * (self.surface - height) / self.toe, 1.0))
        return share * self.added_mass, drag
