"""Draws the picture of a finished run, from its report and the start of its bag."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from mcap.reader import NonSeekingReader
from rclpy.serialization import deserialize_message

from hop_analysis.run_figure import Heights, run_figure
from hop_bringup.report import Hop
from hop_model.rig import RigFile
from hop_msgs_py.topics import SAMPLES

_SHOWN = 10.0  # s; over a longer time single hops could not be told apart
_BEFORE_RELEASE = 0.05  # s
_AFTER_LAST_TOUCHDOWN = 1.5  # s, enough for that hop and the landing


def save_picture(path: Path, rig: RigFile, hops: tuple[Hop, ...], bag: Path) -> None:
    """Write the picture of a simulated run with at least one hop."""
    fall = math.sqrt(2 * rig.controls.drop_height * rig.robot.mass / (rig.weight - rig.friction))
    start = hops[0].summary.time - fall - _BEFORE_RELEASE
    end = min(start + _SHOWN, hops[-1].summary.time + _AFTER_LAST_TOUCHDOWN)
    rows = []
    for sample in _samples(bag):
        if sample.time > end:
            break
        if sample.time >= start:
            rows.append((sample.time, sample.body_height, sample.body_height - sample.leg_length))
    figure = run_figure(
        rig,
        Heights(*np.reshape(rows, (-1, 3)).T),
        [hop.summary for hop in hops],
        [hop.estimate for hop in hops],
        true_stiffness=rig.simulation.ground_stiffness,
    )
    figure.savefig(path)


def _samples(bag: Path) -> Iterator[Any]:
    """Yield the samples of the bag's first file, without reading ahead."""
    with (bag / f"{bag.name}_0.mcap").open("rb") as file:
        messages = NonSeekingReader(file).iter_messages(f"/{SAMPLES.name}", log_time_order=False)
        for _, _, message in messages:
            yield from deserialize_message(message.data, SAMPLES.type).samples
