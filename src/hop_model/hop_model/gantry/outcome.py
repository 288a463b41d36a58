"""How a procedure of the gantry ends."""

from dataclasses import dataclass
from enum import IntEnum

from hop_model.errors import RigError


class Code(IntEnum):
    """The constants of the `Outcome` message, which documents them."""

    DONE = 0
    CANCELLED = 1
    BUSY = 2
    NOT_ARMED = 3
    NOT_HOMED = 4
    EMERGENCY_STOP = 5
    OUT_OF_BOUNDS = 6
    FOOT_IN_BED = 7
    MOVING = 8
    NO_GRIP = 9
    NO_SURFACE = 10
    NO_SAMPLES = 11
    DEVICE_FAULT = 12


@dataclass(frozen=True)
class Outcome:
    """A code, and a sentence for the operator."""

    code: Code
    text: str


class InterlockError(RigError):
    """Refuses a procedure, or breaks it off."""

    def __init__(self, code: Code, text: str) -> None:
        super().__init__(text)
        self.outcome = Outcome(code, text)
