"""The state machine that follows the robot through flight and stance."""

from collections import deque
from enum import Enum, auto
from math import inf, isfinite, sqrt

from hop_model.board import PERIOD, Sample
from hop_model.records import HopEvent, HopEventKind
from hop_model.rig import Rig
from hop_model.tracking.calibration import Calibration
from hop_model.tracking.reading import Reader, Reading
from hop_model.tracking.stance import Stance
from hop_model.tracking.thresholds import Thresholds

MEMORY = 80
"""The count of samples that the tracker must have seen before it finds a touchdown."""

_CONTACT_SAMPLES = 3
_BRAKING_SAMPLES = 4  # to each side of a second difference
_BRAKED = 0.85  # of a free fall's acceleration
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
    """Takes samples in order, and returns the events in them. It needs nothing but the samples."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._reader = Reader(rig)
        self._limits = Thresholds.of(rig)
        self._pull = (rig.weight - rig.friction) / rig.robot.mass
        self._recent: deque[Reading] = deque(maxlen=MEMORY)
        self._streak = 0  # readings in a row that speak for the next event
        self._found: list[HopEvent] = []
        self._lowest_body = self._highest_body = 0.0
        self._top: Reading | None = None
        self.phase = Phase.FLIGHT
        self.stance: Stance | None = None
        """The present stance, until its apex or its failure."""
        self.calibration = Calibration(rig)
        """That with which the next stance starts. Whoever measures a stance may renew it."""

    @property
    def at_rest(self) -> bool:
        """Whether body and foot have been still for 80 ms."""
        if len(self._recent) < MEMORY:
            return False
        newest, still = self._recent[-1], self._limits.still
        return all(
            abs(older.foot - newest.foot) < still and abs(older.centre - newest.centre) < still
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
        if speed < 0.5 * self._limits.impact_speed:
            return inf
        clearance = max(self._recent[-1].centre - surface, 0.0)
        return (sqrt(speed**2 + 2 * self._pull * clearance) - speed) / self._pull

    def update(self, sample: Sample) -> list[HopEvent]:
        """Take the next sample, and return what it revealed."""
        if not isfinite(sample.body_height + sample.leg_length + sample.force_z):
            return []  # it counts as lost
        reading = self._reader.read(sample)
        previous = self._recent[-1].sample if self._recent else sample
        self._recent.append(reading)
        self._found = []
        stance = self.stance
        if stance is None:
            self._watch_contact(reading)
            return self._found
        if change := stance.add(reading):
            self._report(*change)
        if self.phase is Phase.ASCENT:
            self._ascend(reading)
        elif self.phase is Phase.EXTENSION:
            self._extend(stance, reading)
        elif sample.switches != previous.switches:
            stance.mark_switch()
            self._report(HopEventKind.SWITCH, reading)
            self._lowest_body = self._highest_body = sample.body_height
            self.phase = Phase.EXTENSION
        elif self._stalled(stance) or stance.is_free_above(stance.touchdown.foot):
            self._end(Phase.STANDING)
        return self._found

    def _watch_contact(self, reading: Reading) -> None:
        standing = self.phase is Phase.STANDING
        touching = reading.ground_force > self._limits.contact + reading.doubt * (not standing)
        self._streak = self._streak + 1 if touching != standing else 0
        if self._streak < _CONTACT_SAMPLES:
            return
        if standing:
            self._end(Phase.FLIGHT)
        elif len(self._recent) < MEMORY or self.falling_speed <= self._limits.impact_speed:
            self._end(Phase.STANDING)
        elif self._braked():
            self._touch_down()

    def _braked(self) -> bool:
        """Return whether the motion bears the load out: the fall is no longer free."""
        old, middle, new = (self._recent[-1 - step * _BRAKING_SAMPLES] for step in (2, 1, 0))
        gained = 2 * middle.centre - old.centre - new.centre
        lost = new.sample.sequence - old.sample.sequence != 2 * _BRAKING_SAMPLES
        return lost or gained < _BRAKED * self._pull * (_BRAKING_SAMPLES * PERIOD) ** 2

    def _touch_down(self) -> None:
        readings = list(self._recent)
        last_clear = len(readings) - _CONTACT_SAMPLES
        while last_clear > MEMORY // 2 and readings[last_clear].ground_force > self._limits.felt:
            last_clear -= 1
        self.stance = Stance(self.calibration, readings[: last_clear + 1])
        self._limits = self.stance.thresholds
        self._report(HopEventKind.TOUCHDOWN, self.stance.touchdown)
        for reading in readings[last_clear + 1 :]:
            if change := self.stance.add(reading):
                self._report(*change)
        self.phase = Phase.COMPRESSION

    def _extend(self, stance: Stance, reading: Reading) -> None:
        body = reading.sample.body_height
        if body < self._lowest_body:
            self._lowest_body = self._highest_body = body
        self._highest_body = max(self._highest_body, body)
        sinks_back = body < self._highest_body - self._limits.still and not stance.sinking
        if stance.lifts_off():
            if stance.sinking:
                self._report(HopEventKind.FOOT_STOP, stance.stop())
            stance.mark_liftoff()
            self._report(HopEventKind.LIFTOFF, reading)
            self._top = None
            self.phase = Phase.ASCENT
        elif sinks_back or self._stalled(stance):
            self._end(Phase.STANDING)

    def _ascend(self, reading: Reading) -> None:
        # The middle one of three is never an odd count.
        recent = self._recent
        middle = sorted((recent[-3], recent[-2], reading), key=lambda one: one.centre)[1]
        if self._top is None or middle.centre >= self._top.centre:
            self._top = middle
        elif max(recent[-2].centre, reading.centre) < self._top.centre - 0.1 * self._limits.still:
            self._report(HopEventKind.APEX, self._top)
            self._end(Phase.FLIGHT)

    def _stalled(self, stance: Stance) -> bool:
        return len(stance.readings) > _LONGEST_STANCE or (
            len(stance.readings) % 10 == 0 and self.at_rest
        )

    def _report(self, kind: HopEventKind, reading: Reading) -> None:
        sample = reading.sample
        self._found.append(HopEvent(kind, sample.time, sample.body_height, reading.foot))

    def _end(self, phase: Phase) -> None:
        self.stance, self._streak = None, 0
        self.phase = phase
