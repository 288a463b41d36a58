"""Does the paper's experiment with the controller on the simulator, in one process without ROS."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hop_analysis.bags import SAMPLE_DTYPE
from hop_analysis.intrusion.press import Press
from hop_analysis.paper import experiment as paper
from hop_controller.campaign.file import PAPER, load_campaign
from hop_controller.controller import Controller, Mode
from hop_model.board import Sample
from hop_model.errors import RigError
from hop_model.gantry.outcome import Code
from hop_model.records import HopSummary
from hop_model.rig import RigFile
from hop_model.rig_file import load_rig
from hop_model.units import Units
from hop_sim.simulator import Simulator

_PRESS_DEPTH = 0.05  # m
_PRESS_SPEED = 0.02  # m/s
_MOST_BATCHES = 10_000  # for one step of the procedure


def simulate_experiment(every: int = 1) -> paper.Experiment:
    """Return the press, figure 2's stance, and a drop for one setting in ``every``."""
    rig = load_rig()
    campaign = load_campaign(PAPER, rig)
    units = Units(rig, rig.simulation.ground_stiffness[0])
    bench = _Bench(rig)
    planned = list(campaign.drops())[:: campaign.repeats * every]
    drops = tuple(bench.drop(drop.clearance, **drop.controls) for drop in planned)
    stance = bench.drop(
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
    samples = _Bench(rig).do("intrude", depth=_PRESS_DEPTH, speed=_PRESS_SPEED)
    depth = samples["leg_length"] - samples["body_height"]
    end = int(depth.argmax()) + 1
    force = samples["force_z"][:end]
    return Press("the simulated press", depth[:end], force, area=paper.PROBE_AREA, simulated=True)


class _Bench:
    """The controller in lockstep with a simulated rig, which starts armed and homed."""

    def __init__(self, rig: RigFile) -> None:
        self._controls = rig.controls
        self._simulator = Simulator(rig, instant=True)
        self._controller = Controller(rig.without_simulation())
        self._samples: list[Sample] = []
        self._hops: list[HopSummary] = []
        self._step()
        if refusal := self._simulator.plant.board.arm():
            raise RigError(refusal)
        self._step()
        self.do("home")

    def do(self, procedure: str, **goal: float) -> NDArray[Any]:
        """Carry out a procedure of the gantry, and return its samples."""
        self._samples.clear()
        job = self._simulator.conductor.start(procedure, **goal)
        self._until(lambda: job.outcome is not None)
        if job.outcome is None or job.outcome.code is not Code.DONE:
            raise RigError(f"the simulated gantry could not {procedure}: {job.outcome}")
        return np.array(self._samples, SAMPLE_DTYPE)

    def drop(self, clearance: float, **controls: float) -> paper.Drop:
        """Drop from this clearance in m, jump once, and land."""
        controller = self._controller
        controller.controls = self._controls.model_copy(update=controls)
        self.do("lift", clearance=clearance)
        controller.start(hops=1)
        self._until(lambda: controller.status.state is Mode.HOPPING)
        self.do("release")
        self._until(lambda: controller.status.state is not Mode.HOPPING)
        samples = np.array(self._samples, SAMPLE_DTYPE)
        self._until(lambda: controller.status.state is Mode.IDLE)
        return paper.Drop(controller.controls.injected_energy, self._hops.pop(), samples)

    def _step(self) -> None:
        batch = self._simulator.next_batch()
        self._samples += batch
        self._hops += [one for one in self._controller.update(batch) if isinstance(one, HopSummary)]
        self._simulator.plant.board.command(self._controller.command())

    def _until(self, condition: Callable[[], bool]) -> None:
        for _ in range(_MOST_BATCHES):
            if condition():
                return
            self._step()
        raise RigError("the simulated experiment has stalled")
