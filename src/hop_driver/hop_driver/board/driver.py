"""The motor board as the rest of Hopstack sees it: samples out, commands and requests in."""

import time
from collections.abc import Callable

from hop_driver import wire
from hop_driver.board.encoder_watch import EncoderWatch
from hop_driver.board.encoders import Encoders
from hop_driver.board.errands import Errand, Errands
from hop_driver.board.force import ForceSensor
from hop_driver.board.homing import Homing
from hop_driver.board.link import Link
from hop_driver.board.stream import Stream
from hop_model.board import BATCH, BoardState, Fault, Refusal, Sample, SpringCommand
from hop_model.errors import RigError
from hop_model.rig import Rig

_TIME_TO_ANSWER = 15.0  # s after the start
_FAULTS = {fault.value: fault for fault in Fault}


class BoardDriver:
    """Call `poll` whenever ``link.wait`` returns. Only `arm` ever enables the motor.

    It keeps a latch of its own beside the board's, since a board that restarts forgets.
    """

    def __init__(self, rig: Rig, clock: Callable[[], float] = time.monotonic) -> None:
        self._rig, self._clock = rig, clock
        self._deadline = clock() + _TIME_TO_ANSWER
        self.link = Link(rig.board, clock)
        self.encoders = Encoders(rig)
        self.force = ForceSensor(rig)
        self._watch = EncoderWatch(rig)
        self.stream = Stream(self.encoders, self._watch, self.force)
        self._errands = Errands(self.link, clock)
        self.homing = Homing(rig, self.encoders, self._errands, self.force)
        self._boot = self._epoch = 0
        self._answered = False
        self._reset: Errand | None = None
        self.wanted = False
        """Set it when sample 0 may come."""
        self.fault = Fault.NONE
        """The first since the last reset."""
        self.cause = ""
        """That fault in words."""

    def poll(self) -> list[list[Sample]]:
        """Return the new batches. Raise `RigError` if the board cannot be started."""
        for frame in self.link.poll():
            if isinstance(frame, wire.RawSample):
                self._on_sample(frame)
            elif isinstance(frame, wire.Ack):
                self._on_ack(frame)
            elif isinstance(frame, wire.Identity) and frame.boot != self._boot:
                self._boot = frame.boot
                self._on_restart()
        if self.link.identity is None:
            self._on_no_board()
        elif not self._errands.repeat():
            self._abandon(unanswered := "it does not answer requests: check its cable")
            self._trip(Fault.LINK_LOST, unanswered)
        if self.stream.timeline is None:
            self._check_start()
        return self.stream.take()

    def command(self, command: SpringCommand) -> None:
        """Forward ``command`` as it is: the board is the judge of its values."""
        if (timeline := self.stream.timeline) is not None:
            self.link.send(command._replace(sequence=timeline.on_board(command.sequence)))

    def arm(self) -> Errand:
        """Ask the board to enable the motor."""
        if self.fault:
            return Errand(f"{Refusal.FAULT_LATCHED.text}: {self.cause}")
        if self.link.problem or not self.homing.done:
            return Errand(self.link.problem or f"the leg is not homed, as {self.homing.obstacle}")
        return self._ask(wire.Action.ARM)

    def reset(self) -> Errand:
        """Ask the board to clear its fault. The motor stays disabled."""
        if self.link.problem:
            return Errand(self.link.problem)
        if self.force.trouble and self.force.trouble[0] is Fault.STUCK_SENSOR:
            return Errand(Fault.STUCK_SENSOR.text)
        self._reset = self._reset or self._ask(wire.Action.RESET)
        return self._reset

    def emergency_stop(self) -> None:
        """Put the board in its safe state until `reset`, now or as soon as it can be reached."""
        if self.fault is Fault.LINK_LOST:
            self.fault = Fault.NONE
        self._abandon(Fault.EMERGENCY_STOP.text)
        self._trip(Fault.EMERGENCY_STOP)

    def disarm(self) -> None:
        """Have the board land the robot and fade out, with no fault."""
        self.link.send(wire.Request(0, wire.Action.DISARM))

    def close(self) -> None:
        """Disarm, and let go of the port. Should that frame be lost, the watchdog does the same."""
        self.disarm()
        self.link.close()

    def _ask(self, action: wire.Action) -> Errand:
        return self._errands.begin(wire.Request(0, action, self._boot, self._epoch))

    def _on_sample(self, raw: wire.RawSample) -> None:
        self._answered, self._epoch = True, raw.epoch
        if self.homing.done and not raw.flags & wire.Flag.CONFIGURED.value:
            self._on_restart()
        self.encoders.read(raw)
        if raw.fault:
            self._trip(_FAULTS.get(raw.fault, Fault.DRIVE))
        elif self.fault and not self._reset and raw.sequence % BATCH == 0:
            self._send_trip()
        if not self.homing.done:
            self.homing.step(raw, self._boot)
        started = self.stream.timeline or self._may_start(raw)
        if started and (trouble := self.stream.add(raw, self.fault.value)):
            self._trip(*trouble)
        if self._watch.leg_frozen:
            self._on_frozen_leg()

    def _may_start(self, raw: wire.RawSample) -> bool:
        """A fault in the samples ends the run, so one that a reset can clear must wait for it."""
        resettable = self.fault and not raw.flags & (wire.Flag.STOP_PRESSED | wire.Flag.DRIVE_FAULT)
        return self.wanted and self.homing.done and not resettable

    def _on_ack(self, ack: wire.Ack) -> None:
        self._epoch = ack.epoch
        self._errands.answer(ack)
        if self._reset and self._reset.refusal is not None:
            if not self._reset.refusal and ack.state != BoardState.ACTIVE:
                if self.fault is Fault.DRIFTING_SENSOR:
                    self.force.accept_drift()
                self.fault, self.cause = Fault.NONE, ""
            self._reset = None

    def _on_restart(self) -> None:
        self._abandon(Fault.BOARD_RESET.text)
        timeline = self.stream.timeline
        untared = None if timeline else self.force
        self.homing = Homing(self._rig, self.encoders, self._errands, untared)
        if timeline:
            timeline.restart()
            self._trip(Fault.BOARD_RESET, "check its power supply")

    def _on_frozen_leg(self) -> None:
        """The safe state's spring would push on blindly, and the missed counts void the home."""
        self.link.send(wire.Request(0, wire.Action.GO_LIMP, fault=Fault.ENCODER))
        if self.homing.done:
            self.homing = Homing(self._rig, self.encoders, self._errands, None)

    def _on_no_board(self) -> None:
        self._abandon(self.link.problem)
        if self.stream.timeline:
            self._trip(self.link.fault, self.link.problem)

    def _check_start(self) -> None:
        late = self._clock() > self._deadline
        if self.link.wrong_board or (late and self.link.problem):
            raise RigError(self.link.problem)
        if self.homing.overdue or (late and not self._answered):
            raise RigError(f"cannot home the leg, as {self.homing.obstacle}")

    def _abandon(self, reason: str) -> None:
        self._errands.abandon(reason)
        self._reset = None

    def _trip(self, fault: Fault, detail: str = "") -> None:
        if not self.fault:
            self.fault = fault
            named = detail.startswith(fault.text)
            self.cause = detail if named else f"{fault.text}: {detail}" if detail else fault.text
            self._abandon(f"{Refusal.FAULT_LATCHED.text}: {self.cause}")
            self._send_trip()

    def _send_trip(self) -> None:
        self.link.send(wire.Request(0, wire.Action.TRIP, fault=self.fault))
