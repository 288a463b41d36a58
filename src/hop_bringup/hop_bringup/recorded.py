"""The samples of a run that this process has just recorded."""

from collections.abc import Iterator
from pathlib import Path

from mcap.reader import NonSeekingReader
from rclpy.serialization import deserialize_message

from hop_model.board import Sample
from hop_msgs_py.topics import SAMPLES


def recorded_samples(bag: Path) -> Iterator[Sample]:
    """Yield the samples of the bag's first file, without reading ahead."""
    with (bag / f"{bag.name}_0.mcap").open("rb") as file:
        messages = NonSeekingReader(file).iter_messages(f"/{SAMPLES.name}", log_time_order=False)
        for _, _, message in messages:
            yield from map(Sample.like, deserialize_message(message.data, SAMPLES.type).samples)
