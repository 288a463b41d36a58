"""A stretch of a bag, of which only what is asked for is decoded."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import numpy as np
import zstandard
from numpy.typing import NDArray

from hop_analysis.bags.block import MAX_RECORD_BYTES, ZSTD_MAGIC, Block, Channel, Warn
from hop_analysis.bags.columns import columns
from hop_analysis.bags.definition import definition_of
from hop_model.board import Sample, Spring
from hop_model.errors import InputError
from hop_model.records import OPTIONAL

Record = TypeVar("Record")

SAMPLE_DTYPE = np.dtype(list(get_type_hints(Sample).items()), align=True)
"""The fields of `hop_model.board.Sample`, as float64, int64 and bool."""

_SPRING = np.dtype(list(get_type_hints(Spring).items()))
SPRING_COMMAND_DTYPE = np.dtype(
    [
        ("sequence", int),
        ("switches", int),
        ("spring", _SPRING),
        ("armed", bool),
        ("next_spring", _SPRING),
    ],
    align=True,
)
"""The fields of the message `SpringCommand`, nested as there."""

_KINDS = ((bool, "b"), (int, "i"), (float, "f"), (str, "U"))


class Part:
    """About 4 MB of messages, from `Bag.parts`. A topic that it lacks gives an empty result."""

    def __init__(
        self, bag: Path, block: Block, resolve: Callable[[str], str | None], warn: Warn
    ) -> None:
        self._bag = bag
        self._block = block
        self._resolve = resolve
        self._warn = warn

    def samples(self) -> NDArray[Any]:
        """Return the samples, as an array of `SAMPLE_DTYPE`."""
        return self.array("samples", SAMPLE_DTYPE, within="samples")

    def spring_commands(self) -> NDArray[Any]:
        """Return the controller's commands, as an array of `SPRING_COMMAND_DTYPE`."""
        return self.array("spring_command", SPRING_COMMAND_DTYPE)

    def array(self, topic: str, dtype: np.dtype[Any], *, within: str = "") -> NDArray[Any]:
        """Return the fields that ``dtype`` names, of each message or each element ``within`` it."""
        channel, chosen = self._choose(topic)
        if channel is None:
            return np.empty(0, dtype)
        data, starts, sizes = self._block.data, self._block.starts, self._block.sizes
        starts, sizes = starts[chosen], sizes[chosen]
        if (np.frombuffer(data, np.uint8)[starts[sizes > 0]] == ZSTD_MAGIC[0]).any():
            plain = list(self._serialized(chosen))
            sizes = np.fromiter(map(len, plain), np.int64)
            data, starts = b"".join(plain), np.cumsum(sizes) - sizes
        with self._naming_the_bag():
            table, unfit = columns(definition_of(channel), data, starts, sizes, dtype, within)
        if unfit:
            self._warn_of_unfit(channel)
        return table

    def messages(self, topic: str) -> list[Any]:
        """Return the topic's messages, as objects with the fields that the bag defines."""
        channel, chosen = self._choose(topic)
        if channel is None:
            return []
        with self._naming_the_bag():
            definition = definition_of(channel)
        messages = []
        for message in self._serialized(chosen):
            try:
                messages.append(definition.decode(message))
            except ValueError:  # noqa: PERF203
                self._warn_of_unfit(channel)
        return messages

    def records(self, cls: type[Record], topic: str) -> list[Record]:
        """Return the topic's messages as dataclasses, such as `HopSummary`."""
        channel, _ = self._choose(topic)
        if channel is None:
            return []
        hints = get_type_hints(cls)
        with self._naming_the_bag():
            types = {
                field.name: hints[field.name]
                for field in fields(cls)  # type: ignore[arg-type]
                if field.metadata != OPTIONAL or definition_of(channel).has(field.name)
            }
            for name, wanted in types.items():
                kind = next(kind for base, kind in _KINDS if issubclass(wanted, base))
                definition_of(channel).require((name,), kind)
        records = []
        for message in self.messages(topic):
            try:
                records.append(cls(**{k: make(getattr(message, k)) for k, make in types.items()}))
            except ValueError:  # noqa: PERF203 (a number that its enum lacks)
                self._warn_of_unfit(channel)
        return records

    def _choose(self, topic: str) -> tuple[Channel | None, NDArray[np.intp]]:
        """Return the topic's channel, or None if it has no messages here, and their indices."""
        name, block = self._resolve(topic), self._block
        ids = [number for number, channel in block.channels.items() if channel.name == name]
        chosen = np.flatnonzero(np.isin(block.ids, ids))
        channels = {block.channels[number] for number in np.unique(block.ids[chosen]).tolist()}
        if len(channels) > 1:
            raise InputError(f"{self._bag}: {name} has several definitions in one file")
        return next(iter(channels), None), chosen

    def _serialized(self, chosen: NDArray[np.intp]) -> Iterator[bytes]:
        block, unpacker = self._block, zstandard.ZstdDecompressor()
        starts, sizes = block.starts[chosen].tolist(), block.sizes[chosen].tolist()
        for start, size in zip(starts, sizes, strict=True):
            message = block.data[start : start + size]
            yield _unpack(message, unpacker) if message.startswith(ZSTD_MAGIC) else message

    def _warn_of_unfit(self, channel: Channel) -> None:
        self._warn(f"has messages on {channel.name} that cannot be decoded: they are left out")

    @contextmanager
    def _naming_the_bag(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self._bag}: {error}") from error


def _unpack(message: bytes, unpacker: zstandard.ZstdDecompressor) -> bytes:
    """Return a message that was compressed by itself, or nothing if it is damaged."""
    try:
        if zstandard.frame_content_size(message) <= MAX_RECORD_BYTES:
            return unpacker.decompress(message, max_output_size=MAX_RECORD_BYTES)
    except zstandard.ZstdError:
        pass
    return b""
