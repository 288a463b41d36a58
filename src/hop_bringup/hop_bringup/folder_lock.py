"""A lock on a folder. It ends with its process, however that ends, and so never goes stale."""

import fcntl
import os
import time
from pathlib import Path

from hop_model.errors import InputError


class FolderLock:
    """Holds the folder from its creation until `release`."""

    def __init__(self, path: Path, holder: str, patience: float = 0.0) -> None:
        """Wait up to ``patience`` s. ``holder`` says who else could have the folder."""
        deadline = time.monotonic() + patience
        try:
            self._descriptor: int | None = os.open(path, os.O_RDONLY | os.O_DIRECTORY)
        except OSError as error:
            raise InputError(f"cannot open {path}: {error.strerror}") from error
        while not _take(self._descriptor):
            if time.monotonic() >= deadline:
                self.release()
                raise InputError(f"{path} is in use by {holder}")
            time.sleep(0.05)

    def release(self) -> None:
        """Let others have the folder."""
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None


def _take(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:
        pass  # some network file systems lock no folders, which is no reason not to record
    return True
