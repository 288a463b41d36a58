"""Chains drops on simulated grains, and presses the same spots slowly. It needs `make grains`."""

import argparse
import time

import numpy as np

from hop_analysis.bags import SAMPLE_DTYPE
from hop_analysis.estimator import GroundEstimator
from hop_bringup.cli.run_display import describe_estimate
from hop_bringup.offline.lockstep import Lockstep
from hop_controller.controller import Mode
from hop_model.board import PERIOD
from hop_model.records import GroundEstimate, HopSummary, describe_flags
from hop_model.rig import LOWEST_DROP, RigFile
from hop_model.rig_file import load_rig
from hop_model.springs import landing_spring
from hop_sim.bed import Bed
from hop_sim.physics import make_physics
from hop_sim.physics.grains import recipe

LOADING = 20.0  # N/s, as when the lift presses at 16 mm/s through the default leg
DEPTHS = np.linspace(0, recipe.PRESS_DEPTH, 97)  # m


def drop(bench: Lockstep, spot: tuple[float, float], clearance: float) -> HopSummary:
    """Find the surface at a fresh spot, drop from this clearance in m, and land."""
    bench.do("fetch")
    bench.do("move", x=spot[0], y=spot[1])
    probe = bench.simulator.conductor.start("find_surface")
    bench.until(lambda: probe.outcome is not None)
    bench.do("lift", clearance=clearance)
    bench.controller.start(1, probe.surface)
    bench.until(lambda: bench.controller.status.state is Mode.HOPPING)
    bench.do("release")
    hop = bench.next_hop()
    bench.finish()
    if hop is None:
        raise SystemExit(f"no hop: {bench.controller.status.problem}")
    return hop


def stance_forces(bench: Lockstep) -> np.ndarray:
    """Return the ground's force in N as the last drop first sank through each of `DEPTHS`."""
    samples = np.array(bench.samples, SAMPLE_DTYPE)
    depth = samples["leg_length"] - samples["body_height"]
    share = bench.rig.sensors.mass_below_sensor / bench.rig.robot.foot_mass
    force = (samples["force_z"] - share * samples["motor_force"]) / (1 - share)
    sinking = depth >= np.maximum.accumulate(depth)
    return np.interp(DEPTHS, depth[sinking], force[sinking], right=np.nan)


def print_mean_curve(forces: np.ndarray) -> None:
    """Print the mean of the rows, each a force in N at `DEPTHS`."""
    print("depth, mm     " + "".join(f"{1e3 * depth:6.0f}" for depth in DEPTHS[8::8]))
    print("mean force, N " + "".join(f"{force:6.0f}" for force in np.nanmean(forces, axis=0)[8::8]))


def chain_drops(rig: RigFile, count: int) -> GroundEstimate:
    """Print a line for each drop and the mean curve, and return the last estimate."""
    bench, estimator = Lockstep(rig), GroundEstimator(rig.without_simulation())
    clearance, estimate, curves = rig.controls.drop_height, GroundEstimate(), []
    print("spot  height  true  switch  depth  estimate  force/depth  time  flags")
    print("          cm    cm      mm     mm       N/m          N/m     s")
    for number, spot in enumerate(rig.bed.spots[:count], start=1):
        start = time.perf_counter()
        hop = drop(bench, spot, clearance)
        estimate, clearance = estimator.update(hop), max(hop.height, LOWEST_DROP)
        curves.append(stance_forces(bench))
        jump = bench.simulator.plant.world.jump
        print(
            f"{number:4}  {100 * hop.height:6.2f}  {100 * jump.height if jump else np.nan:4.2f}  "
            f"{1e3 * hop.depth_at_switch:6.1f}  {1e3 * hop.depth:5.1f}  {estimate.stiffness:8.0f}  "
            f"{estimate.force_over_depth:11.0f}  {time.perf_counter() - start:4.0f}  "
            f"{describe_flags(hop.flags) or 'none'}",
            flush=True,
        )
    print_mean_curve(np.array(curves))
    return estimate


def press(rig: RigFile, spot: tuple[float, float]) -> np.ndarray:
    """Return the force in N at each of `DEPTHS`, under a load that grows slowly."""
    robot = make_physics(rig, Bed(rig).ground(spot, 1), rig.robot.leg_length, 0.0)
    damping, load, curve = landing_spring(rig).damping, 0.0, [(0.0, 0.0)]
    while -robot.foot < DEPTHS[-1]:
        load += LOADING * PERIOD
        push = load + damping * robot.foot_speed - rig.robot.foot_mass * rig.gravity
        force = robot.advance(push, PERIOD)[0][1]
        if -robot.foot > curve[-1][0]:
            curve.append((-robot.foot, force))
    return np.interp(DEPTHS, *np.transpose(curve))


def slope(forces: np.ndarray, depth: float) -> np.ndarray:
    """Return that of the best line through the surface down to this depth, in N/m."""
    within = depth >= DEPTHS
    return forces[..., within] @ DEPTHS[within] / (DEPTHS[within] @ DEPTHS[within])


def press_spots(rig: RigFile, count: int) -> None:
    """Print a line for each press, and the mean curve."""
    print("spot  to 12 mm  to 24 mm  time\n           N/m       N/m     s")
    curves = []
    for number, spot in enumerate(rig.bed.spots[:count], start=1):
        start = time.perf_counter()
        curves.append(curve := press(rig, spot))
        print(
            f"{number:4}  {slope(curve, 0.012):8.0f}  {slope(curve, DEPTHS[-1]):8.0f}  "
            f"{time.perf_counter() - start:4.0f}",
            flush=True,
        )
    forces = np.array(curves)
    for depth in (0.012, DEPTHS[-1]):
        logs = np.log(slope(forces, depth))
        print(f"To {1e3 * depth:g} mm: {np.exp(logs.mean()):.0f} N/m, spread {logs.std():.1%}")
    print_mean_curve(forces)


def main() -> None:
    """Print the drops, the estimate and the presses."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", choices=["drops", "press"])
    parser.add_argument("--spots", type=int, default=10, choices=range(1, 11), metavar="1..10")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    simulation = {"physics": "grains", "seed": options.seed}
    rig = load_rig(changes={"simulation": simulation, "bed": {"keeps_craters": True}})
    print(f"Simulated grains of {rig.simulation.ground_stiffness[0]:g} N/m.")
    if options.only != "press":
        last = chain_drops(rig, options.spots)
        print(f"Last hop: {describe_estimate(last)}")
        print(
            f"Bed: {last.bed_stiffness:.0f} N/m (95%: {last.bed_stiffness_low:.0f} to "
            f"{last.bed_stiffness_high:.0f}), spread {last.bed_spread:.1%}"
        )
    if options.only != "drops":
        press_spots(rig, options.spots)


if __name__ == "__main__":
    main()
