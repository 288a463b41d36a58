"""The state machine that follows the robot through flight and stance."""

from collections import deque
from enum import Enum, auto
from math import inf, sqrt

from hop_model.board import PERIOD, Sample
from hop_model.records import HopEvent, HopEventKind, HopFlag, HopSummary
from hop_model.rig import Rig
from hop_model.tracking.reading import Reader, Reading
from hop_model.tracking.stance import Stance

_MEMORY = 80  # readings
_CONTACT_SAMPLES = 3
_LEAST_IMPACT_SPEED = 0.1  # m/s; anything slower was lowered by the lift
_STILL = 0.1e-3  # m
_PAST_APEX = 20e-6  # m
_LONGEST_STANCE = 5000  # readings


class Phase(Enum):
    """Where the robot is in its cycle."""

    FLIGHT = auto()
    """Falling, or hanging from the lift."""
    COMPRESSION = auto()
    EXTENSION = auto()
    ASCENT = auto()
    STANDING = auto()


class HopTracker:
    """Takes samples in order, and returns events and, at each apex or failure, a summary.

    It needs nothing but the samples, so it serves the controller and a recorded bag alike. The
    summaries lack the hop's number and its controls, which samples do not hold.
    """

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._reader = Reader(rig)
        self._contact_force = max(6 * self._reader.force_noise, 0.1 * rig.weight)
        self._recent: deque[Reading] = deque(maxlen=_MEMORY)
        self._streak = 0  # readings in a row that speak for the other side of contact
        self._found: list[HopEvent | HopSummary] = []
        self._lowest_body = self._highest_body = 0.0
        self._top: Reading | None = None
        self.phase = Phase.FLIGHT
        self.stance: Stance | None = None
        """The present stance, until its hop has been summed up."""

    @property
    def at_rest(self) -> bool:
        """Whether body and foot have been still for 80 ms."""
        if len(self._recent) < _MEMORY:
            return False
        newest = self._recent[-1]
        return all(
            abs(older.foot - newest.foot) < _STILL and abs(older.centre - newest.centre) < _STILL
            for older in self._recent
        )

    @property
    def falling_speed(self) -> float:
        """Downward speed of the centre of mass, in m/s."""
        if len(self._recent) < 3:
            return 0.0
        old, new = self._recent[-3], self._recent[-1]
        ticks = max(new.sample.sequence - old.sample.sequence, 1)
        return (old.centre - new.centre) / (ticks * PERIOD)

    def time_to_touchdown(self, surface: float) -> float:
        """Return the time until the fall reaches ``surface``, in s; infinite if not falling."""
        speed = self.falling_speed
        if speed < 0.5 * _LEAST_IMPACT_SPEED:
            return inf
        pull = (self._rig.weight - self._rig.friction) / self._rig.robot.mass
        clearance = max(self._recent[-1].centre - surface, 0.0)
        return (sqrt(speed**2 + 2 * pull * clearance) - speed) / pull

    def update(self, sample: Sample) -> list[HopEvent | HopSummary]:
        """Take the next sample, and return what it revealed."""
        reading = self._reader.read(sample)
        previous = self._recent[-1].sample if self._recent else sample
        self._recent.append(reading)
        self._found = []
        stance = self.stance
        if stance is None:
            self._watch_contact(reading)
            return self._found
        if sample.sequence != previous.sequence + 1:
            stance.flags |= HopFlag.SAMPLES_LOST
        if self.phase is Phase.ASCENT:
            self._ascend(stance, reading)
            return self._found
        if change := stance.add(reading):
            self._report(*change)
        if self.phase is Phase.EXTENSION:
            self._extend(stance, reading)
        elif sample.switches != previous.switches:
            stance.mark_switch()
            self._report(HopEventKind.SWITCH, reading)
            self._lowest_body = self._highest_body = sample.body_height
            self.phase = Phase.EXTENSION
        elif self._stalled(stance) or reading.foot > stance.touchdown.foot + _STILL:
            self._end(Phase.STANDING)
        return self._found

    def _watch_contact(self, reading: Reading) -> None:
        touching = reading.ground_force > self._contact_force
        self._streak = self._streak + 1 if touching == (self.phase is Phase.FLIGHT) else 0
        if self._streak < _CONTACT_SAMPLES:
            return
        self._streak = 0
        if self.phase is Phase.STANDING:
            self.phase = Phase.FLIGHT
        elif len(self._recent) == _MEMORY and self.falling_speed > _LEAST_IMPACT_SPEED:
            self._touch_down()
        else:
            self.phase = Phase.STANDING

    def _touch_down(self) -> None:
        readings = list(self._recent)
        last_clear = len(readings) - _CONTACT_SAMPLES
        quiet = self._contact_force / 6
        while last_clear > _MEMORY // 2 and readings[last_clear].ground_force > quiet:
            last_clear -= 1
        self.stance = Stance(self._rig, readings[: last_clear + 1])
        self._report(HopEventKind.TOUCHDOWN, self.stance.touchdown)
        for reading in readings[last_clear + 1 :]:
            self.stance.add(reading)
        self.phase = Phase.COMPRESSION

    def _extend(self, stance: Stance, reading: Reading) -> None:
        body = reading.sample.body_height
        if body < self._lowest_body:
            self._lowest_body = self._highest_body = body
        self._highest_body = max(self._highest_body, body)
        if stance.lifts_off():
            if stance.sinking:
                self._report(HopEventKind.FOOT_STOP, stance.stop())
            self._report(HopEventKind.LIFTOFF, reading)
            self._top = reading
            self.phase = Phase.ASCENT
        elif self._stalled(stance) or (body < self._highest_body - _STILL and not stance.sinking):
            self._found.append(stance.summary(apex=None))
            self._end(Phase.STANDING)

    def _ascend(self, stance: Stance, reading: Reading) -> None:
        if self._top is None or reading.centre >= self._top.centre:
            self._top = reading
        elif reading.centre < self._top.centre - _PAST_APEX:
            self._report(HopEventKind.APEX, self._top)
            self._found.append(stance.summary(self._top))
            self._end(Phase.FLIGHT)

    def _stalled(self, stance: Stance) -> bool:
        return len(stance.readings) > _LONGEST_STANCE or (
            len(stance.readings) % 10 == 0 and self.at_rest
        )

    def _report(self, kind: HopEventKind, reading: Reading) -> None:
        sample = reading.sample
        self._found.append(HopEvent(kind, sample.time, sample.body_height, reading.foot))

    def _end(self, phase: Phase) -> None:
        self.stance = None
        self.phase = phase
