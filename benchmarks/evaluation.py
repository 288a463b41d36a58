"""Judges the controller, the estimator and the planner against the simulator's truth, without ROS.

Run ``python benchmarks/evaluation.py [PART ...]``. It exits with status 1 if a target is missed.
"""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each core has a run of its own

from evaluations import flaws, grounds, ideal, realistic, true_rig

PARTS = {
    "realistic": realistic,
    "rig": true_rig,
    "flaws": flaws,
    "grounds": grounds,
    "ideal": ideal,
}


def main() -> int:
    """Make the runs on all cores, and print each part's tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := set(names) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    missed = []
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for name in names:
            print(f"\n## {name}: {PARTS[name].__doc__}\n", flush=True)
            missed += [f"MISSED in {name}: {text}" for text in PARTS[name].evaluate(pool)]
    print("\nAll runs are simulated.")
    print("\n".join(missed) or "Every target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
