"""Runs the gantry's procedures, one at a time, under the interlocks. It knows nothing of ROS."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf, nan

from hop_model.board import Sample
from hop_model.gantry import interlocks
from hop_model.gantry.axes import Axes
from hop_model.gantry.machine import Machine, Steps
from hop_model.gantry.outcome import Code, InterlockError, Outcome
from hop_model.gantry.procedures import PROCEDURES
from hop_model.gantry.view import View
from hop_model.rig import Rig

_TIME_TO_BRAKE = 3.0  # s


@dataclass(frozen=True)
class Status:
    """The fields of the `GantryStatus` message."""

    x: float
    y: float
    z: float
    homed: bool
    moving: bool
    gripping: bool
    blowing: bool
    problem: str


@dataclass(eq=False)
class Job:
    """One request for a procedure, with the fields of its action's result."""

    name: str
    outcome: Outcome | None = None
    """None while it is under way."""
    surface: float = nan
    """The bed's height at this spot, in m, once the procedure is done."""


class Conductor:
    """Give it every batch through `observe`, and call `poll` often. ``clock`` is steady, in s."""

    def __init__(self, rig: Rig, axes: Axes, clock: Callable[[], float] = time.monotonic) -> None:
        self._axes = axes
        self._clock = clock
        self._view = View()
        self._machine = Machine(rig, axes, self._view)
        self._heard_at = -inf
        self._fault = ""
        self._job: Job | None = None
        self._steps: Steps = iter(())
        self._halting: tuple[Outcome, float] | None = None  # why, and since when

    @property
    def busy(self) -> bool:
        """Whether a job is under way."""
        return self._job is not None

    @property
    def status(self) -> Status:
        """Where things are."""
        axes = self._axes.state
        moving, problem = axes.busy and not axes.blowing, axes.problem or self._fault
        return Status(
            axes.x, axes.y, axes.z, axes.homed, moving, axes.gripping, axes.blowing, problem
        )

    def start(self, name: str, **goal: float) -> Job:
        """Begin one of `PROCEDURES`. A job that is refused has its outcome at once."""
        job = Job(name)
        try:
            self._check(job)
            if self._job is not None:
                raise InterlockError(Code.BUSY, f"the gantry is busy with '{self._job.name}'")
            # A gantry with a problem may be deaf to a halt, and homing is the way out of that.
            if (axes := self._axes.state).busy and not axes.problem:
                raise InterlockError(Code.MOVING, "the gantry has not come to rest")
        except InterlockError as refusal:
            job.outcome = refusal.outcome
            return job
        self._job, self._steps = job, PROCEDURES[name](self._machine, **goal)
        self._advance(job)
        return job

    def cancel(self, job: Job) -> None:
        """Halt, if ``job`` is under way. It ends once the axes stand still."""
        if job is self._job:
            self._halt(Outcome(Code.CANCELLED, "cancelled"))

    def observe(self, samples: Sequence[Sample]) -> None:
        """Take the next batch, and carry the procedure on. Messages do as well as `Sample`s."""
        if not samples:
            return
        self._view.add(samples)
        self._heard_at = self._clock()
        try:
            interlocks.require_no_fault(samples)
            self._fault = ""
        except InterlockError as fault:
            if not self._fault and self._job is None and self._axes.state.busy:
                self._axes.halt()
            self._fault = fault.outcome.text
            self._halt(fault.outcome)
        self.poll()
        if self._job is not None and self._halting is None:
            self._advance(self._job)

    def poll(self) -> None:
        """Halt if the samples have ceased or the axes have failed, and end a job that halted."""
        if self._job is None:
            return
        if self._halting is None:
            try:
                self._check(self._job)
            except InterlockError as reason:
                self._halt(reason.outcome)
        elif not self._axes.state.busy or self._clock() - self._halting[1] > _TIME_TO_BRAKE:
            self._end(self._halting[0])

    def _check(self, job: Job) -> None:
        interlocks.require_samples(self._clock() - self._heard_at)
        interlocks.require_armed(self._view.recent[-1])
        if job.name != "home":
            interlocks.require_homed(self._axes.state)

    def _advance(self, job: Job) -> None:
        try:
            next(self._steps)
        except StopIteration:
            job.surface = self._machine.surface
            self._end(Outcome(Code.DONE, "done"))
        except InterlockError as reason:
            self._halt(reason.outcome)

    def _halt(self, outcome: Outcome) -> None:
        if self._job is None or self._halting is not None:
            return
        if self._axes.state.busy:
            self._axes.halt()
            self._halting = (outcome, self._clock())
        else:
            self._end(outcome)

    def _end(self, outcome: Outcome) -> None:
        if self._job is not None:
            self._job.outcome = outcome
        self._job, self._steps, self._halting = None, iter(()), None
