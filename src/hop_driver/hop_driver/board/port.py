"""The motor board's serial port."""

import errno
import os
import select
import termios
from contextlib import suppress

import serial

from hop_model.errors import RigError

_FAILURES = (OSError, termios.error)  # pyserial's own exceptions are OSErrors
_CHUNK = 4096  # bytes
_TAKEN = "is in use: end the run or the program that has it, and keep ModemManager off it"
_CAUSES = {
    errno.ENOENT: "does not exist: plug the board in, and check hardware.board_port",
    errno.EACCES: "may not be opened by this user: join the group dialout, and log in again",
    errno.EBUSY: _TAKEN,
    errno.EAGAIN: _TAKEN,
}


class Port:
    """An open port. Only `wait` blocks. A failure is a `RigError` with the cause and the fix."""

    def __init__(self, path: str, baud: int) -> None:
        self._name = f"the motor board's port {path}"
        try:
            self._serial = serial.Serial(path, baud, timeout=0, exclusive=True)
        except (*_FAILURES, ValueError) as error:
            otherwise = f"is no serial port that runs at {baud} baud: check hardware.board_port"
            cause = _CAUSES.get(getattr(error, "errno", None) or 0, otherwise)
            raise RigError(f"{self._name} {cause}") from error
        # pyserial's read and write cost a select each, and its write spins on a full buffer.
        self._file = self._serial.fileno()
        self._poll = select.poll()
        self._poll.register(self._file, select.POLLIN)
        self.low_latency = False
        """Whether the adapter took the request to pass each byte on at once."""
        with suppress(*_FAILURES, ValueError, NotImplementedError):
            self._serial.set_low_latency_mode(True)
            self.low_latency = True

    def wait(self, timeout: float) -> bool:
        """Wait for bytes or an unplug, for at most ``timeout`` s. Return whether either came."""
        return bool(self._poll.poll(1e3 * timeout))

    def read(self) -> bytes:
        """Return what has arrived, which may be nothing."""
        if not self.wait(0):
            return b""
        try:
            if data := os.read(self._file, _CHUNK):
                return data
        except BlockingIOError:
            return b""
        except OSError:
            pass
        raise RigError(f"{self._name} was lost: check its cable and its power")

    def write(self, data: bytes) -> None:
        """Send what fits. The CRC exposes a frame cut short, and `read` reports an unplug."""
        with suppress(OSError):
            os.write(self._file, data)

    def close(self) -> None:
        """Let go of the port, also after an unplug."""
        with suppress(*_FAILURES):
            self._serial.close()
