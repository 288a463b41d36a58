"""Compares the controllers and the estimates on each kind of simulated ground, without ROS.

It exits with status 1 if a target is missed.
"""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import product
from math import log
from multiprocessing import get_context
from typing import Any

import numpy as np

from hop_bringup.offline.trial import TrialHop, run_trial
from hop_controller.planning.planner import Planner
from hop_model.records import GroundEstimate
from hop_model.rig import FIXED_SPRING, RigFile, Style
from hop_model.rig_file import change_rig, load_rig

Changes = dict[str, Any]

RIG = load_rig()
TARGET = 0.04  # m
HOPS = 12
SETTLING = 3  # hops, whose height is not judged
SOFTEST, STIFFEST = 3000.0, 10_000.0  # N/m
GROUNDS = np.geomspace(SOFTEST, STIFFEST, 8).round(-1).tolist()
ESTIMATES = 240  # runs of three hops
STYLES = ("cruise", "sport")
BASELINES = ("fixed, for 4,800 N/m", "fixed, told the ground", "fixed spring, told the ground")
FIXED_SPRING_LEGS = (450.0, 550.0, 700.0, 900.0)  # N/m; softer hits its stop, stiffer has no gait


def kinds(ground: float) -> dict[str, Changes]:
    """Return the simulator's options for each kind of ground, within the range of stiffness."""
    soft = ground**2 < SOFTEST * STIFFEST
    ratio = min(2.0, STIFFEST / ground) if soft else max(0.5, SOFTEST / ground)
    on = {"enabled": True}
    return {
        "model": {},
        "step": {"stride": 0.1, "patches": [{"x_from": 0.6, "ratio": ratio}]},
        "patch": {"stride": 0.1, "patches": [{"x_from": 0.4, "x_to": 0.8, "ratio": ratio}]},
        "gradient": {"stride": 0.1, "gradient_x": log(ratio) / (0.1 * (HOPS - 1))},
        "uneven": {"uneven": on},
        "layer": {"surface_layer_ratio": 1.41},
        "drag": {"drag": on},
        "added mass": {"added_mass": on},
    }


def rig_on(ground: float, changes: Changes, **simulation: Any) -> RigFile:
    """Return the default rig with ``changes``, on this ground, to be dropped from the target."""
    simulated = {"ground_stiffness": ground, **simulation}
    return change_rig(
        change_rig(RIG, changes), {"controls": {"drop_height": TARGET}, "simulation": simulated}
    )


@cache
def fixed_controls(ground: float) -> Changes:
    """Return the controls of the gait at the target that converges fastest on this ground."""
    known = GroundEstimate(stiffness=ground, stiffness_low=ground, stiffness_high=ground)
    plan = Planner(RIG).plan(TARGET, Style.SPORT, known)
    return {"controls": plan.applied_to(RIG.controls).model_dump()}


def fixed_spring(ground: float) -> Changes:
    """Return the pair of springs that holds the target longest and best on this ground.

    They are tuned on the simulator, since the exact map knows nothing of the motor's limit.
    """

    def springs(leg: float, extension: float) -> Changes:
        law = {"law": FIXED_SPRING, "stiffness": extension}
        return {"controls": {"leg_stiffness": leg}, "extension": law}

    def tuned(leg: float) -> Changes:
        low, high = leg, 16 * leg
        for _ in range(10):
            middle = (low * high) ** 0.5
            hop = run_trial(rig_on(ground, springs(leg, middle)), 1)
            low, high = (low, middle) if hop and hop[0].height > TARGET else (middle, high)
        return springs(leg, (low * high) ** 0.5)

    def badness(changes: Changes) -> tuple[int, float]:
        run = run_trial(rig_on(ground, changes), HOPS)
        return -len(run), sum((hop.height - TARGET) ** 2 for hop in run)

    return min(map(tuned, FIXED_SPRING_LEGS), key=badness)


def planned(style: str) -> Changes:
    """Return what makes the planner hold the target."""
    return {"controls": {"target_height": TARGET, "style": style}}


def compare_on(ground: float) -> dict[tuple[str, str], list[TrialHop]]:
    """Return a run for each kind and controller. On one kind, all controllers share a seed."""
    baselines = (fixed_controls(4800.0), fixed_controls(ground), fixed_spring(ground))
    controllers = dict(zip(STYLES + BASELINES, (*map(planned, STYLES), *baselines), strict=True))
    return {
        (kind, name): run_trial(rig_on(ground, changes, seed=seed, **options), HOPS)
        for seed, (kind, options) in enumerate(kinds(ground).items(), int(ground))
        for name, changes in controllers.items()
    }


