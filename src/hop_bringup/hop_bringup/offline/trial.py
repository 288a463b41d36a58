"""Hops the controller, the estimator and the planner on simulated ground, beside the truth."""

from dataclasses import dataclass

from hop_analysis.estimator import GroundEstimator
from hop_bringup.offline.lockstep import Lockstep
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
    bench, estimator = Lockstep(rig), GroundEstimator(rig.without_simulation())
    robot = bench.simulator.plant.world.robot
    bench.drop(rig.controls.drop_height, hops)
    share = rig.robot.body_mass / rig.robot.mass
    done: list[TrialHop] = []
    while True:
        ground = robot.ground
        summary = bench.next_hop()
        if summary is None or summary.flags & HopFlag.FAILED:
            return done
        # The summary comes a few milliseconds after the apex.
        centre = share * (robot.body - rig.robot.leg_length) + (1 - share) * robot.foot
        speed = share * robot.body_speed + (1 - share) * robot.foot_speed
        apex = centre + 0.5 * rig.robot.mass * speed**2 / (rig.weight - rig.friction)
        estimate = estimator.update(summary)
        bench.controller.take_estimate(estimate)
        done.append(TrialHop(summary, estimate, ground.stiffness, apex - ground.surface))
