"""The rig as stated and perfect but for its noise, on the simulator's simple kinds of ground."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cache
from itertools import product
from math import log

import numpy as np

from evaluations.runs import (
    EXACTLY_KNOWN,
    RIG,
    SETTLING,
    SOFTEST,
    STIFFEST,
    STYLES,
    TARGET,
    Changes,
    coverage,
    gait_for,
    planned,
    random_ground,
    rig_on,
    unmet,
)
from hop_bringup.offline.trial import TrialHop, run_trial
from hop_model.records import GroundEstimate
from hop_model.rig import FIXED_SPRING, Style

HOPS = 12
GROUNDS = np.geomspace(SOFTEST, STIFFEST, 8).round(-1).tolist()
ESTIMATES = 240  # runs of three hops
BASELINES = ("fixed, for 4,800 N/m", "fixed, told the ground", "fixed spring, told the ground")
WORST = {"added mass": 0.08}  # else 5%; the tracker does not tell inertia from what ground bears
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


@cache
def fixed_controls(ground: float) -> Changes:
    """Return the controls of the gait at the target that converges fastest on this ground."""
    return gait_for(RIG, ground, Style.SPORT)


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


def compare_on(ground: float) -> dict[tuple[str, str], list[TrialHop]]:
    """Return a run for each kind and controller. On one kind, all controllers share a seed."""
    baselines = (fixed_controls(4800.0), fixed_controls(ground), fixed_spring(ground))
    controllers = dict(zip(STYLES + BASELINES, (*map(planned, STYLES), *baselines), strict=True))
    return {
        (kind, name): run_trial(rig_on(ground, changes, seed=seed, **options), HOPS)
        for seed, (kind, options) in enumerate(kinds(ground).items(), int(ground))
        for name, changes in controllers.items()
    }


def estimate_once(seed: int, uncertainty: Changes) -> list[TrialHop]:
    """Return three hops on the model's ground: with the default controls, or in either style."""
    changes = ({}, *map(planned, STYLES))[seed % 3]
    return run_trial(rig_on(random_ground(seed), changes | uncertainty, seed=seed), 3)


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
        if name in STYLES and (failed or errors.max() > WORST.get(kind, 0.05)):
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


def report_estimates(pool: Executor, title: str, uncertainty: Changes) -> list[str]:
    """Print how good the estimates are after three hops, and return the targets missed."""
    runs = list(pool.map(estimate_once, range(ESTIMATES), [uncertainty] * ESTIMATES, chunksize=10))
    estimates, truths = zip(*((run[2].estimate, run[2].stiffness) for run in runs), strict=True)
    pairs = list(zip(estimates, truths, strict=True))
    close = np.mean([abs(one.stiffness / true - 1) <= 0.02 for one, true in pairs])
    plain = np.mean([abs(one.force_over_depth / true - 1) <= 0.02 for one, true in pairs])
    held, width = coverage(estimates, truths)
    print(f"\nAfter three hops on the model's ground, {title}, in {len(runs)} runs:")
    print(f"  the map's estimate is within 2% in {close:.1%}, and force over depth in {plain:.1%}")
    print(f"  the 95% interval of ±{width:.2%} holds the truth in {held:.1%}")
    # An interval that allows for errors which are not there should hold the truth more often.
    most = 0.99 if uncertainty else 1.0
    targets = {
        f"{title}, the estimate is within 2% in 98% of runs": close >= 0.98,
        f"{title}, the interval holds the truth in 90 to {most:.0%}": 0.9 <= held <= most,
    }
    return unmet(targets)


def evaluate(pool: Executor) -> list[str]:
    """Print the tables, and return the targets missed."""
    compared = list(pool.map(compare_on, GROUNDS))
    runs = {
        key: [one[key] for one in compared] for key in product(kinds(SOFTEST), STYLES + BASELINES)
    }
    missed = report_heights(runs)
    report_grounds(runs)
    missed += report_estimates(pool, "with the rig known exactly", EXACTLY_KNOWN)
    return missed + report_estimates(pool, "with the default uncertainty", {})
