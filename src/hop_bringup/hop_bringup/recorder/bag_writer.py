"""Writes a rosbag2 folder as ROS 2 Jazzy does: MCAP files, and `metadata.yaml` version 9."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast

import yaml
from mcap.writer import Writer

from hop_bringup.recorder.mcap_file import McapFile
from hop_model.errors import HopError

# The writer remembers every chunk until its file ends, so files must end for memory to stay flat.
FLUSHES_PER_FILE = 1500


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    def ignore_aliases(self, _data: object) -> bool:
        return True


class BagError(HopError):
    """The bag could not be written."""


@dataclass(frozen=True)
class BagTopic:
    """A topic as a bag describes it. ``qos`` holds the publishers' profiles, in rosbag2's words."""

    name: str
    type: str
    definition: str
    type_hash: str
    qos: tuple[Mapping[str, Any], ...]


@dataclass
class _Span:
    """The count of some messages, and the times of the first and the last in ns."""

    count: int = 0
    first: int = 0
    last: int = 0

    def add(self, time: int) -> None:
        self.first = self.first if self.count else time
        self.last = time
        self.count += 1

    def as_metadata(self) -> dict[str, Any]:
        return {
            "starting_time": {"nanoseconds_since_epoch": self.first},
            "duration": {"nanoseconds": self.last - self.first},
            "message_count": self.count,
        }


class BagWriter:
    """A new bag. After each `flush` it is complete and readable, whatever happens next."""

    def __init__(self, path: Path, custom_data: Mapping[str, str]) -> None:
        self._path = path.absolute()
        self._custom_data = dict(custom_data)
        self._topics: list[BagTopic] = []
        self._counts: Counter[str] = Counter()
        self._whole = _Span()
        self._spans: dict[str, _Span] = {}
        self._broken = False
        with self._writing():
            path.mkdir(parents=True)
            self._begin_file()

    def add_topic(self, topic: BagTopic) -> None:
        """Make ``topic`` known, before its first message."""
        self._topics.append(topic)
        self._register(topic)

    def write(self, topic: str, data: bytes, received: int, sent: int) -> None:
        """Add a serialized message. Times are in ns, and ``received`` must never decrease."""
        self._writer.add_message(self._channels[topic], received, data, sent)
        self._counts[topic] += 1
        self._whole.add(received)
        self._span.add(received)

    def flush(self) -> None:
        """Hand all that was written to the operating system."""
        with self._writing():
            if self._flushes >= FLUSHES_PER_FILE:
                self._finish_file()
                self._begin_file()
            self._writer.flush()
            self._flushes += 1
            self._write_metadata()

    def close(self) -> None:
        """Write the index. After an error, leave the bag as it was at the last flush."""
        if not self._broken:
            with self._writing():
                self._finish_file()
                self._write_metadata()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._broken = True
            with suppress(AttributeError):  # there may be no file yet
                self._file.close()
            raise BagError(f"cannot write the bag {self._path}: {error.strerror}") from error

    def _begin_file(self) -> None:
        name = f"{self._path.name}_{len(self._spans)}.mcap"
        self._file = McapFile(self._path / name)
        self._span = self._spans[name] = _Span()
        self._flushes = 0
        self._schemas: dict[str, int] = {}
        self._channels: dict[str, int] = {}
        self._writer: Any = Writer(cast("IO[bytes]", self._file))
        self._writer.start(profile="ros2")
        for topic in self._topics:
            self._register(topic)

    def _finish_file(self) -> None:
        self._writer.finish()
        self._file.finish()
        self._file.close()

    def _register(self, topic: BagTopic) -> None:
        if topic.type not in self._schemas:
            self._schemas[topic.type] = self._writer.register_schema(
                topic.type, "ros2msg", topic.definition.encode()
            )
        details = {"offered_qos_profiles": _dump(topic.qos), "topic_type_hash": topic.type_hash}
        self._channels[topic.name] = self._writer.register_channel(
            topic.name, "cdr", self._schemas[topic.type], details
        )

    def _write_metadata(self) -> None:
        topics = [
            {
                "topic_metadata": {
                    "name": topic.name,
                    "type": topic.type,
                    "serialization_format": "cdr",
                    "offered_qos_profiles": topic.qos,
                    "type_description_hash": topic.type_hash,
                },
                "message_count": self._counts[topic.name],
            }
            for topic in self._topics
        ]
        information = {
            "version": 9,
            "storage_identifier": "mcap",
            **self._whole.as_metadata(),
            "topics_with_message_count": topics,
            "compression_format": "",
            "compression_mode": "",
            "relative_file_paths": list(self._spans),
            "files": [{"path": name, **span.as_metadata()} for name, span in self._spans.items()],
            "custom_data": self._custom_data,
            "ros_distro": "jazzy",
        }
        draft = self._path / "metadata.yaml.new"
        draft.write_text(_dump({"rosbag2_bagfile_information": information}), encoding="utf-8")
        draft.replace(self._path / "metadata.yaml")


def _dump(value: object) -> str:
    return yaml.dump(value, Dumper=_Dumper, sort_keys=False)
