"""Where the simulator keeps what is slow to make."""

import os
from pathlib import Path


def cache_folder() -> Path:
    """Return Hopstack's folder in the user's cache. It may not exist yet."""
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "hopstack").absolute()
