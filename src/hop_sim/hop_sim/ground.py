"""The simulated ground under the foot."""

from dataclasses import dataclass


@dataclass
class Ground:
    """One spot of ground that yields and never springs back. N/m and m."""

    stiffness: float
    surface: float = 0.0
    floor: float = 0.0
    """Height of the crater's bottom; the surface's while undisturbed."""

    def bearing(self, height: float) -> float:
        """Return the force on a foot that sinks through this height, in N."""
        return self.stiffness * max(self.surface - height, 0.0)
