"""What goes to the motor board and what comes back, in SI units.

The fields are those of the messages of the same names in `hop_msgs`, which document them.
"""

from enum import IntEnum
from operator import attrgetter
from typing import Any, NamedTuple

PERIOD = 1e-3
"""Time between two ticks of the board, in s."""

BATCH = 4
"""Samples in one message."""


class BoardState(IntEnum):
    """What the motor is doing."""

    DISABLED = 0
    ACTIVE = 1
    SAFE = 2


class Fault(IntEnum):
    """Why the board went to its safe state. It stays there until it is reset."""

    NONE = 0
    WATCHDOG = 1
    STROKE = 2
    EMERGENCY_STOP = 3

    @property
    def text(self) -> str:
        """The cause, for the operator."""
        return _FAULT_TEXTS[self]


_FAULT_TEXTS = {
    Fault.NONE: "no fault",
    Fault.WATCHDOG: "no valid command reached the motor board for 100 ms",
    Fault.STROKE: "the leg came near the end of its stroke",
    Fault.EMERGENCY_STOP: "the emergency stop was pressed",
}


class Spring(NamedTuple):
    """A virtual spring: N/m, m and N s/m."""

    stiffness: float
    rest_length: float
    damping: float = 0.0

    def force(self, length: float) -> float:
        """Return the force at rest at this length, in N."""
        return self.stiffness * (self.rest_length - length)

    def energy(self, length: float) -> float:
        """Return the energy stored at this length, in J."""
        return 0.5 * self.stiffness * (self.rest_length - length) ** 2


class SpringCommand(NamedTuple):
    """The spring to apply now and, if armed, the one to take up at the switch."""

    sequence: int
    switches: int
    spring: Spring
    next_spring: Spring | None = None

    @classmethod
    def like(cls, message: Any) -> "SpringCommand":
        """Return the command in a `SpringCommand` message."""
        now, armed = (
            Spring(spring.stiffness, spring.rest_length, spring.damping)
            for spring in (message.spring, message.next_spring)
        )
        return cls(message.sequence, message.switches, now, armed if message.armed else None)


class Sample(NamedTuple):
    """One tick of the board."""

    sequence: int
    time: float
    body_height: float
    leg_length: float
    motor_force: float
    force_x: float
    force_y: float
    force_z: float
    torque_x: float
    torque_y: float
    torque_z: float
    command: int
    switches: int
    state: int
    fault: int
    heat: float
    saturated: bool

    @classmethod
    def like(cls, other: Any) -> "Sample":
        """Return the sample with the fields of ``other``, such as a message."""
        return cls._make(_sample_fields(other))


_sample_fields = attrgetter(*Sample._fields)
