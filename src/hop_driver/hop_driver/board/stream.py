"""Makes the board's raw samples into batches like the simulator's."""

from hop_driver import wire
from hop_driver.board.encoder_watch import EncoderWatch
from hop_driver.board.encoders import Encoders
from hop_driver.board.force import ForceSensor
from hop_driver.board.timeline import Timeline
from hop_model.board import BATCH, Fault, Sample


class Stream:
    """A batch holds what arrived of `BATCH` consecutive ticks, so a lost frame delays no other."""

    def __init__(self, encoders: Encoders, watch: EncoderWatch, force: ForceSensor) -> None:
        self._encoders, self._watch, self._force = encoders, watch, force
        self._open: list[Sample] = []
        self._ready: list[list[Sample]] = []
        self._newest: Sample | None = None
        self.timeline: Timeline | None = None
        """None until sample 0."""
        self.lost = 0
        """How many samples are missing from the sequence."""

    def add(self, raw: wire.RawSample, fault: int) -> tuple[Fault, str] | None:
        """Take a sample that the encoders have read. Return what is wrong with the sensors."""
        if (timeline := self.timeline) is not None:
            timeline.advance(raw)
        elif raw.sequence % BATCH == 0:
            timeline = self.timeline = Timeline(raw)
        else:
            return None
        force_x, force_y, force_z, torque_x, torque_y, torque_z = self._force.wrench(raw.gauges)
        sample = Sample(
            timeline.sequence,
            timeline.time,
            self._encoders.body,
            self._encoders.leg,
            raw.motor_force,
            force_x,
            force_y,
            force_z,
            torque_x,
            torque_y,
            torque_z,
            timeline.command,
            raw.switches,
            raw.state,
            fault,
            raw.heat * wire.HEAT_UNIT,
            bool(raw.flags & wire.Flag.SATURATED.value),
        )
        before, self._newest = self._newest, sample
        self._collect(sample)
        self._force.watch(sample, raw.gauges)
        if before is not None:
            self.lost += sample.sequence - before.sequence - 1
            if impossible := self._watch.judge(before, sample):
                return Fault.ENCODER, impossible
        return self._force.trouble

    def take(self) -> list[list[Sample]]:
        """Return the batches that have been completed since the last call."""
        ready, self._ready = self._ready, []
        return ready

    def _collect(self, sample: Sample) -> None:
        if self._open and self._open[0].sequence // BATCH != sample.sequence // BATCH:
            self._ready.append(self._open)
            self._open = []
        self._open.append(sample)
        if sample.sequence % BATCH == BATCH - 1:
            self._ready.append(self._open)
            self._open = []
