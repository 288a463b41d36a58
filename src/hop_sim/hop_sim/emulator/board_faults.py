"""What can be made to go wrong with the emulated motor board, and for how long."""

from enum import Enum
from math import inf
from random import Random

from hop_driver import wire
from hop_model.board import PERIOD
from hop_model.errors import InputError

LONGEST = 1e6
"""The largest value of a fault."""

_BRIEF_TIME = 1.0  # s
_DAMAGED_SHARE = 0.05  # of the frames, each way, for each fault of the line
_OTHER_DEVICE = int.from_bytes(b"PUMP", "little")


class BoardFault(Enum):
    """`docs/firmware.md` describes each."""

    UNPLUG = "unplug"
    SILENCE = "silence"
    GARBAGE = "garbage"
    HALF_FRAMES = "half_frames"
    FLIPPED_BITS = "flipped_bits"
    BOARD_RESET = "board_reset"
    WRONG_DEVICE = "wrong_device"
    WRONG_VERSION = "wrong_version"
    STUCK_SENSOR = "stuck_sensor"
    DRIFTING_SENSOR = "drifting_sensor"
    STOP_BUTTON = "stop_button"
    DRIVE_FAULT = "drive_fault"
    BODY_REVERSED = "body_reversed"
    LEG_REVERSED = "leg_reversed"
    LEG_FROZEN = "leg_frozen"
    CLEAR = "clear"

    @classmethod
    def named(cls, name: str, value: float) -> "BoardFault":
        """Return the fault of this name, if ``value`` suits it."""
        names = [fault.value for fault in cls]
        if name not in names:
            raise InputError(f"the motor board has no fault {name[:40]!r}: try {', '.join(names)}")
        if not 0 <= value <= LONGEST:
            raise InputError(f"the value of {name} must be from 0 to {LONGEST:g}, not {value:g}")
        return cls(name)

    @property
    def brief(self) -> bool:
        """Whether it passes by itself, unless it is given a time."""
        return self in (BoardFault.UNPLUG, BoardFault.STOP_BUTTON, BoardFault.DRIVE_FAULT)


class Faults:
    """The faults that are on, by the board's clock, and what they do to the bytes on the line."""

    def __init__(self, seed: int) -> None:
        self._random = Random(seed)
        self.ticks_left: dict[BoardFault, float] = {}

    def __contains__(self, fault: BoardFault) -> bool:
        return bool(self.ticks_left) and fault in self.ticks_left

    def begin(self, fault: BoardFault, seconds: float) -> None:
        """Turn ``fault`` on. With 0 seconds, a brief one lasts a second and the others stay."""
        seconds = seconds or (_BRIEF_TIME if fault.brief else 0.0)
        self.ticks_left[fault] = max(round(seconds / PERIOD), 1) if seconds else inf

    def tick(self) -> None:
        """Count one period off each."""
        if self.ticks_left:
            self.ticks_left = {f: left - 1 for f, left in self.ticks_left.items() if left > 1}

    def disguise(self, sent: bytes) -> bytes:
        """Return the board's frames, with the identity of the device that it is to pass for."""
        if BoardFault.WRONG_DEVICE in self:
            changes = {"device": _OTHER_DEVICE}
        elif BoardFault.WRONG_VERSION in self:
            changes = {"protocol": wire.PROTOCOL_VERSION + 1}
        else:
            return sent
        return b"".join(
            wire.encode(frame._replace(**changes) if isinstance(frame, wire.Identity) else frame)
            for frame in wire.Parser().feed(sent)
        )

    def damage(self, data: bytes) -> bytes:
        """Return what arrives of the bytes of one tick or one read."""
        if not self.ticks_left or not data:
            return data
        if BoardFault.SILENCE in self or BoardFault.UNPLUG in self:
            return b""
        random = self._random
        if self._strikes(BoardFault.FLIPPED_BITS):
            flipped = int.from_bytes(data, "little") ^ 1 << random.randrange(8 * len(data))
            data = flipped.to_bytes(len(data), "little")
        if self._strikes(BoardFault.HALF_FRAMES):
            half = len(data) // 2
            data = random.choice((data[:half], data[half:]))
        if self._strikes(BoardFault.GARBAGE):
            place = random.choice((0, random.randint(0, len(data))))
            data = data[:place] + random.randbytes(random.randint(1, 200)) + data[place:]
        return data

    def _strikes(self, fault: BoardFault) -> bool:
        return fault in self and self._random.random() < _DAMAGED_SHARE
