"""One stance, from touchdown on: what the foot does, and what is measured of the hop."""

from collections.abc import Sequence
from math import nan

from hop_model.records import HopEventKind, HopFlag, HopSummary
from hop_model.rig import Rig
from hop_model.tracking.ground_curve import GroundCurve
from hop_model.tracking.ground_fit import CRATER
from hop_model.tracking.parabola import fit_parabola
from hop_model.tracking.reading import Reading

_FALL_SAMPLES = 20  # the lowest drop, of 5 mm, falls for 35
_REST_SAMPLES = 3
_SETTLED_LENGTH = 0.5e-3  # m
_SETTLED_SPEED = 0.04  # m/s


class Stance:
    """Follows the foot in the ground. ``fall`` ends with the last reading before touchdown."""

    def __init__(self, rig: Rig, fall: Sequence[Reading]) -> None:
        self._rig = rig
        self._jitter = 1.5 * rig.sensors.leg_encoder_step + rig.sensors.body_encoder_step
        self.touchdown = fall[-1]
        self.readings = [self.touchdown]
        self.curve = GroundCurve(rig, self.touchdown.foot)
        self.deepest = self.touchdown.foot
        self.sinking = True
        self.switch: Reading | None = None
        self.peak_force = nan
        self.flags = HopFlag(0)
        self._progress = self.touchdown  # the last reading clearly below those before it
        self._deepest_at_switch = nan

        arc = fall[-_FALL_SAMPLES - 1 : -1]
        ticks = [reading.sample.sequence for reading in arc]
        self._fall = fit_parabola(ticks, [reading.centre for reading in arc])
        leg = fit_parabola(ticks[-8:], [reading.sample.leg_length for reading in arc[-8:]])
        if (
            abs(leg.position - rig.robot.leg_length) > _SETTLED_LENGTH
            or abs(leg.speed) > _SETTLED_SPEED
        ):
            self.flags |= HopFlag.UNSETTLED_LEG
        if self.touchdown.sample.sequence - ticks[0] != len(arc):
            self.flags |= HopFlag.SAMPLES_LOST

    def add(self, reading: Reading) -> tuple[HopEventKind, Reading] | None:
        """Take the next reading. Return a foot stop or a reyield, with the reading it began at."""
        self.readings.append(reading)
        if reading.sample.saturated:
            self.flags |= HopFlag.SATURATED
        if self.switch is None and len(self.readings) > 4:
            self.curve.add(self.readings)
        self.deepest = min(self.deepest, reading.foot)
        if reading.foot < self._progress.foot - self._jitter:
            self._progress = reading
            if not self.sinking:
                self.sinking = True
                return HopEventKind.REYIELD, self._start_of_sinking()
        elif (
            self.sinking
            and reading.sample.sequence - self._progress.sample.sequence >= _REST_SAMPLES
        ):
            self.sinking = False
            if self.switch is None and not self.curve.ready:
                self.curve.make_do(self.readings)
            return HopEventKind.FOOT_STOP, self._progress
        return None

    def mark_switch(self) -> None:
        """Note that the board switched at the newest reading."""
        self.switch = self.readings[-1]
        self._deepest_at_switch = self.deepest
        self.peak_force = self.curve.bearing(self.deepest)

    def stop(self) -> Reading:
        """Note that the foot has stopped sinking, and return the reading at which it did."""
        self.sinking = False
        return self._progress

    def lifts_off(self) -> bool:
        """Whether the foot is leaving the ground.

        The leg's pull tells some milliseconds before the encoders do, and near the end of its
        stroke the leg needs them to brake.
        """
        newest = self.readings[-1]
        foot_weight = self._rig.robot.foot_mass * self._rig.gravity
        pulled = not self.sinking and newest.sample.motor_force + foot_weight <= 0
        return pulled or newest.foot > self.deepest + 3 * self._jitter

    def summary(self, apex: Reading | None) -> HopSummary:
        """Return what the samples say of the hop. Without an apex, it failed on the ground."""
        surface = self.curve.surface()
        height = nan if apex is None else apex.centre - surface
        flags = self.flags if height > 0 else self.flags | HopFlag.FAILED
        # In a crater the force starts with a step, so its line points at the old surface above.
        if surface - self.touchdown.foot > CRATER:
            flags |= HopFlag.DISTURBED_GROUND
        return HopSummary(
            time=self.touchdown.sample.time,
            touchdown_energy=0.5 * self._rig.robot.mass * self._fall.speed_squared_at(surface),
            next_energy=(self._rig.weight - self._rig.friction) * height,
            height=height,
            surface=surface,
            depth_at_switch=surface - self._deepest_at_switch,
            depth=surface - self.deepest,
            peak_force=self.peak_force,
            flags=flags,
        )

    def _start_of_sinking(self) -> Reading:
        """Date a reyield back, since it starts too gently to be seen at once."""
        for reading in self.readings[: -_REST_SAMPLES - 1 : -1]:
            if reading is self.switch:
                break
        return reading
