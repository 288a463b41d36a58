"""Draws the picture of a finished run, from its report and the start of its bag."""

import math
from pathlib import Path

import numpy as np

from hop_analysis.bags import SAMPLE_DTYPE, open_bag
from hop_analysis.plots.run import Heights, run_figure
from hop_analysis.replay import recorded_bed_map
from hop_bringup.options import RunOptions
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
    shown = [np.empty(0, SAMPLE_DTYPE)]
    for chunk in open_bag(bag).sample_chunks():
        shown.append(chunk[(start <= chunk["time"]) & (chunk["time"] <= end)])
        if chunk["time"][-1] > end:
            break
    samples = np.concatenate(shown)
    body = samples["body_height"]
    simulated = options.plant.simulated
    # The bed's map takes a pass over the whole bag, so it is read only where it can matter.
    chained = rig.bed.keeps_craters or not simulated
    known = (hop.truth for hop in hops if hop.truth and rig.simulation.linear)
    met = {each.hop: each.stiffness for each in known}
    truth = [met.get(hop, math.nan) for hop in range(1, hops[-1].summary.hop + 1)]
    figure = run_figure(
        rig,
        Heights(samples["time"], body, body - samples["leg_length"]),
        [hop.summary for hop in hops],
        [hop.estimate for hop in hops],
        true_stiffness=truth if simulated else (),
        bed_map=recorded_bed_map(open_bag(bag)) if chained else (),
    )
    figure.savefig(path)
