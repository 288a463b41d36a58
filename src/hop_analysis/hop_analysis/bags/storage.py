"""Reads one file of a bag, whatever its format and compression."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import zstandard

from hop_analysis.bags import mcap_records, sqlite_storage
from hop_analysis.bags.block import ZSTD_MAGIC, Block, Warn
from hop_analysis.bags.mcap_storage import mcap_blocks


def blocks(path: Path, warn: Warn) -> Iterator[Block]:
    """Yield all that can be read of the file. Its first bytes tell the format, not its name."""
    try:
        with tempfile.TemporaryDirectory(prefix="hop-bag-") as folder:
            scratch = Path(folder)
            if _opening(path).startswith(ZSTD_MAGIC):
                path = _decompress(path, scratch / "decompressed", warn)
            opening = _opening(path)
            if opening.startswith(mcap_records.MAGIC):
                yield from mcap_blocks(path, warn)
            elif opening == sqlite_storage.MAGIC:
                yield from sqlite_storage.sqlite_blocks(path, scratch, warn)
            elif len(opening) < len(sqlite_storage.MAGIC):
                warn("is cut short: nothing in it can be read")
            else:
                warn("is neither an MCAP nor a sqlite3 file")
    except OSError as error:
        warn(f"cannot be read: {error.strerror}")


def _opening(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(len(sqlite_storage.MAGIC))


def _decompress(path: Path, target: Path, warn: Warn) -> Path:
    with path.open("rb") as packed, target.open("wb") as plain:
        reader = zstandard.ZstdDecompressor().stream_reader(packed, read_across_frames=True)
        try:
            shutil.copyfileobj(reader, plain)
        except zstandard.ZstdError:
            warn("is damaged: it is read up to the damage")
    return target
