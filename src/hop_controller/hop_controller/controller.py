"""The switched-compliance controller. It knows nothing of ROS, nor which plant it has."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from math import isfinite

from hop_controller.flight import LegReset
from hop_controller.jump import Jump
from hop_controller.laws import LawError, load_law
from hop_controller.planning.pilot import Pilot
from hop_model.board import PERIOD, BoardState, Fault, Sample, Spring, SpringCommand
from hop_model.errors import RigError
from hop_model.records import (
    GroundEstimate,
    HopEvent,
    HopEventKind,
    HopFlag,
    HopSummary,
    describe_failure,
)
from hop_model.rig import Rig
from hop_model.springs import DRAW_SPEED, landing_spring
from hop_model.tracking import HopTracker, Phase
from hop_model.tracking.stance import Stance

_APPROACH = 0.02  # s before touchdown, from when the leg is left undamped
_IMMINENT = 0.003  # s
_COMMANDS_KEPT = 64


class Mode(IntEnum):
    """What the controller is doing."""

    IDLE = 0
    HOPPING = 1
    LANDING = 2


@dataclass(frozen=True)
class Status:
    """The fields of the `ControllerStatus` message."""

    state: Mode = Mode.IDLE
    request: int = 0
    hops: int = 0
    problem: str = ""


class Controller:
    """Answers each batch of samples with a spring command."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._law = load_law(rig)
        self._tracker = HopTracker(rig)
        self._landing = landing_spring(rig)
        self._reset = LegReset(rig)
        self._idle_length = rig.robot.leg_length
        self._sent: dict[int, SpringCommand] = {}
        self._newest: Sample | None = None
        self._requested: int | None = None
        self._last_hop: int | None = None
        self._jump: Jump | None = None
        self._stance: Stance | None = None
        self._surface = 0.0
        self._fall = 0.0  # m, before the coming touchdown
        self.controls = rig.controls
        """Those of the next hop, or its target. A hop under way keeps its own."""
        self.pilot = Pilot(rig)
        self.status = Status()

    def start(self, hops: int = 0, surface: float = 0.0) -> int:
        """Jump ``hops`` times, or until stopped if 0, then land. Return the request's number.

        ``surface`` is the height in m at which the foot is expected to meet the ground.
        """
        if not isfinite(surface):
            raise RigError("the expected surface is not a number")
        if self._newest is None or self._newest.state != BoardState.ACTIVE:
            raise RigError("the motor is not armed")
        if self.status.state is not Mode.IDLE or self._requested is not None:
            raise RigError("the controller is busy")
        self._requested, self._surface = hops, surface
        return self.status.request + 1

    def stop(self) -> None:
        """Land softly. A jump that has begun is finished first."""
        if self._requested is not None:
            self._begin()
        if self.status.state is Mode.HOPPING:
            self._last_hop = self.status.hops + 1
            if self._stance is None:
                self._land()

    def take_estimate(self, estimate: GroundEstimate) -> None:
        """Note what is known of the ground and, with a target height, plan the coming hop."""
        self.pilot.take_estimate(estimate)
        self.replan()

    def replan(self) -> None:
        """Plan the coming hop, unless it has begun. If no hop is safe, land and say why."""
        if self.status.state is Mode.HOPPING and self._jump is None:
            try:
                hop, calibration = self.status.hops + 1, self._tracker.calibration
                self.pilot.replan(self.controls, hop, self._fall, calibration)
            except RigError as error:
                self._land(str(error))

    def update(self, samples: Iterable[Sample]) -> list[HopEvent | HopSummary]:
        """Take a batch, and return the events and the hops that it revealed."""
        found: list[HopEvent | HopSummary] = []
        for sample in samples:
            self._newest = sample
            self._follow_board(sample)
            found += [self._on_event(event, sample) for event in self._tracker.update(sample)]
            if (hop := self._check_jump(sample)) is not None:
                found.append(hop)
        if self._requested is not None and self._idle_length == self._rig.robot.leg_length:
            self._begin()
        elif self.status.state is Mode.LANDING and self._tracker.at_rest:
            self.status = replace(self.status, state=Mode.IDLE)
        return found

    def command(self) -> SpringCommand:
        """Return the answer to the samples taken so far."""
        if (newest := self._newest) is None:
            raise RigError("no sample has arrived yet")
        command = SpringCommand(newest.sequence, newest.switches, *self._springs(newest.leg_length))
        self._sent[command.sequence] = command
        if len(self._sent) > _COMMANDS_KEPT:
            del self._sent[next(iter(self._sent))]
        return command

    def _springs(self, leg_length: float) -> tuple[Spring, Spring | None]:
        phase, jump = self._tracker.phase, self._jump
        if self.status.state is not Mode.HOPPING or phase is Phase.STANDING:
            return self._landing._replace(rest_length=self._idle_length), None
        if jump is None or self._stance is None:
            return self._falling_spring(leg_length), None
        if phase is Phase.COMPRESSION:
            try:
                return jump.compression, jump.spring_to_arm(self._stance)
            except LawError as error:
                self._land(str(error))
                return self._landing, None
        if phase is Phase.EXTENSION:
            return jump.extension or self._landing, None
        return self._reset.rising(leg_length, -self._tracker.falling_speed), None

    def _falling_spring(self, leg_length: float) -> Spring:
        time_left = self._tracker.time_to_touchdown(self._surface)
        if time_left > _APPROACH:
            self._jump = None
            return self._reset.falling(leg_length)
        self._jump = self._jump or self._new_jump()
        if time_left > _IMMINENT:
            return self._reset.approaching(self._jump.compression)
        return self._jump.compression

    def _new_jump(self) -> Jump:
        return Jump(self._rig, self.controls, self._law, self.pilot)

    def _follow_board(self, sample: Sample) -> None:
        if sample.state == BoardState.ACTIVE:
            gap, step = self._rig.robot.leg_length - self._idle_length, DRAW_SPEED * PERIOD
            self._idle_length = self._rig.robot.leg_length - (gap - max(-step, min(gap, step)))
            return
        self._idle_length = sample.leg_length
        if self._requested is not None:
            self._begin()
        if self.status.state is not Mode.IDLE and not self.status.problem:
            self._land(Fault(sample.fault).text if sample.fault else "the motor was disabled")

    def _on_event(self, event: HopEvent, sample: Sample) -> HopEvent:
        if event.kind is HopEventKind.TOUCHDOWN and self.status.state is Mode.HOPPING:
            self._stance = self._tracker.stance
            self._jump = self._jump or self._new_jump()
            for reading in self._stance.readings if self._stance else ():
                self._check_jump(reading.sample)
        elif event.kind is HopEventKind.SWITCH and self._jump and self._stance:
            sent = self._sent.get(sample.command)
            plan = self._jump.take_up(self._stance, sent.next_spring if sent else None)
            self.pilot.took(plan, self.status.hops + 1)
        return replace(event, hop=0 if self._stance is None else self.status.hops + 1)

    def _check_jump(self, sample: Sample) -> HopSummary | None:
        """Watch the jump under way, and return its summary if it is over."""
        stance, jump = self._stance, self._jump
        if stance is None or jump is None:
            return None
        if self._tracker.stance is None or self.status.state is not Mode.HOPPING:
            return self._on_hop(stance, jump)
        if stance.switch is None:
            sent = self._sent.get(sample.command)
            jump.check_in_force(stance, sample, sent.spring if sent else None)
        return None

    def _on_hop(self, stance: Stance, jump: Jump) -> HopSummary:
        hop = stance.measure(self._surface, past_apex=self._tracker.phase is Phase.FLIGHT)
        summary = jump.complete(stance, hop)
        self._tracker.calibration = stance.calibration
        self._jump = self._stance = None
        self._surface, self._fall = summary.surface, summary.height
        self.status = replace(self.status, hops=self.status.hops + 1)
        summary = replace(summary, hop=self.status.hops)
        self.pilot.take_hop(summary)
        if summary.flags & HopFlag.FAILED:
            self._land(describe_failure(summary))
        elif self.status.hops == self._last_hop:
            self._land()
        return summary

    def _begin(self) -> None:
        self._last_hop = self.status.hops + self._requested if self._requested else None
        self._requested = None
        self.status = Status(Mode.HOPPING, self.status.request + 1, self.status.hops)
        if self._newest is not None:  # the robot hangs from the lift
            self._fall = self._newest.body_height - self._rig.robot.leg_length - self._surface
            self.replan()

    def _land(self, problem: str = "") -> None:
        problem = self.status.problem or problem
        self.status = replace(self.status, state=Mode.LANDING, problem=problem)
