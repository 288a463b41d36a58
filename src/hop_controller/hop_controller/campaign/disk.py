"""Stops a campaign between two drops, before the recorder runs out of room within one."""

import shutil
from pathlib import Path

from hop_model.errors import RigError

RESERVE = 20_000_000
"""In bytes: enough for a drop, and to close the bag and the logs."""


def require_room(folder: Path, reserve: int = RESERVE) -> None:
    """Raise `RigError` unless the folder's disk has this many bytes free."""
    if (free := shutil.disk_usage(folder).free) < reserve:
        raise RigError(
            f"the disk is full: {free / 1e6:.0f} MB are free, and a campaign needs "
            f"{reserve / 1e6:.0f} MB to go on"
        )
