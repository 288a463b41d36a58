"""How the ground's force wanders about its law with depth."""

from math import sin, sqrt, tau
from random import Random

_WAVES = 12
_SHORTEST, _LONGEST = 0.002, 0.010  # m, of their lengths
_LEAST = 0.05  # of the force, so that no trough is a hole


class Ripple:
    """A smooth random factor about 1, whose rms is ``share``: a sum of waves drawn by ``seed``."""

    def __init__(self, share: float, seed: int) -> None:
        random = Random(f"ripple {seed}")
        band = (_LONGEST - _SHORTEST) / _WAVES
        self._amplitude = share * sqrt(2 / _WAVES)
        self._waves = [
            (tau / (_SHORTEST + (wave + random.random()) * band), random.uniform(0, tau))
            for wave in range(_WAVES)
        ]

    def __call__(self, depth: float) -> float:
        """Return the factor at this depth, in m."""
        waves = sum(sin(rate * depth + phase) for rate, phase in self._waves)
        return max(1 + self._amplitude * waves, _LEAST)