def estimate_once(seed: int) -> list[TrialHop]:
    """Return three hops on the model's ground: with the default controls, or in either style."""
    ground = SOFTEST * (STIFFEST / SOFTEST) ** np.random.default_rng(seed).random()
    changes = ({}, *map(planned, STYLES))[seed % 3]
    return run_trial(rig_on(ground, changes, seed=seed), 3)


def settled_errors(run: Sequence[TrialHop]) -> list[float]:
    """Return the true height's errors, but for the first hops and the first after a step."""
    return [
        hop.height / TARGET - 1
        for before, hop in zip(run[SETTLING - 1 :], run[SETTLING:], strict=False)
        if abs(log(hop.stiffness / before.stiffness)) < 0.1
    ]


def report_heights(runs: dict[tuple[str, str], list[list[TrialHop]]]) -> list[str]:
    """Print how each controller holds the height, and return the targets missed."""
    missed = []
    print("| ground | controller | rms error | worst | failed runs | flagged hops | J per hop |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for (kind, name), group in runs.items():
        errors = np.abs([error for run in group for error in settled_errors(run)])
        failed = sum(len(run) < HOPS for run in group)
        hops = [hop.summary for run in group for hop in run]
        energy = np.mean([hop.summary.delivered_energy for run in group for hop in run[SETTLING:]])
        print(
            f"| {kind} | {name} | {np.sqrt(np.mean(errors**2)):.1%} | {errors.max():.1%} | "
            f"{failed} | {sum(bool(hop.flags) for hop in hops)} | {energy:.2f} |"
        )
        if name in STYLES and (failed or errors.max() > 0.05):
            missed.append(f"{name} on {kind}: {failed} failed runs, worst error {errors.max():.1%}")
    return missed


def report_grounds(runs: dict[tuple[str, str], list[list[TrialHop]]]) -> None:
    """Print both estimates against the quasistatic stiffness, in the planner's runs."""

    def spread(hops: Sequence[TrialHop], value: Callable[[GroundEstimate], float]) -> str:
        errors = [value(hop.estimate) / hop.stiffness - 1 for hop in hops]
        low, median, high = np.percentile(errors, [5, 50, 95])
        return f"{median:+.1%} ({low:+.1%} to {high:+.1%})"

    print("\n| ground | the map's estimate | force over depth | worst error of `height` |")
    print("|---|--:|--:|--:|")
    for kind in kinds(SOFTEST):
        hops = [hop for style in STYLES for run in runs[kind, style] for hop in run[SETTLING:]]
        print(
            f"| {kind} | {spread(hops, lambda one: one.stiffness)} | "
            f"{spread(hops, lambda one: one.force_over_depth)} | "
            f"{1e3 * max(abs(hop.summary.height - hop.height) for hop in hops):.2f} mm |"
        )


def report_estimates(runs: Sequence[Sequence[TrialHop]]) -> list[str]:
    """Print how good the estimates are after three hops, and return the targets missed."""
    thirds = [(run[2].estimate, run[2].stiffness) for run in runs if len(run) == 3]
    close = sum(abs(one.stiffness / true - 1) <= 0.02 for one, true in thirds) / len(runs)
    plain = sum(abs(one.force_over_depth / true - 1) <= 0.02 for one, true in thirds) / len(runs)
    held = sum(one.stiffness_low <= true <= one.stiffness_high for one, true in thirds) / len(runs)
    print(f"\nAfter three hops on the model's ground, in {len(runs)} runs:")
    print(f"  the map's estimate is within 2% in {close:.1%}, and force over depth in {plain:.1%}")
    print(f"  the 95% interval holds the truth in {held:.1%}")
    targets = {
        f"the estimate is within 2% in only {close:.1%} of runs": close >= 0.9,
        f"the interval holds the truth in {held:.1%} of runs, not 90 to 99%": 0.9 <= held <= 0.99,
    }
    return [text for text, met in targets.items() if not met]


def main() -> int:
    """Make all runs on all cores, and print the tables."""
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        comparing = pool.map(compare_on, GROUNDS)
        estimates = list(pool.map(estimate_once, range(ESTIMATES), chunksize=10))
        compared = list(comparing)
    runs = {
        key: [one[key] for one in compared] for key in product(kinds(SOFTEST), STYLES + BASELINES)
    }
    missed = report_heights(runs)
    report_grounds(runs)
    missed += report_estimates(estimates)
    print(f"\n{len(runs) * len(GROUNDS) + ESTIMATES} simulated runs.")
    print("\n".join(f"MISSED: {text}" for text in missed) or "Every target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
