"""Takes the press out of a bag."""

from pathlib import Path

import numpy as np

from hop_analysis.bags import Bag, open_bag
from hop_analysis.calibration.ground.press import Floats, Press
from hop_model.errors import InputError
from hop_model.gantry.press import FASTEST_PRESS

MAX_SAMPLES = 3_600_000
"""An hour's."""

_RISE = 2e-3  # m; a foot that has risen by this much begins a new descent
_ADVICE = "'hop calibrate intrude' records a press, and 'hop validate' fits the ground to hops"


def recorded_press(path: Path) -> Press:
    """Return the descent that ends with the largest force, and what follows it.

    The position is the sole's depth below the bed's nominal surface.
    """
    bag = open_bag(path)
    time, depth, force = _samples(bag)
    peak = int(force.argmax())
    to_peak = depth[: peak + 1]
    highest_since = np.minimum.accumulate(to_peak[::-1])[::-1]
    rising = np.flatnonzero(to_peak > highest_since + _RISE)
    start = int(rising[-1]) + 1 if len(rising) else 0
    halfway = start + int(np.argmax(force[start:] >= (force[start] + force[peak]) / 2))
    if depth[peak] - depth[halfway] > 2 * FASTEST_PRESS * (time[peak] - time[halfway]):
        raise InputError(f"{path} holds an impact, not a slow press: {_ADVICE}")
    run = bag.run
    return Press(
        str(path),
        depth[start:],
        force[start:],
        "depth from the encoders, force from the sensor above the foot",
        run.rig.robot.foot_area if run else None,
        simulated=run is not None and run.plant != "hardware",
        warnings=tuple(bag.warnings),
    )


def _samples(bag: Bag) -> Floats:
    """Return three rows: the time, the sole's depth and the force."""
    chunks, count, switches = [], 0, set()
    for chunk in bag.sample_chunks():
        switches.update(np.unique(chunk["switches"]).tolist())
        if len(switches) > 1:
            raise InputError(f"{bag.path} holds hops, not a slow press: {_ADVICE}")
        if (count := count + len(chunk)) > MAX_SAMPLES:
            raise InputError(f"{bag.path} has over {MAX_SAMPLES} samples, the limit for a press")
        rows = np.array(
            [chunk["time"], chunk["leg_length"] - chunk["body_height"], chunk["force_z"]]
        )
        chunks.append(rows[:, np.isfinite(rows).all(axis=0)])
    if not any(chunk.size for chunk in chunks):
        topics = ", ".join(name for name, topic in bag.topics.items() if topic.count)
        raise InputError(f"{bag.path} has no samples of a rig, but {topics or 'no messages'}")
    return np.concatenate(chunks, axis=1)
