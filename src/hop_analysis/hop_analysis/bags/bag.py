"""A bag: its topics, its run, and its messages."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hop_analysis.bags.block import Block
from hop_analysis.bags.folder import METADATA, bag_paths, contents
from hop_analysis.bags.part import Part, Record
from hop_analysis.bags.storage import blocks
from hop_model.errors import InputError
from hop_model.records import BAG_FORMAT_VERSION
from hop_model.rig import RigFile
from hop_model.rig_file import parse_rig

_RUN_INFO = "hop_msgs/msg/RunInfo"


@dataclass(frozen=True)
class TopicInfo:
    """A topic's message type, and how many of its messages can be read."""

    type: str
    count: int


@dataclass(frozen=True)
class Run:
    """What the recorder noted of a run. ``plant`` is sim, emulator or hardware."""

    rig: RigFile
    plant: str
    software_version: str


@dataclass(frozen=True)
class _Version:
    format_version: int


@dataclass(frozen=True)
class _RunInfo:
    rig: str
    plant: str
    software_version: str


class Bag:
    """One bag, from `open_bag`. It holds no file open, and each iterator is a pass of its own.

    A topic is named in full (`/rig/hops`), or without its namespace (`hops`). ``warnings`` has a
    sentence for each thing that is missing, and is complete after a whole pass.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._contents = contents(path)
        self.files = self._contents.files
        self.warnings = list(self._contents.warnings)
        self._types: dict[str, str] = {}
        self._census: tuple[Counter[str], int] | None = None

    @property
    def topics(self) -> Mapping[str, TopicInfo]:
        """Every topic, by its full name. Takes a pass, unless one has been made."""
        counts, _ = self._count()
        types = {**self._contents.claims.types, **self._types}
        return {name: TopicInfo(types[name], counts[name]) for name in sorted(types)}

    @property
    def duration(self) -> float:
        """The time from the first message's arrival to the last one's, in s."""
        return 1e-9 * self._count()[1]

    @cached_property
    def start(self) -> int | None:
        """When the recording began, in ns since 1970; None if it has no messages."""
        if self._contents.claims.messages and self._contents.claims.start:
            return self._contents.claims.start
        return next((int(b.times.min()) for _, b in self._blocks() if len(b.times)), None)

    @cached_property
    def run(self) -> Run | None:
        """The run, or None if the bag has no `run_info`."""
        for part in self.parts():
            for info in part.records(_RunInfo, "run_info"):
                rig = parse_rig(info.rig, f"the rig file in {self.path}")
                return Run(rig, info.plant, info.software_version)
        return None

    def count(self, topic: str) -> int:
        """Return the number of the topic's messages. Takes a pass, unless one has been made."""
        return self._count()[0][self._resolve(topic) or ""]

    def parts(self) -> Iterator[Part]:
        """Yield the bag stretch by stretch, to read several topics in one pass.

        All that decodes messages comes through here, and so refuses a later format version.
        """
        for file, block in self._blocks():
            part = Part(self.path, block, self._resolve, partial(self._warn, file.name))
            for channel in block.channels.values():
                if channel.type == _RUN_INFO:
                    self._check_version(part.records(_Version, channel.name))
            yield part

    def messages(self, topic: str) -> Iterator[Any]:
        """Yield the topic's messages, as objects with the fields that the bag defines."""
        for part in self.parts():
            yield from part.messages(topic)

    def records(self, cls: type[Record], topic: str) -> list[Record]:
        """Return the topic's messages as dataclasses, such as `HopSummary`."""
        return [record for part in self.parts() for record in part.records(cls, topic)]

    def sample_chunks(self) -> Iterator[NDArray[Any]]:
        """Yield the samples in arrays of `SAMPLE_DTYPE`, none of them empty."""
        return filter(len, map(Part.samples, self.parts()))

    def _check_version(self, stated: list[_Version]) -> None:
        version = max((each.format_version for each in stated), default=0)
        if version > BAG_FORMAT_VERSION:
            raise InputError(
                f"{self.path} has format version {version}, but this Hopstack reads up to "
                f"version {BAG_FORMAT_VERSION}: update Hopstack"
            )

    def _blocks(self) -> Iterator[tuple[Path, Block]]:
        counts: Counter[str] = Counter()
        span: list[int] = []
        for file in self.files:
            for block in blocks(file, partial(self._warn, file.name)):
                self._types.update({c.name: c.type for c in block.channels.values()})
                for number, count in zip(*np.unique(block.ids, return_counts=True), strict=True):
                    if number in block.channels:
                        counts[block.channels[number].name] += int(count)
                    else:
                        self._warn(file.name, "has messages of no known topic: they are left out")
                if len(block.times):
                    span = [
                        min([int(block.times.min()), *span]),
                        max([int(block.times.max()), *span]),
                    ]
                yield file, block
        if (found := counts.total()) < (listed := self._contents.claims.messages):
            self._warn(METADATA, f"lists {listed} messages, of which {found} were found")
        self._census = counts, span[1] - span[0] if span else 0

    def _count(self) -> tuple[Counter[str], int]:
        if self._census is None:
            for _ in self._blocks():
                pass
        return self._census or (Counter(), 0)

    def _resolve(self, topic: str) -> str | None:
        if topic.startswith("/"):
            return topic
        names = [name for name in self._types if f"/{name}".endswith(f"/{topic}")]
        names = [name for name in names if self._types[name].startswith("hop_msgs/")] or names
        if len(names) > 1:
            raise InputError(
                f"{self.path} has {topic} in several namespaces: {', '.join(sorted(names))}"
            )
        return names[0] if names else None

    def _warn(self, subject: str, problem: str) -> None:
        if (sentence := f"{subject} {problem}.") not in self.warnings:
            self.warnings.append(sentence)


def find_bags(path: str | Path) -> list[Path]:
    """Return the bag at ``path``, or all bags below it, oldest first. Refuse if there are none."""
    paths = bag_paths(Path(path))
    return sorted(paths, key=lambda bag: Bag(bag).start or 0) if len(paths) > 1 else paths


def open_bag(path: str | Path) -> Bag:
    """Return the bag at ``path``: a folder, its `metadata.yaml`, or one file of messages."""
    path = Path(path)
    paths = bag_paths(path)
    if path not in paths and len(paths) > 1:
        raise InputError(f"{path} holds {len(paths)} bags: name one, such as {paths[0]}")
    return Bag(path if path in paths else paths[0])


def require_hops(*bags: Bag) -> None:
    """Refuse, with a list of what they have, unless one of the bags has a hop."""
    if any(bag.count("hops") for bag in bags):
        return
    counts: Counter[str] = Counter()
    for bag in bags:
        counts.update({name: topic.count for name, topic in bag.topics.items()})
    has = ", ".join(f"{name} ({count})" for name, count in counts.items() if count) or "no messages"
    subject = f"{bags[0].path} has" if len(bags) == 1 else f"the {len(bags)} bags have"
    warnings = "".join(f" {warning}" for bag in bags[:3] for warning in bag.warnings)
    raise InputError(f"{subject} no hops, but {has}.{warnings}")
