"""How often the interval of `hop validate` holds the truth, and how often it blames a sound rig.

    python benchmarks/validation_intervals.py [RUNS [CASE ...]]

Each run is simulated without ROS, on a ground and a true rig of its own, and is validated from its
samples and summaries as a bag would be. It exits with status 1 if an interval misses too often.
"""

import sys
from collections import Counter
from collections.abc import Callable
from math import log
from typing import Any, NamedTuple

import numpy as np

from hop_analysis.bags import SAMPLE_DTYPE
from hop_analysis.estimator import GroundEstimator
from hop_analysis.validation.from_bags import evidence_from_run
from hop_analysis.validation.result import Validation, validate
from hop_bringup.offline.lockstep import Lockstep
from hop_model.realistic import with_flaws, with_true_rig
from hop_model.rig import RigFile
from hop_model.rig_file import change_rig, load_rig

LEAST_COVERAGE = 0.9


class Case(NamedTuple):
    """Changes to the default rig, what makes it flawed, and the range of its grounds in N/m."""

    changes: dict[str, Any]
    flawed: Callable[[RigFile], RigFile]
    hops: int
    grounds: tuple[float, float] = (3000.0, 10_000.0)


LARGE = {
    "robot": {"body_mass": 12, "foot_mass": 1},
    "motor": {"force_limit": 900, "stroke": 0.15, "continuous_force": 400},
    "controls": {"injected_energy": 10.265, "force_ratio": 0.8, "leg_stiffness": 7030},
}
MOON = {
    "gravity": 1.62,
    "controls": {"injected_energy": 0.5, "force_ratio": 1.2, "leg_stiffness": 1000},
}
CASES = {
    "ideal": Case({}, with_true_rig, 10),
    "realistic": Case({}, with_flaws, 14),
    "target": Case({"controls": {"target_height": 0.04, "drop_height": 0.04}}, with_flaws, 14),
    "large": Case(LARGE, with_true_rig, 10, (20_000.0, 31_000.0)),
    "moon": Case(MOON, with_true_rig, 10),
}


def run(case: Case, seed: int) -> tuple[float, Validation]:
    """Return the bed's true geometric mean in N/m, and the validation of a run on it."""
    truth = float(np.exp(np.random.default_rng([seed, 2]).uniform(*np.log(case.grounds))))
    simulation = {"simulation": {"ground_stiffness": truth, "seed": seed}}
    rig = case.flawed(change_rig(load_rig(changes=case.changes), simulation))
    stated, bench = rig.without_simulation(), Lockstep(rig)
    estimator = GroundEstimator(stated) if rig.controls.target_height else None
    bench.drop(rig.controls.drop_height, case.hops)
    while (hop := bench.next_hop()) is not None:
        if estimator is not None:
            bench.controller.take_estimate(estimator.update(hop))
    samples = np.array(bench.samples, SAMPLE_DTYPE)
    return truth, validate(evidence_from_run(stated, samples, bench.hops))


def report(name: str, runs: int) -> bool:
    """Print a row for the runs with three or more fitted hops; return whether enough held."""
    results = [run(CASES[name], seed) for seed in range(runs)]
    tested = [(truth, one) for truth, one in results if one.stiffness.count > 2]
    if not tested:
        print(f"| {name} | 0 |")
        return False
    held = np.mean([one.stiffness.low < truth < one.stiffness.high for truth, one in tested])
    width = np.median([log(one.stiffness.high / one.stiffness.low) / 2 for _, one in tested])
    error = np.median([one.stiffness.value / truth - 1 for truth, one in tested])
    spread = np.median([one.bed.spread for _, one in tested])
    blamed = Counter(suspect.key for _, one in tested for suspect in one.suspects)
    suspects = ", ".join(f"{key} {count}" for key, count in blamed.items()) or "none"
    print(
        f"| {name} | {len(tested)} | {held:.0%} | {width:.1%} | {error:+.1%} | {spread:.1%} | "
        f"{suspects} |",
        flush=True,
    )
    return bool(held >= LEAST_COVERAGE)


def main(runs: str = "100", *names: str) -> int:
    """Print the table."""
    if not runs.isdigit() or not CASES.keys() >= set(names):
        sys.exit(f"{__doc__}\nThe cases are {', '.join(CASES)}.")
    print("| case | runs | holds the truth | half-width | error | spread | suspects |")
    print("|---|--:|--:|--:|--:|--:|---|")
    enough = [report(name, int(runs)) for name in names or CASES]
    return 0 if all(enough) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
