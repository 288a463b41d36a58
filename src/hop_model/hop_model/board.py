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
    HEAT = 4
    DRIVE = 5
    BAD_COMMAND = 6
    LINK_LOST = 7
    BOARD_RESET = 8
    WRONG_DEVICE = 9
    WRONG_VERSION = 10
    STUCK_SENSOR = 11
    DRIFTING_SENSOR = 12
    ENCODER = 13

    @property
    def text(self) -> str:
        """The cause, for the operator."""
        return _FAULT_TEXTS[self]


_FAULT_TEXTS = {
    Fault.NONE: "no fault",
    Fault.WATCHDOG: "no valid command reached the motor board for 100 ms",
    Fault.STROKE: "the leg came near the end of its stroke",
    Fault.EMERGENCY_STOP: "the emergency stop was pressed",
    Fault.HEAT: "the motor came near its heat limit",
    Fault.DRIVE: "the motor's drive reported a fault",
    Fault.BAD_COMMAND: "for 100 ms, the only commands were not finite or were out of range",
    Fault.LINK_LOST: "the link to the motor board was lost",
    Fault.BOARD_RESET: "the motor board restarted",
    Fault.WRONG_DEVICE: "the device on the port is not a Hopstack motor board",
    Fault.WRONG_VERSION: "the motor board speaks another version of the protocol",
    Fault.STUCK_SENSOR: "the force sensor is stuck",
    Fault.DRIFTING_SENSOR: "the force sensor's zero is drifting",
    Fault.ENCODER: "an encoder's reading is impossible",
}


class Refusal(IntEnum):
    """Why the board did not do as it was asked."""

    NONE = 0
    FAULT_LATCHED = 1
    NO_COMMANDS = 2
    LANDING = 3
    CAUSE_PERSISTS = 4
    NOT_CONFIGURED = 5
    STALE = 6
    MOTOR_ON = 7
    BAD_VALUE = 8

    @property
    def text(self) -> str:
        """The reason, for the operator. Empty if the request was carried out."""
        return _REFUSAL_TEXTS[self]


_REFUSAL_TEXTS = {
    Refusal.NONE: "",
    Refusal.FAULT_LATCHED: "a fault is latched",
    Refusal.NO_COMMANDS: "no controller is sending commands",
    Refusal.LANDING: "the safe state is still landing the robot",
    Refusal.CAUSE_PERSISTS: "the stop is still pressed, the drive still faulty or the motor hot",
    Refusal.NOT_CONFIGURED: "the motor board has not been configured",
    Refusal.STALE: "the motor board's state changed while the request was on its way",
    Refusal.MOTOR_ON: "the motor must be disabled first",
    Refusal.BAD_VALUE: "a value is out of the motor board's range",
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
