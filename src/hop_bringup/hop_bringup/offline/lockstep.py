"""The controller on the simulated rig, in one process and without ROS."""

from collections.abc import Callable

from hop_bringup.ground_file import with_ground_curve
from hop_controller.controller import Controller, Mode
from hop_model.board import Sample
from hop_model.errors import RigError
from hop_model.gantry.outcome import Code
from hop_model.records import HopSummary
from hop_model.rig import RigFile
from hop_sim.simulator import Simulator

_MOST_BATCHES = 10_000  # of waiting for one thing


class Lockstep:
    """Answers each batch of samples before the next is made. The rig starts armed and homed."""

    def __init__(self, rig: RigFile) -> None:
        self.rig = rig
        self.simulator = Simulator(with_ground_curve(rig), instant=True)
        self.controller = Controller(rig.without_simulation())
        self.samples: list[Sample] = []
        """Since the gantry's last procedure began."""
        self.hops: list[HopSummary] = []
        self.step()
        if refusal := self.simulator.plant.board.arm():
            raise RigError(refusal)
        self.step()
        self.do("home")

    def do(self, procedure: str, **goal: float) -> None:
        """Carry out a procedure of the gantry."""
        self.samples.clear()
        job = self.simulator.conductor.start(procedure, **goal)
        self.until(lambda: job.outcome is not None)
        if job.outcome is None or job.outcome.code is not Code.DONE:
            raise RigError(f"the simulated gantry could not {procedure}: {job.outcome}")

    def drop(self, clearance: float, hops: int = 1) -> None:
        """Let go from this clearance in m, with the controller set for so many hops."""
        self.do("lift", clearance=clearance)
        self.controller.start(hops)
        self.until(lambda: self.controller.status.state is Mode.HOPPING)
        self.do("release")

    def next_hop(self) -> HopSummary | None:
        """Run to the next apex, and return its hop; None if the controller stops hopping first."""
        before, controller = len(self.hops), self.controller
        self.until(lambda: len(self.hops) > before or controller.status.state is not Mode.HOPPING)
        return self.hops[-1] if len(self.hops) > before else None

    def finish(self) -> None:
        """Run until the robot has landed and is at rest."""
        self.until(lambda: self.controller.status.state is Mode.IDLE)

    def until(self, condition: Callable[[], bool]) -> None:
        """Run until ``condition`` holds."""
        for _ in range(_MOST_BATCHES):
            if condition():
                return
            self.step()
        raise RigError("the simulated run has stalled")

    def step(self) -> None:
        """Make one batch, and answer it."""
        batch = self.simulator.next_batch()
        self.samples += batch
        self.hops += [one for one in self.controller.update(batch) if isinstance(one, HopSummary)]
        self.simulator.plant.board.command(self.controller.command())
