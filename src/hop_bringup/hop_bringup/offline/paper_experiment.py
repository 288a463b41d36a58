"""Does the paper's experiment with the controller on the simulator, in one process without ROS."""

import numpy as np

from hop_analysis.bags import SAMPLE_DTYPE
from hop_analysis.calibration.ground.press import Press
from hop_analysis.paper import experiment as paper
from hop_bringup.offline.lockstep import Lockstep
from hop_controller.campaign.file import PAPER, load_campaign
from hop_controller.controller import Mode
from hop_model.rig_file import load_rig
from hop_model.units import Units

_PRESS_DEPTH = 0.05  # m
_PRESS_SPEED = 0.02  # m/s


def simulate_experiment(every: int = 1) -> paper.Experiment:
    """Return the press, figure 2's stance, and a drop for one setting in ``every``."""
    rig = load_rig()
    campaign = load_campaign(PAPER, rig)
    units = Units(rig, rig.simulation.ground_stiffness[0])
    bench = Lockstep(rig)
    planned = list(campaign.drops())[:: campaign.repeats * every]
    drops = tuple(_drop(bench, drop.clearance, **drop.controls) for drop in planned)
    stance = _drop(
        bench,
        paper.STANCE_ENERGY * units.energy / (rig.weight - rig.friction),
        injected_energy=paper.STANCE_INJECTED * units.energy,
        force_ratio=paper.STANCE_FORCE_RATIO,
    )
    return paper.Experiment(rig.without_simulation(), drops, stance, _press())


def _press() -> Press:
    ground = {
        "ground_stiffness": paper.BULK_MODULUS * paper.PROBE_AREA,
        "surface_layer_depth": paper.LAYER_DEPTH,
        "surface_layer_ratio": paper.LAYER_MODULUS / paper.BULK_MODULUS,
    }
    rig = load_rig(changes={"robot": {"foot_area": paper.PROBE_AREA}, "simulation": ground})
    bench = Lockstep(rig)
    bench.do("intrude", depth=_PRESS_DEPTH, speed=_PRESS_SPEED)
    samples = np.array(bench.samples, SAMPLE_DTYPE)
    depth = samples["leg_length"] - samples["body_height"]
    end = int(depth.argmax()) + 1
    force = samples["force_z"][:end]
    return Press("the simulated press", depth[:end], force, area=paper.PROBE_AREA, simulated=True)


def _drop(bench: Lockstep, clearance: float, **controls: float) -> paper.Drop:
    """Drop from this clearance in m, jump once, and land."""
    controller = bench.controller
    controller.controls = bench.rig.controls.model_copy(update=controls)
    bench.drop(clearance)
    bench.until(lambda: controller.status.state is not Mode.HOPPING)
    samples = np.array(bench.samples, SAMPLE_DTYPE)
    bench.finish()
    return paper.Drop(controller.controls.injected_energy, bench.hops[-1], samples)
