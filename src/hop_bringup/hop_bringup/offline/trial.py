"""Hops the controller, the estimator and the planner on simulated ground, beside the truth."""

from dataclasses import dataclass

from hop_analysis.estimator import GroundEstimator
from hop_bringup.offline.lockstep import Lockstep
from hop_controller.controller import Mode
from hop_model.records import GroundEstimate, HopFlag, HopSummary
from hop_model.rig import RigFile


@dataclass(frozen=True)
class TrialHop:
    """A hop as it was measured, the estimate after it, and the simulator's truth."""

    summary: HopSummary
    estimate: GroundEstimate
    stiffness: float
    """Of the ground that it met, below any surface layer, in N/m."""
    height: float
    """The clearance at the apex, above the undisturbed surface that it left, in m."""


def run_trial(rig: RigFile, hops: int) -> list[TrialHop]:
    """Drop the robot and let it hop, without ROS. The list is short if a hop fails or it stops."""
    return try_hops(rig, hops)[0]


def try_hops(rig: RigFile, hops: int) -> tuple[list[TrialHop], str]:
    """Return the hops of `run_trial`, and the controller's reason if it stopped early."""
    bench, estimator = Lockstep(rig), GroundEstimator(rig.without_simulation())
    world = bench.simulator.plant.world
    bench.drop(rig.controls.drop_height, hops)
    done: list[TrialHop] = []
    while True:
        before = world.jump
        summary = bench.next_hop()
        if summary is None or summary.flags & HopFlag.FAILED:
            return done, bench.controller.status.problem
        estimate = estimator.update(summary)
        bench.controller.take_estimate(estimate)
        while (jump := world.jump) is None or jump is before:  # the controller's apex came early
            if bench.controller.status.state is Mode.IDLE:
                return done, bench.controller.status.problem
            bench.step()
        done.append(TrialHop(summary, estimate, jump.stiffness, jump.height))
