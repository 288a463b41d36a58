"""Ground laws that are not the model's. At 17 mm each bears about what the model's would."""

from math import exp, sin, sqrt, tanh

from hop_model import Rig

DEPTH = 0.017  # m, about where the default rig switches


class Law:
    """A force in N against the depth in m and the speed in m/s, both downward."""

    def __init__(self, rig: Rig, stiffness: float, seed: int) -> None:
        self.rig, self.force, self.seed = rig, stiffness * DEPTH, seed

    def bearing(self, depth: float, speed: float) -> float:
        """Return the force at which the ground yields."""
        return self.force * self.shape(max(depth, 0.0) / DEPTH, speed)

    def shape(self, depth: float, speed: float) -> float:
        """Return that force in units of the law's, at a depth in units of `DEPTH`."""
        raise NotImplementedError


class Power07(Law):
    """Softens with depth."""

    exponent = 0.7

    def shape(self, depth: float, speed: float) -> float:
        """Depth to a power."""
        return float(depth**self.exponent)


class Power085(Power07):
    """Softens a little."""

    exponent = 0.85


class Power115(Power07):
    """Stiffens a little."""

    exponent = 1.15


class Power13(Power07):
    """Stiffens with depth."""

    exponent = 1.3


class Cohesive(Law):
    """Damp sand: it bears a quarter of its force from the very surface."""

    def shape(self, depth: float, speed: float) -> float:
        """A step, then a line."""
        return 0.25 + 0.75 * depth


class Viscous(Law):
    """Mud, whose resistance grows with the speed."""

    def shape(self, depth: float, speed: float) -> float:
        """A line, half as steep again at 1 m/s."""
        return depth * (1 + 0.5 * speed)


class RateWeakening(Law):
    """Grains that flow more easily once they move."""

    def shape(self, depth: float, speed: float) -> float:
        """A line that is a fifth lower at speed."""
        return depth * (0.8 + 0.2 * exp(-speed / 0.1))


class Saturating(Law):
    """Ground that shears, so that its force levels off."""

    def shape(self, depth: float, speed: float) -> float:
        """Towards twice the force at 17 mm."""
        return 2 * tanh(0.55 * depth)


class ShallowBed(Law):
    """A hard floor some 3 cm down."""

    def shape(self, depth: float, speed: float) -> float:
        """A line, and then an exponential."""
        return 0.85 * depth + 0.15 * (exp(2.5 * min(depth, 4.0)) - 1) / (exp(2.5) - 1)


class LooseTop(Law):
    """Freshly raked: the top 6 mm bear little."""

    def shape(self, depth: float, speed: float) -> float:
        """Two lines."""
        return 0.4 * depth + 0.6 * max(depth - 0.35, 0.0) / 0.65


class BuriedCrust(Law):
    """A packed layer 9 mm down."""

    def shape(self, depth: float, speed: float) -> float:
        """A line with a bump."""
        return depth + 0.4 * exp(-(((depth - 0.55) / 0.12) ** 2))


class StickSlip(Law):
    """Force chains that build up and collapse every 3 mm, differently at each spot."""

    def shape(self, depth: float, speed: float) -> float:
        """A line with a saw's teeth."""
        return depth * (1 + 0.12 * ((depth * DEPTH / 0.003 + sin(self.seed)) % 1 - 0.5))


class RootAndDrag(Law):
    """A rounded law with inertial drag."""

    def shape(self, depth: float, speed: float) -> float:
        """Half a square root, half a line, and the square of the speed."""
        return 0.5 * sqrt(depth) + 0.5 * depth + 0.15 * speed**2


ALL = (
    *(Power07, Power085, Power115, Power13),
    *(Cohesive, Viscous, RateWeakening, Saturating, ShallowBed),
    *(LooseTop, BuriedCrust, StickSlip, RootAndDrag),
)
