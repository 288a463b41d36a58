"""The motor board's wire protocol, in both directions. `docs/protocol.md` gives every byte."""

import struct
import zlib
from enum import IntEnum, IntFlag
from typing import Any, NamedTuple

from cobs import cobs

from hop_model.board import Fault, Refusal, Spring, SpringCommand
from hop_model.rig import Rig
from hop_model.springs import landing_spring

DEVICE_ID = int.from_bytes(b"HOPB", "little")
PROTOCOL_VERSION = 1
MAX_FRAME = 128
"""The most bytes between two delimiters."""

SEQUENCE_BITS = 16
TIME_BITS = 32
COUNT_BITS = 32
COMMAND_BITS = 32
TIME_UNIT = 1e-6
"""Of `RawSample.time`, in s."""
HEAT_UNIT = 1e-4
"""Of `RawSample.heat`, as a share of the motor's limit."""


class Action(IntEnum):
    """What a `Request` asks for."""

    ARM = 1
    DISARM = 2
    RESET = 3
    TRIP = 4
    GO_LIMP = 5


class Flag(IntFlag):
    """The bits of `RawSample.flags`."""

    SATURATED = 1
    CONFIGURED = 2
    STOP_PRESSED = 4
    DRIVE_FAULT = 8


class Hello(NamedTuple):
    """Asks the board for its `Identity`."""

    protocol: int = PROTOCOL_VERSION


class Configure(NamedTuple):
    """The rig's constants in SI units. Answered by an `Ack`, and refused unless disabled.

    The leg is ``home_length`` long at ``home_count``, and ``leg_step`` longer for each count more.
    """

    number: int
    boot: int
    home_count: int
    home_length: float
    leg_step: float
    mid_stroke: float
    stroke: float
    force_limit: float
    force_constant: float
    friction: float
    current_lag: float
    continuous_force: float
    thermal_time: float
    safe_stiffness: float
    safe_damping: float

    @classmethod
    def of(cls, rig: Rig, boot: int, home_count: int, home_length: float) -> "Configure":
        """Return the configuration for ``rig``, with 0 for its number."""
        motor, safe = rig.motor, landing_spring(rig)
        return cls(
            0,
            boot,
            home_count % 2**COUNT_BITS,
            home_length,
            rig.board.leg_encoder_sign * rig.sensors.leg_encoder_step,
            rig.robot.leg_length,
            motor.stroke,
            motor.force_limit,
            motor.force_constant,
            motor.friction,
            motor.current_lag,
            motor.continuous_force,
            motor.thermal_time,
            safe.stiffness,
            safe.damping,
        )


class Request(NamedTuple):
    """Asks for an `Action`. The `Ack` repeats ``number``, which has 16 bits.

    ARM and RESET count only with the board's present ``boot`` and ``epoch``. The others
    always count. An emergency stop is a TRIP with `Fault.EMERGENCY_STOP`.
    """

    number: int
    action: int
    boot: int = 0
    epoch: int = 0
    fault: int = Fault.NONE


class Identity(NamedTuple):
    """The answer to `Hello`, also sent at start-up. Its layout is the same in every version."""

    device: int
    protocol: int
    firmware: int
    boot: int


class Ack(NamedTuple):
    """The answer to `Configure` or `Request`, with the board's state after it."""

    number: int
    refusal: int
    state: int
    fault: int
    epoch: int

    @property
    def reason(self) -> str:
        """Why the board refused, for the operator; empty if it did not."""
        try:
            refusal = Refusal(self.refusal)
            if refusal is Refusal.FAULT_LATCHED:
                return f"{refusal.text}: {Fault(self.fault).text}"
        except ValueError:
            return f"the motor board refused with code {self.refusal}, fault {self.fault}"
        return refusal.text


class RawSample(NamedTuple):
    """One tick of the board, sent from start-up on. Counts are unsigned, and wrap."""

    sequence: int
    time: int
    body_count: int
    leg_count: int
    gauges: tuple[int, ...]
    motor_force: float
    command: int
    switches: int
    state: int
    fault: int
    flags: int
    heat: int
    epoch: int


Frame = Hello | Configure | Request | SpringCommand | Identity | Ack | RawSample

_LAYOUTS: dict[Any, tuple[int, struct.Struct]] = {
    Hello: (0x01, struct.Struct("<H")),
    Configure: (0x02, struct.Struct("<HII12d")),
    Request: (0x03, struct.Struct("<HBIHB")),
    SpringCommand: (0x04, struct.Struct("<IB?6d")),
    Identity: (0x81, struct.Struct("<IHHI")),
    Ack: (0x82, struct.Struct("<HBBBH")),
    RawSample: (0x83, struct.Struct("<HIII6hfIBBBBHH")),
}
_KINDS = {code: (kind, layout) for kind, (code, layout) in _LAYOUTS.items()}
_CRC_SIZE = 4


def encode(frame: Frame) -> bytes:
    """Return the bytes to send, with a delimiter at each end."""
    code, layout = _LAYOUTS[type(frame)]
    body = bytes([code]) + layout.pack(*_flatten(frame))
    return b"\0" + bytes(cobs.encode(body + _crc(body))) + b"\0"


def difference(later: int, earlier: int, bits: int) -> int:
    """Return how far a counter of this many bits has moved, whichever way it has wrapped."""
    half = 1 << (bits - 1)
    return (later - earlier + half) % (2 * half) - half


class Parser:
    """Finds the frames in a stream that comes in pieces of any size."""

    def __init__(self) -> None:
        self._open = b""
        self._overlong = False
        self.damaged = 0
        """How many runs of bytes between delimiters were no frame of this version."""

    def feed(self, data: bytes) -> list[Frame]:
        """Return the good frames that ``data`` completes."""
        *closed, self._open = (self._open + data).split(b"\0")
        if closed and self._overlong:
            self._overlong = False
            del closed[0]
        found = [_decode(run) for run in closed if run]
        frames = [frame for frame in found if frame is not None]
        self.damaged += len(found) - len(frames)
        if len(self._open) > MAX_FRAME:
            self.damaged += not self._overlong
            self._open, self._overlong = b"", True
        return frames


def _crc(body: bytes) -> bytes:
    return zlib.crc32(body).to_bytes(_CRC_SIZE, "little")


def _flatten(frame: Frame) -> tuple[Any, ...]:
    if isinstance(frame, SpringCommand):
        armed = frame.next_spring
        head = frame.sequence % 2**COMMAND_BITS, frame.switches, armed is not None
        return *head, *frame.spring, *(armed or Spring(0.0, 0.0))
    if isinstance(frame, RawSample):
        return *frame[:4], *frame.gauges, *frame[5:]
    return frame


def _decode(run: bytes) -> Frame | None:
    try:
        whole = cobs.decode(run)
    except cobs.DecodeError:
        return None
    body = whole[:-_CRC_SIZE]
    if not body or body[0] not in _KINDS or whole[-_CRC_SIZE:] != _crc(body):
        return None
    kind, layout = _KINDS[body[0]]
    if len(body) != 1 + layout.size:
        return None
    values = layout.unpack_from(body, 1)
    if kind is SpringCommand:
        armed = Spring(*values[6:]) if values[2] else None
        return SpringCommand(values[0], values[1], Spring(*values[3:6]), armed)
    if kind is RawSample:
        values = (*values[:4], values[4:10], *values[10:])
    frame: Frame = kind(*values)
    return frame
