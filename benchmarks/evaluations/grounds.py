"""A target of 4 cm on ground that is not linear: alone, and with the sensors' and rig's flaws."""

import os
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

import numpy as np

from evaluations import laws, runs
from evaluations.runs import SETTLING, TARGET, Changes, Run, planned, rig_on
from hop_bringup.offline.trial import run_trial
from hop_model.realistic import with_flaws

SEEDS = range(4000, 4008)
HOPS = 14
STIFFNESSES = (4000.0, 4800.0, 6500.0, 9000.0)  # N/m, that a law is given in turn
SMOOTH = {"toe": 0.0, "ripple": 0.0, "scatter": 0.0}  # the curve stays as it is
# A measured file, and the factors on its depth and its force.
CURVES = (
    ("sand_plate_60mm.csv", 1.0, 1.0),
    ("sand_plate_60mm.csv", 0.5, 0.6),
    ("lander_pad_impact.csv", 0.25, 0.2),
    ("lander_pad_impact.csv", 0.5, 0.25),
    ("lander_pad_impact.csv", 1.0, 0.8),
)


def grounds() -> dict[str, Changes]:
    """Return the simulator's options for each ground. The measured files are in HOP_SAMPLES."""
    found = {law.__name__: {"ground_law": f"{laws.__name__}:{law.__name__}"} for law in laws.ALL}
    if not (samples := os.environ.get("HOP_SAMPLES")):
        print("HOP_SAMPLES is not set, so the measured curves are left out.\n")
        return found
    return found | {
        f"{name}, depth × {depth:g}, force × {force:g}": {
            "ground_file": str(Path(samples, "intrusion", name).absolute()),
            "ground_file_scale": {"depth": depth, "force": force},
        }
        for name, depth, force in CURVES
    }


def on_ground(ground: Changes, seed: int) -> Run:
    """Return a run. Every second one has the flaws that are not the curve's own."""
    rig = rig_on(STIFFNESSES[seed // 2 % 4], planned(), seed=seed, **SMOOTH, **ground)
    return run_trial(with_flaws(rig) if seed % 2 else rig, HOPS)


def evaluate(pool: Executor) -> list[str]:
    """Print the figures, and return the targets missed."""
    targets, all_grounds = {}, grounds()
    print("| ground | failed runs | flagged hops | worst mean error | worst scatter |")
    print("|---|--:|--:|--:|--:|")
    for name, ground in all_grounds.items():
        group = list(pool.map(partial(on_ground, ground), SEEDS))
        whole = [[hop.height / TARGET - 1 for hop in run] for run in group if len(run) == HOPS]
        errors = np.array(whole or [[np.nan] * HOPS])[:, SETTLING:]
        mean, scatter = max(errors.mean(axis=1), key=abs), errors.std(axis=1).max()
        failed = len(group) - len(whole)
        flagged = sum(bool(hop.summary.flags) for run in group for hop in run)
        print(f"| {name} | {failed} | {flagged} | {mean:+.1%} | {scatter:.1%} |", flush=True)
        targets[f"no hop fails on {name}"] = not failed
        targets[f"the height on {name} settles within 10%"] = abs(mean) < 0.1
        targets[f"the height on {name} scatters by under 5%"] = scatter < 0.05
    return runs.unmet(targets)
