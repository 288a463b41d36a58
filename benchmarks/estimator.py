"""The estimator on the model's ground, simulated: its error, its interval and its speed.

Run ``python benchmarks/estimator.py [RUNS]``. Each run is ten hops on one ground from
3,000 to 10,000 N/m, with every command 0 to 3 ms late, as in real time.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray

from hop_analysis.estimator import GroundEstimator
from hop_bringup.offline.lockstep import Lockstep
from hop_model.board import BATCH
from hop_model.records import HopSummary
from hop_model.rig import RigFile
from hop_model.rig_file import load_rig

HOPS = 10
CONTROLS: dict[str, dict[str, object]] = {
    "fixed": {},
    "cruise": {"target_height": 0.04, "style": "cruise"},
    "sport": {"target_height": 0.04, "style": "sport"},
}


class Delayed(Lockstep):
    """Runs on for up to three ticks before each command arrives."""

    def __init__(self, rig: RigFile) -> None:
        self._random = np.random.default_rng(rig.simulation.seed)
        super().__init__(rig)

    def step(self) -> None:
        """Make one batch, and answer it late."""
        found = self.controller.update(self.simulator.next_batch())
        self.hops += [one for one in found if isinstance(one, HopSummary)]
        self.simulator.advance(int(self._random.integers(BATCH)))
        self.simulator.plant.board.command(self.controller.command())


def run(controls: dict[str, object], seed: int) -> NDArray[np.float64]:
    """Return a row for each hop: error, half-width, truth held, changed, warned, and CPU time."""
    truth = float(3000 * (10 / 3) ** np.random.default_rng([seed, 1]).random())
    simulation = {"ground_stiffness": truth, "seed": seed}
    rig = load_rig(changes={"controls": controls, "simulation": simulation})
    loop, estimator = Delayed(rig), GroundEstimator(rig.without_simulation())
    loop.drop(rig.controls.drop_height, HOPS)
    rows: list[tuple[float, ...]] = []
    while len(rows) < HOPS:
        if (hop := loop.next_hop()) is None:
            sys.exit(f"the run with seed {seed} ended early: {loop.controller.status.problem}")
        start = time.process_time()
        found = estimator.update(hop, position=(0.0, 0.0))
        spent = time.process_time() - start
        loop.controller.take_estimate(found)
        low, high = found.stiffness_low / truth, found.stiffness_high / truth
        error, warned = abs(found.stiffness / truth - 1), bool(found.warning)
        rows.append((error, (high - low) / 2, low < 1 < high, found.changed, warned, spent))
    return np.array(rows)


def main(runs: int) -> None:
    """Print the figures of each kind of control."""
    for name, controls in CONTROLS.items():
        rows = np.array([run(controls, seed) for seed in range(runs)])
        error, width, held, changed, warned, spent = rows.T
        for hop in (3, HOPS):
            print(
                f"{name}, {hop} hops: {np.mean(error[hop - 1] < 0.02):.0%} within 2%, nine in ten "
                f"within {np.percentile(error[hop - 1], 90):.2%}; the interval of "
                f"±{np.median(width[hop - 1]):.2%} holds the truth in {held[hop - 1].mean():.0%}"
            )
        print(
            f"{name}, all {spent.size} hops: {changed.sum():.0f} changes, {warned.sum():.0f} "
            f"warnings; an update takes {1e3 * np.median(spent):.1f} ms of CPU, "
            f"{1e3 * np.percentile(spent, 99):.1f} ms at the 99th percentile",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
