"""A serial port that carries lines of text, and never blocks."""

import os
from contextlib import suppress

from hop_driver.serial_port import FAILURES, ask_for_low_latency, open_port
from hop_model.errors import RigError

_CHUNK = 4096  # bytes
_LONGEST_LINE = 256  # bytes; anything longer is not GRBL's
_PRINTABLE = bytes(byte if 32 <= byte < 127 else ord("?") for byte in range(256))


class LinePort:
    """An open port. Every failure is a `RigError` that names the cause and the fix."""

    def __init__(self, path: str, baud: int) -> None:
        self._path = path
        self._unfinished = b""
        if not path:
            raise RigError("the gantry has no port: set gantry.port in the rig file")
        self._serial = open_port(path, baud, f"the gantry's port {path}", "gantry.port")
        ask_for_low_latency(self._serial)

    def read_lines(self) -> list[str]:
        """Return the whole lines that have arrived, with unprintable bytes replaced."""
        try:
            data = self._serial.read(_CHUNK)
        except FAILURES as error:
            raise self._lost() from error
        *lines, rest = (self._unfinished + data).replace(b"\r", b"\n").split(b"\n")
        self._unfinished = rest[-_LONGEST_LINE:]
        return [line[-_LONGEST_LINE:].translate(_PRINTABLE).decode() for line in lines if line]

    def write(self, data: bytes) -> None:
        """Send ``data`` whole."""
        try:
            # pyserial's own write waits or spins when the device has stopped reading.
            written = os.write(self._serial.fileno(), data)
        except FAILURES as error:
            raise self._lost() from error
        if written < len(data):
            raise self._lost()

    def close(self) -> None:
        """Let go of the port, also after an unplug."""
        with suppress(*FAILURES):
            self._serial.close()

    def _lost(self) -> RigError:
        return RigError(f"the gantry's port {self._path} was lost: check its cable and its power")
