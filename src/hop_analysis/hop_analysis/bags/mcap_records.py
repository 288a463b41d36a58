"""Walks an MCAP file from its start, opens its chunks, and steps over damage.

The `mcap` library gives up at the first fault, and makes an object of every message.
"""

import os
import re
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

import lz4.frame  # type: ignore[import-untyped]
import zstandard
from mcap.opcode import Opcode

from hop_analysis.bags.block import BLOCK_BYTES, MAX_RECORD_BYTES, Warn

MAGIC = b"\x89MCAP0\r\n"
RECORD_HEAD = struct.Struct("<BQ")  # opcode, length

_CHUNK_HEAD = struct.Struct("<16xQII")  # size and CRC when unpacked, length of the codec's name
_FOOTER = struct.Struct("<BQQ8xI8s")  # opcode, length, the summary's start, its CRC, magic
_CODECS = (b"\x04\0\0\0zstd", b"\x03\0\0\0lz4")  # as a chunk names them
_PACKED_CHUNK = re.compile(rb"\x06.{36}(?:%b|%b)" % _CODECS, re.DOTALL)
_WANTED = {Opcode.SCHEMA, Opcode.CHANNEL, Opcode.MESSAGE}
_FIRST_PRIVATE_OPCODE = 0x80
_DAMAGED = "is damaged: the messages in the damaged part are left out"


def record_runs(file: BinaryIO, warn: Warn) -> Iterator[bytes]:
    """Yield runs of schema, channel and message records. A run may end within a record."""
    end = file.seek(0, os.SEEK_END)
    position = len(MAGIC)
    unpacker = zstandard.ZstdDecompressor()
    while position + RECORD_HEAD.size <= end:
        file.seek(position)
        head = file.read(RECORD_HEAD.size)
        opcode, length = RECORD_HEAD.unpack(head)
        following = position + RECORD_HEAD.size + length
        if opcode == Opcode.DATA_END and length == 4 and following <= end:
            file.seek(end - len(MAGIC))
            if file.read() != MAGIC:
                warn("is cut short, but only its index is missing")
            return
        try:
            if following > end and _next_chunk(file, position + 1) < end:
                raise ValueError("wrong length")
            file.seek(position + RECORD_HEAD.size)
            if opcode == Opcode.CHUNK:
                yield _unpack(_body(file, length), length, unpacker)
            elif opcode in _WANTED:
                yield head + _body(file, length)
            else:
                _check_skipped(file, opcode, length)
        except (ValueError, RuntimeError, zstandard.ZstdError):
            warn(_DAMAGED)
            # A length that leads to no record is part of the damage.
            file.seek(min(following, end))
            if file.read(1) not in {b"\x06", b"\x07"} or opcode != Opcode.CHUNK:
                following = _next_chunk(file, position + 1)
            if following >= end:
                return
        position = following
    warn("is cut short: it is read as far as it goes")


def summary(file: BinaryIO) -> bytes:
    """Return the records after the data, which repeat the channels; nothing unless intact."""
    with suppress(OSError, ValueError, struct.error):
        footer = file.seek(-_FOOTER.size, os.SEEK_END)
        opcode, _, start, crc, magic = _FOOTER.unpack(file.read())
        if opcode == Opcode.FOOTER and magic == MAGIC and 0 < start < footer:
            file.seek(start)
            covered = _body(file, footer - start + _FOOTER.size - len(MAGIC) - 4)
            if crc in {0, zlib.crc32(covered)}:
                return covered[: footer - start]
    return b""


def _body(file: BinaryIO, length: int) -> bytes:
    if length > MAX_RECORD_BYTES:
        raise ValueError("too long")
    return file.read(length)


def _check_skipped(file: BinaryIO, opcode: int, length: int) -> None:
    """Make sure that no damaged opcode or length lets a chunk pass for something unwanted."""
    if not 0 < opcode < Opcode.DATA_END and opcode < _FIRST_PRIVATE_OPCODE:
        raise ValueError("unknown opcode")
    if opcode != Opcode.ATTACHMENT:  # which may be another MCAP file
        body = file.read(min(length, BLOCK_BYTES))
        if any(codec in body for codec in _CODECS):
            raise ValueError("holds a chunk")


def _unpack(chunk: bytes, length: int, unpacker: zstandard.ZstdDecompressor) -> bytes:
    """Return a chunk's records, or as many as can be had if it is shorter than ``length``."""
    whole = len(chunk) == length
    if len(chunk) < _CHUNK_HEAD.size + 8:
        if whole:
            raise ValueError("too short")
        return b""
    size, crc, name_length = _CHUNK_HEAD.unpack_from(chunk)
    name_end = _CHUNK_HEAD.size + name_length
    codec, records = chunk[_CHUNK_HEAD.size : name_end], chunk[name_end + 8 :]
    if not records and not whole:
        return b""
    stated = int.from_bytes(chunk[name_end : name_end + 8], "little")
    if size > MAX_RECORD_BYTES or name_end + 8 + stated != length:
        raise ValueError("wrong sizes")
    if codec == b"zstd":
        records = unpacker.stream_reader(records, read_across_frames=True).read(size)
    elif codec == b"lz4":
        records = lz4.frame.LZ4FrameDecompressor().decompress(records, max_length=size)
    elif codec:
        raise ValueError("unknown compression")
    if whole and (len(records) != size or (crc and crc != zlib.crc32(records))):
        raise ValueError("wrong content")
    return records


def _next_chunk(file: BinaryIO, position: int) -> int:
    """Return where the next compressed chunk begins, or else the file's end."""
    overlap = 64
    while True:
        file.seek(position)
        window = file.read(BLOCK_BYTES + overlap)
        if found := _PACKED_CHUNK.search(window):
            return position + found.start()
        if len(window) <= BLOCK_BYTES:
            return position + len(window)
        position += BLOCK_BYTES
