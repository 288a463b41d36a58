"""Serialized messages as both storage formats hand them over: many in one buffer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

BLOCK_BYTES = 4 << 20
"""The size at which a block is full."""

MAX_RECORD_BYTES = 1 << 30
"""The largest message or chunk that is read. A larger one counts as damage."""

ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"

Warn = Callable[[str], None]
"""Takes what is wrong with a file, as the rest of a sentence that begins with its name."""


@dataclass(frozen=True)
class Channel:
    """A topic in one file. ``definition`` is empty if the file stores none."""

    name: str
    type: str
    serialization: str
    definition_format: str
    definition: str


@dataclass(frozen=True)
class Block:
    """Messages in the order of their file, and the channels that the file has named so far."""

    channels: Mapping[int, Channel]
    data: bytes
    ids: NDArray[np.int64]
    times: NDArray[np.int64]  # ns
    starts: NDArray[np.int64]
    sizes: NDArray[np.int64]


def gather(data: bytes, starts: NDArray[np.int64], size: int) -> NDArray[np.uint8]:
    """Return a table with one row for each start: the ``size`` bytes of ``data`` from there."""
    if not len(starts):
        return np.empty((0, size), np.uint8)
    windows = np.ndarray((len(data) - size + 1, size), np.uint8, data, strides=(1, 1))
    return windows[starts]
