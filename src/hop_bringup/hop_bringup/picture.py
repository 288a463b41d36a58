"""Draws the picture of a finished run, from its report and the start of its bag."""

import math
from pathlib import Path

import numpy as np

from hop_analysis.run_figure import Heights, run_figure
from hop_bringup.options import RunOptions
from hop_bringup.recorded import recorded_samples
from hop_bringup.report import Hop

_SHOWN = 10.0  # s; over a longer time single hops could not be told apart
_BEFORE_RELEASE = 0.05  # s
_AFTER_LAST_TOUCHDOWN = 1.5  # s, enough for that hop and the landing


def save_picture(path: Path, options: RunOptions, hops: tuple[Hop, ...], bag: Path) -> None:
    """Write the picture of a run with at least one hop."""
    rig = options.rig
    fall = math.sqrt(2 * rig.controls.drop_height * rig.robot.mass / (rig.weight - rig.friction))
    start = hops[0].summary.time - fall - _BEFORE_RELEASE
    end = min(start + _SHOWN, hops[-1].summary.time + _AFTER_LAST_TOUCHDOWN)
    rows = []
    for sample in recorded_samples(bag):
        if sample.time > end:
            break
        if sample.time >= start:
            rows.append((sample.time, sample.body_height, sample.body_height - sample.leg_length))
    figure = run_figure(
        rig,
        Heights(*np.reshape(rows, (-1, 3)).T),
        [hop.summary for hop in hops],
        [hop.estimate for hop in hops],
        true_stiffness=rig.simulation.ground_stiffness if options.plant.simulated else (),
    )
    figure.savefig(path)
