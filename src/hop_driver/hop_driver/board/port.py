"""The motor board's serial port."""

import os
import select
from contextlib import suppress

from hop_driver.serial_port import FAILURES, ask_for_low_latency, open_port
from hop_model.errors import RigError

_CHUNK = 4096  # bytes


class Port:
    """An open port. Only `wait` blocks. A failure is a `RigError` with the cause and the fix."""

    def __init__(self, path: str, baud: int) -> None:
        self._name = f"the motor board's port {path}"
        self._serial = open_port(path, baud, self._name, "board.port")
        # pyserial's read and write cost a select each, and its write spins on a full buffer.
        self._file = self._serial.fileno()
        self._poll = select.poll()
        self._poll.register(self._file, select.POLLIN)
        self.low_latency = ask_for_low_latency(self._serial)
        """Whether the adapter took the request to pass each byte on at once."""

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
        with suppress(*FAILURES):
            self._serial.close()
