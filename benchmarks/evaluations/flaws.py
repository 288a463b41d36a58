"""Each flaw alone at three times its size, with a target of 4 cm or the rig file's controls."""

from collections import Counter
from concurrent.futures import Executor
from functools import partial

import numpy as np

from evaluations import runs
from evaluations.runs import Changes, Run, planned, random_ground, rig_on
from hop_bringup.offline.trial import run_trial, try_hops
from hop_model.realistic import with_true_rig
from hop_model.records import describe_flags

SEEDS = range(3000, 3030)
HOPS = 10
FLAWS: dict[str, Changes] = {
    "rebound 3%": {"rebound": 0.03},
    "toe 9 mm": {"toe": 0.009},
    "ripple 9%": {"ripple": 0.09},
    "scatter 30%": {"scatter": 0.3},
    "force 3 ms late": {"force_sensor": {"delay": 0.003}},
    "force filtered at 67 Hz": {"force_sensor": {"bandwidth": 200 / 3}},
    "jitter 1.5 counts": {"leg_encoder": {"jitter": 1.5}},
    "3 repeats in 1,000": {"leg_encoder": {"repeats": 0.003}},
    "rig 3 times as uncertain": {},
}
# Controls, the drop in m, and an independent integrator's mean heights in m for each rebound.
REBOUNDS = (0.001, 0.01, 0.03)
GAITS = (
    ((3.66, 1.5, 1296.0), 0.048, (0.0473, 0.0478, 0.0490)),
    ((1.877, 1.0, 1408.0), 0.04, (0.0400, 0.0401, 0.0406)),
)
DROPS = 16


def with_flaw(name: str, seed: int) -> tuple[Run, str]:
    """Return a run, and why it stopped if it did. One in three has the rig file's controls."""
    rig = rig_on(random_ground(seed), planned() if seed % 3 else {}, seed=seed, **FLAWS[name])
    return try_hops(rig if FLAWS[name] else with_true_rig(rig, 3.0), HOPS)


def height_with(rebound: float, gait: int, seed: int) -> float:
    """Return the true height in m after one drop onto 4,800 N/m."""
    values, drop, _ = GAITS[gait]
    controls = dict(zip(("injected_energy", "force_ratio", "leg_stiffness"), values, strict=True))
    rig = rig_on(4800.0, {"controls": controls}, seed=seed, rebound=rebound)
    rig = rig.model_copy(update={"controls": rig.controls.model_copy(update={"drop_height": drop})})
    return run_trial(rig, 1)[0].height


def evaluate(pool: Executor) -> list[str]:
    """Print the figures, and return the targets missed."""
    targets, notes = {}, []
    print("| flaw | runs | stopped | flagged hops | rms error of the planned height |")
    print("|---|--:|--:|--:|--:|")
    for name in FLAWS:
        group = list(pool.map(partial(with_flaw, name), SEEDS))
        stops = Counter(why.split(": ")[-1] for _, why in group if why)
        flags = Counter(describe_flags(hop.summary.flags) for run, _ in group for hop in run)
        del flags[""]
        error = runs.height_error(run for (run, _), s in zip(group, SEEDS, strict=True) if s % 3)
        print(f"| {name} | {len(group)} | {stops.total()} | {flags.total()} | {error:.1%} |")
        notes += [f"{name}: {count} stopped, as {why}" for why, count in stops.items()]
        notes += [f"{name}: {count} flagged, as {why}" for why, count in flags.items()]
        # In lockstep on fresh ground, these causes are never there.
        absent = ("too late", "were lost", "disturbed", "sooner")
        targets[f"{name} is blamed on nothing else"] = not any(
            words in why for why in stops + flags for words in absent
        )
        targets[f"{name} stops the robot safely, if at all"] = not any("stroke" in s for s in stops)
    print("", *notes, "", "| controls | rebound | height, cm | independent, cm |", sep="\n")
    print("|---|--:|--:|--:|")
    for gait, (controls, _, heights) in enumerate(GAITS):
        for rebound, expected in zip(REBOUNDS, heights, strict=True):
            height = np.mean(list(pool.map(partial(height_with, rebound, gait), range(DROPS))))
            print(f"| {controls} | {rebound:.1%} | {100 * height:.3f} | {100 * expected:.2f} |")
            targets[f"the height of {controls} at a rebound of {rebound:.1%} is within 1%"] = (
                abs(height / expected - 1) <= 0.01
            )
    return runs.unmet(targets)
