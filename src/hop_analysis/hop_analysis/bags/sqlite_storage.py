"""The messages of a sqlite3 file, in blocks."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import numpy as np

from hop_analysis.bags.block import BLOCK_BYTES, Block, Channel, Warn
from hop_analysis.bags.sqlite_pages import Row, page_size, stray_rows

MAGIC = b"SQLite format 3\0"

_LOGS = ("-wal", "-journal")
_FAULTS = (sqlite3.Error, UnicodeDecodeError, MemoryError)  # the last two: from garbled pages
_ROW_BYTES = 200  # what Python needs to hold a row, beside its message
_MESSAGES = """
    SELECT rowid, topic_id, timestamp, data FROM messages
    WHERE typeof(topic_id) = 'integer' AND typeof(timestamp) = 'integer' AND typeof(data) = 'blob'
    ORDER BY rowid
"""


def sqlite_blocks(path: Path, scratch: Path, warn: Warn) -> Iterator[Block]:
    """Yield all that can be read of the file. It may use ``scratch``."""
    try:
        with closing(_connect(path, scratch, warn)) as database:
            channels = _channels(database, warn)
            rows, size = [], 0
            for row in _rows(database, path, warn):
                rows.append(row)
                size += len(row[-1]) + _ROW_BYTES
                if size >= BLOCK_BYTES:
                    yield _block(channels, rows)
                    rows, size = [], 0
            yield _block(channels, rows)
    except _FAULTS:
        warn("is damaged: its list of topics cannot be read")


def _rows(database: sqlite3.Connection, path: Path, warn: Warn) -> Iterator[Row]:
    newest = 0
    try:
        for row in database.execute(_MESSAGES):
            newest = row[0]
            yield row
    except _FAULTS:
        warn("has pages that are missing or damaged: their messages are left out")
        yield from stray_rows(path, newest)


def _connect(path: Path, scratch: Path, warn: Warn) -> sqlite3.Connection:
    """Open the file in place if it is whole, and else a copy that SQLite may repair."""
    with path.open("rb") as file:
        header = file.read(32)
    page = page_size(header)
    size = path.stat().st_size
    logs = [log for log in _LOGS if Path(f"{path}{log}").is_file()]
    cut = size % page or (size < page * int.from_bytes(header[28:], "big") and not logs)
    if cut or logs:
        copy = scratch / "copy.db3"
        for ending in ("", *logs):
            shutil.copyfile(f"{path}{ending}", f"{copy}{ending}")
        if cut:
            warn("is cut short: it is read as far as it goes")
            os.truncate(copy, size - size % page)  # SQLite would fill up the page with zeros
        database = sqlite3.connect(copy)
    else:
        database = sqlite3.connect(f"{path.absolute().as_uri()}?immutable=1", uri=True)
    database.text_factory = lambda text: text.decode(errors="replace")
    database.execute("PRAGMA writable_schema = ON")  # lets SQLite read a file that is too short
    return database


def _channels(database: sqlite3.Connection, warn: Warn) -> dict[int, Channel]:
    definitions = {}
    if database.execute("PRAGMA table_info(message_definitions)").fetchall():  # since ROS 2 Iron
        query = "SELECT topic_type, encoding, encoded_message_definition FROM message_definitions"
        try:
            for kind, form, text in database.execute(query):
                definitions[kind] = (str(form), str(text))
        except _FAULTS:
            warn("has lost some of its message definitions")
    topics = database.execute("SELECT id, name, type, serialization_format FROM topics")
    return {
        number: Channel(str(name), str(kind), str(form), *definitions.get(kind, ("", "")))
        for number, name, kind, form in topics
        if isinstance(number, int)
    }


def _block(channels: dict[int, Channel], rows: list[Row]) -> Block:
    _, ids, times, messages = zip(*rows, strict=True) if rows else ((), (), (), ())
    sizes = np.fromiter(map(len, messages), np.int64)
    return Block(
        channels,
        b"".join(messages),
        np.array(ids, np.int64),
        np.array(times, np.int64),
        np.cumsum(sizes) - sizes,
        sizes,
    )
