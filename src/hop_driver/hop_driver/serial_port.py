"""Opens a serial port for one program alone, or says why not and what to do about it."""

import errno
import termios
from contextlib import suppress

import serial

from hop_model.errors import RigError

FAILURES = (OSError, termios.error)
"""What any call on a port may raise after an unplug. pyserial's own exceptions are OSErrors."""

_TAKEN = "is in use: end the run or the program that has it, and keep ModemManager off it"


def open_port(path: str, baud: int, name: str, key: str) -> serial.Serial:
    """Return the port, which never blocks on a read. ``key`` is its setting in the rig file."""
    try:
        return serial.Serial(path, baud, timeout=0, exclusive=True)
    except (*FAILURES, ValueError) as error:
        cause = {
            errno.ENOENT: f"does not exist: plug it in, and check {key}",
            errno.EACCES: "is closed to this user: join the group dialout, and log in again",
            errno.EBUSY: _TAKEN,
            errno.EAGAIN: _TAKEN,
        }.get(
            getattr(error, "errno", None) or 0,
            f"is no serial port that runs at {baud} baud: check {key}",
        )
        raise RigError(f"{name} {cause}") from error


def ask_for_low_latency(port: serial.Serial) -> bool:
    """Have the adapter pass each byte on at once. Return whether it can."""
    with suppress(*FAILURES, ValueError, NotImplementedError):
        port.set_low_latency_mode(True)
        return True
    return False
