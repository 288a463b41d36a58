"""Keeps a drop from taking the motor to its heat limit, where the board would fault."""

from collections.abc import Callable
from math import exp
from typing import Protocol

from hop_model.errors import RigError
from hop_model.rig import Motor

_TOO_HOT = 0.9  # of the heat limit; the board faults at 0.95
_HARD_WORK = 0.5  # s at the force limit, which is more than any drop and its landing take
_LEAST_WARM = 0.2  # of the heat limit
_COOLED = 0.75  # of the heat at which the wait begins
_PATIENCE = 5.0  # thermal time constants
_LOOK_EVERY = 0.2  # s


class _Reading(Protocol):
    @property
    def time(self) -> float: ...
    @property
    def heat(self) -> float: ...


class Thermometer(Protocol):
    """What cooling needs of the robot."""

    def sample(self) -> _Reading:
        """Return a sample from now."""

    def pause(self, seconds: float) -> None:
        """Let this much time pass."""


class Cooling:
    """Reads the heat only when the drops since the last reading could have made it too high."""

    def __init__(self, motor: Motor, robot: Thermometer, tell: Callable[[str], None]) -> None:
        self._robot = robot
        self._tell = tell
        self._patience = _PATIENCE * motor.thermal_time
        warming = 1 - exp(-_HARD_WORK / motor.thermal_time)
        self._per_drop = (motor.force_limit / motor.continuous_force) ** 2 * warming
        self._warm = max(_TOO_HOT - self._per_drop, _LEAST_WARM)
        self._at_most = 1.0

    def before_drop(self) -> None:
        """Return once the motor is cool enough for one more drop. The robot should hang."""
        if self._at_most > self._warm:
            reading = self._robot.sample()
            self._at_most = self._cool(reading) if reading.heat > self._warm else reading.heat
        self._at_most += self._per_drop

    def _cool(self, reading: _Reading) -> float:
        self._tell(f"The motor is at {reading.heat:.0%} of its heat limit: letting it cool.")
        deadline = reading.time + self._patience
        while reading.heat > _COOLED * self._warm:
            if reading.time > deadline:
                raise RigError(
                    f"the motor does not cool: after {self._patience:g} s it is still at "
                    f"{reading.heat:.0%} of its heat limit"
                )
            self._robot.pause(_LOOK_EVERY)
            reading = self._robot.sample()
        return reading.heat
