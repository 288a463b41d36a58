"""A serial port that carries lines of text, and never blocks."""

import errno
import os
import termios
from contextlib import suppress

import serial

from hop_model.errors import RigError

_FAILURES = (OSError, termios.error)  # pyserial's own exceptions are OSErrors
_CHUNK = 4096  # bytes
_LONGEST_LINE = 256  # bytes; anything longer is not GRBL's
_PRINTABLE = bytes(byte if 32 <= byte < 127 else ord("?") for byte in range(256))
_IN_USE = "another program is using it: close that, and keep ModemManager off the port"
_FIXES = {
    errno.ENOENT: "it does not exist: plug the gantry in, and check gantry.port in the rig file",
    errno.EACCES: "permission denied: join the group dialout, and log in again",
    errno.EBUSY: _IN_USE,
    errno.EAGAIN: _IN_USE,
}


class LinePort:
    """An open port. Every failure is a `RigError` that names the cause and the fix."""

    def __init__(self, path: str, baud: int) -> None:
        self._path = path
        self._unfinished = b""
        if not path:
            raise RigError("the gantry has no port: set gantry.port in the rig file")
        try:
            self._serial = serial.Serial(path, baud, timeout=0, exclusive=True)
        except (*_FAILURES, ValueError) as error:
            fix = _FIXES.get(
                getattr(error, "errno", None) or 0,
                f"it is no serial port that runs at {baud} baud: check gantry.port in the rig file",
            )
            raise RigError(f"cannot open the gantry's port {path}, as {fix}") from error
        with suppress(*_FAILURES, ValueError, NotImplementedError):  # few adapters have it
            self._serial.set_low_latency_mode(True)

    def read_lines(self) -> list[str]:
        """Return the whole lines that have arrived, with unprintable bytes replaced."""
        try:
            data = self._serial.read(_CHUNK)
        except _FAILURES as error:
            raise self._lost() from error
        *lines, rest = (self._unfinished + data).replace(b"\r", b"\n").split(b"\n")
        self._unfinished = rest[-_LONGEST_LINE:]
        return [line[-_LONGEST_LINE:].translate(_PRINTABLE).decode() for line in lines if line]

    def write(self, data: bytes) -> None:
        """Send ``data`` whole."""
        try:
            # pyserial's own write waits or spins when the device has stopped reading.
            written = os.write(self._serial.fileno(), data)
        except _FAILURES as error:
            raise self._lost() from error
        if written < len(data):
            raise self._lost()

    def close(self) -> None:
        """Let go of the port, also after an unplug."""
        with suppress(*_FAILURES):
            self._serial.close()

    def _lost(self) -> RigError:
        return RigError(f"the gantry's port {self._path} was lost: check its cable and its power")
