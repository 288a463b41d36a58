"""Time sweeps on one core and on two, and weigh ten million hops, in one run.

Run ``python benchmarks/sweeps.py`` on an idle machine. The exit status is 1 if a target is missed.
"""

import os
import re
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from hop_analysis.design import gait_surface
from hop_analysis.sweeps import bifurcation, map_many, sweep
from hop_model import Params

RIG = Params(20.3, 1.5, 0.27, 0.2, 0.15)
LIGHT_FOOT = Params(13.0, 2.0, 0.25, 0.02)
SPEEDUP = 1.7
HOPS = 10_000_000
SPARE_BYTES = 8_000_000  # The threads' stacks and their chunks, however many hops there are.
REPEATS = 3


def energies(count: int) -> np.ndarray:
    """Return touchdown energies of the paper's experiment, in random order."""
    return np.random.default_rng(0).uniform(1.4, 13.9, count)


def seconds_on(cores: list[int], job: Callable[[], object]) -> float:
    """Return the time on the clock that a job takes with only these cores."""
    os.sched_setaffinity(0, cores)
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def scales(cores: list[int]) -> bool:
    """Print each job's best time on one core and on two, and return whether all met the target."""
    forces, stiffnesses = np.linspace(1, 2, 50), np.geomspace(0.05, 1, 50)
    jobs: dict[str, Callable[[], object]] = {
        "map_many, 2,000,000 hops": partial(map_many, energies(2_000_000), RIG),
        "sweep, 50 × 50": partial(sweep, RIG, force_ratio=forces, stiffness_ratio=stiffnesses),
        "gait_surface, 50 × 50": partial(
            gait_surface, 10, forces, stiffnesses, mass_ratio=0.2, friction=0.15
        ),
        "bifurcation, 200 values": partial(
            bifurcation, LIGHT_FOOT, "injected", np.linspace(11.5, 15, 200)
        ),
    }
    met = True
    print(f"{'':26}{'one core':>10}{'two cores':>11}{'ratio':>7}")
    for name, job in jobs.items():
        times = [[seconds_on(cores[:n], job) for n in (1, 2)] for _ in range(REPEATS)]
        one, two = np.min(times, axis=0)
        fast = one / two >= SPEEDUP
        print(
            f"{name:26}{one:8.2f} s{two:9.2f} s{one / two:7.2f}  target {SPEEDUP}: {verdict(fast)}"
        )
        met = met and fast
    return met


def resident_bytes(field: str) -> int:
    """Return VmRSS, this process's memory now, or VmHWM, its peak."""
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def stays_small() -> bool:
    """Print how far ten million hops raise the memory, and return whether only by the result."""
    touchdowns = energies(HOPS)
    map_many(touchdowns[:1], RIG)
    Path("/proc/self/clear_refs").write_text("5")  # Forget the compiler's peak.
    before, start = resident_bytes("VmRSS"), time.perf_counter()
    result = map_many(touchdowns, RIG)
    seconds, growth = time.perf_counter() - start, resident_bytes("VmHWM") - before
    small = growth <= result.nbytes + SPARE_BYTES
    print(
        f"{HOPS:,} hops in {seconds:.1f} s: the peak memory grew by {growth / 1e6:.1f} MB for a "
        f"result of {result.nbytes / 1e6:.0f} MB: {verdict(small)}\n"
    )
    return small


def verdict(met: bool) -> str:
    """Return the word for a target's outcome."""
    return "met" if met else "MISSED"


def main() -> int:
    """Run both measurements."""
    allowed = sorted(os.sched_getaffinity(0))
    if len(allowed) < 2:
        sys.exit("This benchmark needs two cores.")
    cores = [allowed[0], allowed[-1]]  # Neighbours are often two threads of one core.
    os.sched_setaffinity(0, cores)
    return 0 if all([stays_small(), scales(cores)]) else 1


if __name__ == "__main__":
    sys.exit(main())
