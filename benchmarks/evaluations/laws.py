"""Ground laws that are not the model's. At 17 mm each bears about what the model's would."""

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


ALL = (Power07, Power085, Power115, Power13)
