"""The simulated ground under the foot."""

from dataclasses import dataclass


@dataclass
class Ground:
    """One spot of ground that yields and never springs back. N/m and m."""

    stiffness: float
    surface: float = 0.0
    floor: float = 0.0
    """Height of the crater's bottom; the surface's while undisturbed."""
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

    def bearing(self, height: float) -> float:
        """Return the force on a foot that sinks through this height, in N."""
        depth = max(self.surface - height, 0.0)
        return self.stiffness * (depth + (self.layer_ratio - 1) * min(depth, self.layer_depth))

    def inertia(self, height: float) -> tuple[float, float]:
        """Return the mass in kg that sinks with a foot at this height, and the drag in kg/m.

        Grains that join the mass must be brought up to the foot's speed, which adds to the drag.
        """
        share = max(self.surface - height, 0.0) / self.added_mass_depth
        if share >= 1:
            return self.added_mass, self.drag
        return share * self.added_mass, self.drag + self.added_mass / self.added_mass_depth
