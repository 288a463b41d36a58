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

    def bearing(self, height: float) -> float:
        """Return the force on a foot that sinks through this height, in N."""
        depth = max(self.surface - height, 0.0)
        return self.stiffness * (depth + (self.layer_ratio - 1) * min(depth, self.layer_depth))
