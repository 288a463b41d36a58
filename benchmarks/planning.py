"""Times the estimate and the plan after each hop of simulated runs, against the shortest flight."""

import time

import numpy as np

from hop_analysis.estimator import GroundEstimator
from hop_bringup.offline.lockstep import Lockstep
from hop_model.rig_file import load_rig

BUDGET = 22.0  # ms, a quarter of a 1 cm hop's flight
HOPS = 100
CASES = ((0.04, "cruise"), (0.04, "sport"), (0.01, "cruise"), (0.5, "cruise"))


def stepping_ground(seed: int) -> list[float]:
    """Return ground that steps every fifth hop, by up to a factor of two within the range."""
    grounds, ground = [], 4800.0
    for step in np.random.default_rng(seed).uniform(-1, 1, HOPS // 5):
        ground = float(np.clip(ground * 2**step, 3000, 10_000))
        grounds += [ground] * 5
    return grounds


def time_run(target: float, style: str, seed: int) -> np.ndarray:
    """Return a row for each hop: the estimate's and the plan's wall time, then their CPU time."""
    simulation = {"ground_stiffness": stepping_ground(seed), "seed": seed}
    controls = {"target_height": target, "style": style}
    run = Lockstep(load_rig(changes={"simulation": simulation, "controls": controls}))
    estimator = GroundEstimator(run.rig.without_simulation())
    run.drop(run.rig.controls.drop_height, HOPS + 1)
    times = []
    while len(times) < HOPS and (hop := run.next_hop()):
        cpu, start = time.thread_time(), time.perf_counter()
        estimate = estimator.update(hop)
        estimated = time.perf_counter()
        run.controller.take_estimate(estimate)
        times.append((estimated - start, time.perf_counter() - estimated, time.thread_time() - cpu))
    if problem := run.controller.status.problem:
        print(f"stopped early: {problem}")
    return 1e3 * np.array(times)


def main() -> None:
    """Print medians and 99th percentiles, in ms."""
    print(f"Budget: {BUDGET:g} ms at the 99th percentile. Targets of 1 and 50 cm are out of reach.")
    print("target  style   hops  estimate  plan  both  both, 99%  CPU, 99%")
    for seed, (target, style) in enumerate(CASES):
        estimate, plan, cpu = time_run(target, style, seed).T
        print(
            f"{100 * target:3.0f} cm  {style:6} {len(plan):5} {np.median(estimate):9.1f} "
            f"{np.median(plan):5.1f} {np.median(estimate + plan):5.1f} "
            f"{np.percentile(estimate + plan, 99):10.1f} {np.percentile(cpu, 99):9.1f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
