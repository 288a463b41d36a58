"""The whole simulated rig: the plant, and the gantry under its conductor. It needs no ROS."""

from hop_model.board import BATCH, Sample
from hop_model.gantry.conductor import Conductor
from hop_model.rig import RigFile
from hop_sim.axes import InstantAxes, SimulatedAxes
from hop_sim.plant import Plant


class Simulator:
    """Makes batches of samples. With ``instant``, travel and the blower take no time."""

    def __init__(self, rig: RigFile, *, instant: bool = False) -> None:
        self.plant = Plant(rig)
        self.axes = (InstantAxes if instant else SimulatedAxes)(rig, self.plant)
        # By the plant's own clock, a stall of this process does not look like lost samples.
        self.conductor = Conductor(rig, self.axes, lambda: self.plant.time)
        self._batch: list[Sample] = []

    def advance(self, samples: int) -> None:
        """Run until the open batch has this many samples."""
        while len(self._batch) < min(samples, BATCH):
            self.axes.tick()
            self._batch.append(self.plant.tick())

    def next_batch(self) -> list[Sample]:
        """Finish the open batch, carry the gantry's procedure on, and return the batch."""
        self.advance(BATCH)
        batch, self._batch = self._batch, []
        self.conductor.observe(batch)
        return batch
