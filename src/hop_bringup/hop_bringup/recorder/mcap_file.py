"""A file for an MCAP writer that can be read at any moment, even if the writer is killed."""

import os
import struct
from contextlib import suppress
from pathlib import Path

_DATA_END = struct.pack("<BQI", 0x0F, 4, 0)
_FOOTER_WITHOUT_INDEX = struct.pack("<BQQQI", 0x02, 20, 0, 0, 0)
_ENDING = _DATA_END + _FOOTER_WITHOUT_INDEX + b"\x89MCAP0\r\n"


class McapFile:
    """A new file. Each `flush` ends it validly, and the next one writes over that ending."""

    def __init__(self, path: Path) -> None:
        self._file = path.open("xb", buffering=0)
        self._flushed = 0
        self._waiting = bytearray()

    def write(self, data: bytes) -> None:
        """Keep ``data`` for the next flush."""
        self._waiting += data

    def tell(self) -> int:
        """Return the size of all that was written, without the ending."""
        return self._flushed + len(self._waiting)

    def flush(self) -> None:
        """Hand what is waiting to the operating system. It must be whole records."""
        if self._waiting:
            self._append(_ENDING)

    def finish(self) -> None:
        """Write what is waiting, which holds the writer's own ending, through to the disk."""
        self._append(b"")
        os.fsync(self._file.fileno())

    def close(self) -> None:
        """Let go of the file, as it was at the last `flush` or `finish`."""
        self._file.close()

    def _append(self, ending: bytes) -> None:
        rest = memoryview(bytes(self._waiting) + ending)
        try:
            self._file.seek(self._flushed)
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError:
            # The old ending's place is already the file's, so this works on a full disk.
            with suppress(OSError):
                self._file.truncate(self._flushed + len(_ENDING))
                os.pwrite(self._file.fileno(), _ENDING, self._flushed)
            raise
        self._flushed += len(self._waiting)
        self._waiting.clear()
