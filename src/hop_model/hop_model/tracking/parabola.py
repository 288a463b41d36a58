"""Speed and acceleration from a run of encoder readings."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hop_model.board import PERIOD


class Parabola(NamedTuple):
    """Uniformly accelerated motion at one instant: m, m/s and m/s²."""

    position: float
    speed: float
    acceleration: float

    def speed_squared_at(self, position: float) -> float:
        """Return the square of the speed on passing ``position``."""
        return self.speed**2 + 2 * self.acceleration * (position - self.position)


def fit_parabola(ticks: NDArray[np.float64], positions: NDArray[np.float64]) -> Parabola:
    """Return the parabola through three or more readings, at the last of them."""
    times = (ticks - ticks[-1]) * PERIOD
    powers = np.array([np.ones_like(times), times, 0.5 * times * times])
    position, speed, acceleration = np.linalg.solve(powers @ powers.T, powers @ positions)
    return Parabola(float(position), float(speed), float(acceleration))
