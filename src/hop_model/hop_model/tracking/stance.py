"""One stance as it unfolds: what the foot does, and what the ground has shown so far."""

from collections.abc import Sequence
from dataclasses import replace

from hop_model.records import HopEventKind, HopFlag
from hop_model.tracking.calibration import Calibration
from hop_model.tracking.ground_curve import GroundCurve, fit_ground
from hop_model.tracking.measurement import MeasuredHop, measure_hop
from hop_model.tracking.reading import Reading
from hop_model.tracking.rig_fit import Events, measure_rig
from hop_model.tracking.thresholds import Thresholds
from hop_model.tracking.trace import Trace

_REST_SAMPLES = 3
_CALM_SAMPLES = 40  # before touchdown
_LEAST_SAMPLES = 8  # of contact, before the ground is judged
_UNKNOWN_DELAY = 3e-4  # s
_SPRINGS_BACK = 0.15  # of the crater's depth: more than ground does


class Stance:
    """Follows the foot in the ground. ``fall`` ends with the last reading before touchdown."""

    def __init__(self, calibration: Calibration, fall: Sequence[Reading]) -> None:
        self._rig = calibration.stated
        self._samples = [reading.sample for reading in fall]
        self._events = Events(len(fall) - 1)
        self._curve: GroundCurve | None = None  # of the samples so far, once it has been asked for
        self._saturated = False
        self._interim, self._next_calibration = calibration, 2 * _LEAST_SAMPLES
        self.calibration = calibration
        """As of the hops before this one; once it has been measured, with this one too."""
        self.thresholds = Thresholds.of(self._rig, [one.leg for one in fall[-_CALM_SAMPLES:]])
        self.touchdown = fall[-1]
        self.readings = [self.touchdown]
        self.deepest = self.touchdown.foot
        self.sinking = True
        self.switch: Reading | None = None
        self._progress = self.touchdown  # the last reading clearly below those before it

    def add(self, reading: Reading) -> tuple[HopEventKind, Reading] | None:
        """Take the next reading. Return a foot stop or a reyield, with the reading it began at."""
        self._samples.append(reading.sample)
        if self._events.liftoff is not None:
            return None
        self.readings.append(reading)
        self._saturated |= reading.sample.saturated
        self._curve = None
        # The middle one of three is never an odd count.
        middle = sorted(self.readings[-3:], key=lambda one: one.foot)[1]
        self.deepest = min(self.deepest, middle.foot)
        if middle.foot < self._progress.foot - self.thresholds.jitter:
            self._progress = middle
            if not self.sinking:
                self.sinking = True
                return HopEventKind.REYIELD, self._start_of_sinking()
        elif (
            self.sinking
            and reading.sample.sequence - self._progress.sample.sequence > _REST_SAMPLES
        ):
            return HopEventKind.FOOT_STOP, self.stop()
        return None

    @property
    def since_switch(self) -> list[Reading]:
        """The readings from the switch to liftoff; none before the switch."""
        switch = self._events.switch
        return [] if switch is None else self.readings[switch - self._events.touchdown :]

    def curve(self) -> GroundCurve | None:
        """Return what the compression has shown of the ground; None in its first milliseconds."""
        if self._curve is None and len(self.readings) >= _LEAST_SAMPLES:
            trace = self._trace()
            # Too much depends on the sensor's delay to wait until the apex for it.
            unknown = self.calibration.force_delay.error > _UNKNOWN_DELAY
            if unknown and len(self.readings) >= self._next_calibration:
                found = measure_rig(self.calibration, self.thresholds, trace, self._events)
                self._interim = self.calibration.after(found)
                self._next_calibration = 2 * len(self.readings)
            contact, end = self._events.touchdown + 1, len(self._samples)
            self._curve = fit_ground(self._interim, self.thresholds, trace, contact, end)
        return self._curve

    def mark_switch(self) -> None:
        """Note that the board switched at the newest reading."""
        self.switch = self.readings[-1]
        self._events = replace(self._events, switch=len(self._samples) - 1)

    def mark_liftoff(self) -> None:
        """Note that the foot left the ground at the newest reading."""
        self._events = replace(self._events, liftoff=len(self._samples) - 1)

    def stop(self) -> Reading:
        """Note that the foot has stopped sinking, and return the reading at which it did."""
        self.sinking = False
        return self._progress

    def lifts_off(self) -> bool:
        """Return whether the load has gone. Ground that springs back lifts a loaded foot too.

        The leg's pull tells some milliseconds before the sensor does, and near the end of its
        stroke the leg needs them to brake.
        """
        rig, newest = self._rig, self.readings[-1]
        load = newest.sample.motor_force - rig.motor.friction + rig.robot.foot_mass * rig.gravity
        clear = self.deepest + _SPRINGS_BACK * (self.touchdown.foot - self.deepest)
        return (load <= 0 and not self.sinking) or self.is_free_above(clear)

    def is_free_above(self, height: float) -> bool:
        """Return whether the foot has risen past this height, in m, with no load on it."""
        limits = self.thresholds
        return all(
            one.foot > height + limits.still and one.ground_force < limits.contact
            for one in self.readings[-2:]
        )

    def measure(self, expected_surface: float, *, past_apex: bool) -> MeasuredHop:
        """Return the hop, and add it to the calibration. ``expected_surface`` is in m."""
        trace, thresholds = self._trace(), self.thresholds
        events = replace(self._events, apex=len(self._samples) - 1 if past_apex else None)
        found = measure_rig(self.calibration, thresholds, trace, events)
        self.calibration = self.calibration.after(found)
        hop = measure_hop(self.calibration, thresholds, trace, events, expected_surface)
        flags = int(hop.summary.flags | HopFlag.SATURATED * self._saturated)
        return replace(
            hop, summary=replace(hop.summary, time=self.touchdown.sample.time, flags=flags)
        )

    def _trace(self) -> Trace:
        return Trace.of_samples(self._rig, self._samples, self.thresholds.jitter)

    def _start_of_sinking(self) -> Reading:
        """Date a reyield back, since it starts too gently to be seen at once."""
        for reading in self.readings[: -_REST_SAMPLES - 2 : -1]:
            if reading is self.switch:
                break
        return reading
