"""The linear motor and its drive, with their flaws."""

from math import exp

from hop_model.board import PERIOD
from hop_model.simulation_settings import SimulatedMotor


class Motor:
    """Turns the commanded current into a force, through a current loop that lags."""

    def __init__(self, truth: SimulatedMotor) -> None:
        self._force_constant = truth.force_constant
        lag = truth.current_lag
        self._left = exp(-PERIOD / lag) if lag else 0.0  # of a step, after one period
        self._left_on_average = lag / PERIOD * (1 - self._left)
        self._current = 0.0

    def drive(self, current: float) -> tuple[float, float]:
        """Command a current in A for one period. Return the mean and the final force, in N."""
        gap = self._current - current
        self._current = current + self._left * gap
        mean = current + self._left_on_average * gap
        return self._force_constant * mean, self._force_constant * self._current
