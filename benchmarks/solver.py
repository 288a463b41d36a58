"""Time one hop by the exact solver, heyoka and SciPy's solve_ivp, in one run on one core.

Run ``python benchmarks/solver.py``. The exit status is 1 if a target is missed.
"""

import math
import os
import runpy
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import astuple
from functools import partial
from pathlib import Path

import numpy as np
from heyoka_hop import HeyokaHop
from numpy.typing import NDArray

from hop_model import Params, hop_map

_INTEGRATOR = Path(__file__).parents[1] / "src/hop_model/test/integrated_hop.py"
IntegratedHop = runpy.run_path(str(_INTEGRATOR))["IntegratedHop"]

# The parameters, and the range of touchdown energies.
WORKLOADS = {
    "the paper's rig": (Params(20.3, 1.5, 0.27, 0.2, 0.15), (1.4, 13.9)),
    "the bifurcation": (Params(13.0, 2.0, 0.25, 0.02), (0.05, 2.0)),
}
TARGETS = {"heyoka": 40, "solve_ivp": 3000}
ACCURACIES = (1e-6, 1e-9)  # What the project promises, and about the best that solve_ivp can do.
REPEATS = 9

Energies = NDArray[np.float64]
Solver = Callable[[Energies], Iterable[float]]


def heyoka(params: Params, tolerance: float) -> Solver:
    """Return heyoka's map, already compiled."""
    hop = HeyokaHop(params, tolerance)
    return lambda energies: [hop(energy) for energy in energies.tolist()]


def solve_ivp(params: Params, tolerance: float, steps_per_period: int | None = None) -> Solver:
    """Return SciPy's map."""
    values = astuple(params)
    return lambda energies: [
        IntegratedHop(energy, *values).run(tolerance, steps_per_period).next_energy
        for energy in energies.tolist()
    ]


def error(solver: Solver, energies: Energies, truth: Energies) -> float:
    """Return the largest error in the next energy."""
    return float(np.abs(np.array(solver(energies)) - truth).max())


def seconds_per_hop(solver: Solver, energies: Energies) -> float:
    """Return the CPU time, which other programs disturb less than the time on the clock."""
    start = time.process_time()
    solver(energies)
    return (time.process_time() - start) / len(energies)


def cheapest(solvers: Iterable[Solver], accuracy: float, *sample: Energies) -> Solver:
    """Return the first solver that is accurate enough."""
    for solver in solvers:
        if error(solver, *sample) <= accuracy:
            return solver
    sys.exit(f"A peer does not reach an accuracy of {accuracy:g}.")


def compare(params: Params, low: float, high: float) -> bool:
    """Print a table of one workload, and return whether every target was met."""
    # Random order and no repeats, or the processor would learn the solver's branches by heart.
    energies = np.random.default_rng(0).uniform(low, high, 50_000)
    few, some = energies[:20], energies[:2000]
    truth = np.array(heyoka(params, 1e-16)(some))
    samples = {"heyoka": (some, truth), "solve_ivp": (few, truth[: len(few)])}

    rows: dict[str, tuple[Solver, Energies]] = {
        "hop_map, array": (partial(hop_map, params=params), energies),
        "hop_map, floats": (lambda es: [hop_map(e, params) for e in es.tolist()], energies),
    }
    for accuracy in ACCURACIES:
        tolerances = [10.0**-n for n in range(round(-math.log10(accuracy)) - 2, 14)]
        settings = {
            "heyoka": (heyoka(params, tolerance) for tolerance in tolerances),
            "solve_ivp": (
                solve_ivp(params, tolerance, steps)
                for steps in (None, 16, 64)
                for tolerance in tolerances
            ),
        }
        for peer, solvers in settings.items():
            solver = cheapest(solvers, accuracy, *samples[peer])
            rows[f"{peer} to {accuracy:g}"] = (solver, samples[peer][0])

    times = [[seconds_per_hop(*row) for row in rows.values()] for _ in range(REPEATS)]
    best = np.min(times, axis=0)
    met = True
    print(f"{'':20}{'µs a hop':>10}{'error':>10}{'ratio':>8}")
    for (name, (solver, timed)), seconds in zip(rows.items(), best, strict=True):
        checked = timed[: len(truth)]
        worst, ratio = error(solver, checked, truth[: len(checked)]), seconds / best[0]
        target = TARGETS.get(name.split()[0], 0)
        verdict = f"  target {target}: {'met' if ratio >= target else 'MISSED'}" if target else ""
        print(f"{name:20}{seconds * 1e6:10.2f}{worst:10.0e}{ratio:8.1f}{verdict}")
        met = met and ratio >= target and worst <= max(ACCURACIES)
    return met


def main() -> int:
    """Run every workload."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    results = []
    for name, (params, energies) in WORKLOADS.items():
        print(f"\n{name}: {params}")
        results.append(compare(params, *energies))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
