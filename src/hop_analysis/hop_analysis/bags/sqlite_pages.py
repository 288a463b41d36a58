"""Finds the rows of the table `messages` page by page, where SQLite cannot.

SQLite reaches rows through a tree whose upper pages may lie anywhere in the file, so a file that
is cut short can hide rows that it still holds. The layout is that of sqlite.org/fileformat.html.
"""

import itertools
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from hop_analysis.bags.block import MAX_RECORD_BYTES

Row = tuple[int, int, int, bytes]
"""A message's id, its topic's id, its time and its data."""

_TABLE_LEAF = 0x0D
_INTEGER_BYTES = {1: 1, 2: 2, 3: 3, 4: 4, 5: 6, 6: 8, 8: 0, 9: 0}  # 8 and 9 stand for 0 and 1
_EMPTY_BLOB = 12


def page_size(header: bytes) -> int:
    """Return the size of the pages of the file that begins with ``header``."""
    size = int.from_bytes(header[16:18], "big")
    return size if size >= 512 else 1 << 16


def stray_rows(path: Path, after: int) -> Iterator[Row]:
    """Yield the whole rows with an id above ``after``, in the order of the file."""
    with path.open("rb") as file:
        size = page_size(file.read(32))
        for number in itertools.count(2):
            if len(page := _page(file, number, size)) < size:
                return
            cells = int.from_bytes(page[3:5], "big")
            if page[0] != _TABLE_LEAF or 8 + 2 * cells > size:
                continue
            for start in struct.unpack_from(f">{cells}H", page, 8):
                if row := _row(file, page, start, after):
                    yield row


def _page(file: BinaryIO, number: int, size: int) -> bytes:
    file.seek((number - 1) * size)
    return file.read(size)


def _row(file: BinaryIO, page: bytes, position: int, after: int) -> Row | None:
    length, position = _varint(page, position)
    number, position = _varint(page, position)
    if number <= after or length > MAX_RECORD_BYTES:
        return None
    record = _record(file, page, position, length)
    position, header = 0, []
    for _ in range(5):
        value, position = _varint(record, position)
        header.append(value)
    header_size, id_type, *integer_types, data_type = header
    if (header_size, id_type) != (position, 0) or not set(integer_types) <= set(_INTEGER_BYTES):
        return None
    integers = []
    for kind in integer_types:
        stored = record[position : (position := position + _INTEGER_BYTES[kind])]
        integers.append(int.from_bytes(stored, "big", signed=True) + (kind == 9))
    if data_type != _EMPTY_BLOB + 2 * (len(record) - position):
        return None
    return number, integers[0], integers[1], record[position:]


def _record(file: BinaryIO, page: bytes, position: int, length: int) -> bytes:
    """Return a cell's content, with as much as can be found of what overflowed to other pages."""
    size = len(page)
    most, least = size - 35, (size - 12) * 32 // 255 - 23
    if length <= most:
        return page[position : position + length]
    local = least + (length - least) % (size - 4)
    end = position + (local if local <= most else least)
    record, link = bytearray(page[position:end]), page[end : end + 4]
    while len(record) < length and (following := int.from_bytes(link, "big")):
        overflow = _page(file, following, size)
        record += overflow[4:]
        link = overflow[:4]
    return bytes(record[:length])


def _varint(data: bytes, position: int) -> tuple[int, int]:
    """Return a number of up to 56 bits, and the position after it."""
    value = 0
    for byte in data[position : position + 8]:
        value = value << 7 | byte & 0x7F
        position += 1
        if byte < 0x80:
            break
    return value, position
