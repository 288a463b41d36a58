"""The messages of an MCAP file, in blocks."""

import io
import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from mcap import records
from mcap.data_stream import ReadDataStream
from mcap.exceptions import McapError
from mcap.opcode import Opcode

from hop_analysis.bags.block import BLOCK_BYTES, Block, Channel, Warn, gather
from hop_analysis.bags.mcap_records import RECORD_HEAD, record_runs, summary

_MESSAGE_HEAD = np.dtype(
    {
        "names": ["length", "channel", "time"],
        "formats": ["<i8", "<u2", "<i8"],
        "offsets": [1, 9, 15],
        "itemsize": 31,
    }
)


def mcap_blocks(path: Path, warn: Warn) -> Iterator[Block]:
    """Yield all that can be read of the file, in at least one block."""
    collector = _Collector(warn)
    with path.open("rb") as file:
        collector.add(summary(file))
        for run in record_runs(file, warn):
            collector.add(run)
            if collector.size >= BLOCK_BYTES:
                yield collector.take()
    yield collector.take()


class _Collector:
    """Joins runs of records into blocks, and remembers the schemas and channels among them."""

    def __init__(self, warn: Warn) -> None:
        self.size = 0
        self._warn = warn
        self._runs: list[bytes] = []
        self._starts: list[int] = []
        self._schemas: dict[int, records.Schema] = {}
        self._channels: dict[int, Channel] = {}

    def add(self, run: bytes) -> None:
        # The only loop that turns once for each message.
        note, head_at, head = self._starts.append, RECORD_HEAD.unpack_from, RECORD_HEAD.size
        position, offset, last = 0, self.size, len(run) - head
        while position <= last:
            note(offset + position)
            position += head + head_at(run, position)[1]
        if position > len(run):
            self._starts.pop()
        self._runs.append(run)
        self.size += len(run)

    def take(self) -> Block:
        data, starts = b"".join(self._runs), np.array(self._starts, np.int64)
        self._runs, self._starts, self.size = [], [], 0
        opcodes = np.frombuffer(data, np.uint8)[starts]
        for start in starts[(opcodes == Opcode.SCHEMA) | (opcodes == Opcode.CHANNEL)].tolist():
            self._learn(data, start)
        head = _MESSAGE_HEAD.itemsize
        starts = starts[(opcodes == Opcode.MESSAGE) & (starts <= len(data) - head)]
        heads = gather(data, starts, head).view(_MESSAGE_HEAD)[:, 0]
        sizes = np.maximum(heads["length"] + RECORD_HEAD.size - head, 0)
        ids = heads["channel"].astype(np.int64)
        return Block(dict(self._channels), data, ids, heads["time"], starts + head, sizes)

    def _learn(self, data: bytes, start: int) -> None:
        opcode, length = RECORD_HEAD.unpack_from(data, start)
        start += RECORD_HEAD.size
        stream = ReadDataStream(io.BytesIO(data[start : start + length]))
        try:
            if opcode == Opcode.SCHEMA:
                schema = records.Schema.read(stream)
                self._schemas[schema.id] = schema
                return
            channel = records.Channel.read(stream)
        except (McapError, ValueError, struct.error):
            self._warn("is damaged: the description of a topic is left out")
            return
        kind, form, text = "", "", b""
        if known := self._schemas.get(channel.schema_id):
            kind, form, text = known.name, known.encoding, known.data
        self._channels[channel.id] = Channel(
            channel.topic, kind, channel.message_encoding, form, text.decode(errors="replace")
        )
