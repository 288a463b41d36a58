"""The force sensor: from six gauges to a wrench, with a zero that follows its drift."""

from collections.abc import Sequence
from math import inf

import numpy as np
from numpy.typing import NDArray

from hop_driver.board.encoders import Posture
from hop_model.board import PERIOD, Fault, Sample
from hop_model.rig import Rig

FULL_SCALE = 2**15 - 1
"""The largest count of a gauge."""

_BLOCK = 50  # samples judged together; a low hop's flight holds a few blocks
_GAIN = 0.5  # of a block's error, taken into the zero
_CALM = 8.0  # N, the spread of the vertical force in a block that is good for a tare, less noise
_RESTLESS = 2.0  # counts rms; a gauge this noisy never repeats itself for a whole block
_LOADED = 10.0  # N, a change of the motor's force that no working sensor can miss
_MOVED = 1e-3  # m
_MISLEADING = 0.06  # of the robot's weight; a zero that is further off misdates the touchdown
_NEXT_FLIGHT = 1.0  # s; after a longer stay on the ground the robot hangs, and the tare catches up
_ADVICE = "let the sensor warm up, and clear the foot of grains"
_DRIFTED = "it has moved by {:.1f} N, and board.drift_limit is {:g} N: " + _ADVICE
_OUTRUN = "it was off by {:.1f} N within a hop, too fast for the tare: " + _ADVICE

Gauges = Sequence[int]


def stuck_gauges(rig: Rig, counts: Sequence[Gauges]) -> list[int]:
    """Return the gauges, counted from 1, that should show noise in these samples and show none."""
    per_newton = np.linalg.norm(np.linalg.inv(rig.board.gauge_matrix)[:, :3], axis=1)
    noisy = per_newton * rig.sensors.force_noise > _RESTLESS
    return [int(index) + 1 for index in np.flatnonzero(noisy & (np.ptp(counts, axis=0) == 0))]


class ForceSensor:
    """It reads the ground's force less the weight and inertia of what hangs below it."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._matrix = np.array(rig.board.gauge_matrix)
        self._zero = np.zeros(6)
        self._first_zero: NDArray[np.float64] | None = None
        self._true_at = -inf  # when a block last found the zero in place
        self._samples: list[Sample] = []
        self._counts: list[Gauges] = []
        self.tares = 0
        self.clipped = 0
        """How many samples had a gauge at the end of its range."""
        self.trouble: tuple[Fault, str] | None = None
        """What was wrong with the last block."""

    @property
    def drift(self) -> float:
        """How far the zero of the forces has moved since the first tare in the air, in N."""
        if self._first_zero is None:
            return 0.0
        return float(np.linalg.norm((self._zero - self._first_zero)[:3]))

    def tare(self, counts: Sequence[Gauges], posture: Posture) -> None:
        """Set the zero from a robot at rest. Standing, the rail's friction makes that a guess."""
        standing = posture is Posture.STANDING
        self._zero = self._matrix @ np.mean(counts, axis=0)
        self._zero[2] += self._rig.sensors.mass_below_sensor * self._rig.gravity
        self._zero[2] -= standing * self._rig.weight
        self._first_zero = None if standing else self._zero

    def accept_drift(self) -> None:
        """Measure the drift anew from the next tare."""
        self._first_zero = self.trouble = None

    def wrench(self, counts: Gauges) -> list[float]:
        """Return three forces in N and three torques in N m."""
        wrench: list[float] = (self._matrix.dot(counts) - self._zero).tolist()
        return wrench

    def watch(self, sample: Sample, counts: Gauges) -> None:
        """Take the sample that was made from these counts."""
        self._samples.append(sample)
        self._counts.append(counts)
        if len(self._samples) == _BLOCK:
            self._judge(self._samples, np.array(self._counts))
            self._samples, self._counts = [], []

    def _judge(self, samples: list[Sample], counts: NDArray[np.int64]) -> None:
        self.clipped += int((np.abs(counts).max(axis=1) >= FULL_SCALE).sum())
        self.trouble = None
        if stuck := self._stuck(samples, counts):
            self.trouble = Fault.STUCK_SENSOR, f"no change on gauge {stuck}: check its wiring"
            return
        if self._in_calm_air(samples):
            self._renew_zero(samples, counts)
        if self.drift > (limit := self._rig.board.drift_limit):
            self.trouble = Fault.DRIFTING_SENSOR, _DRIFTED.format(self.drift, limit)

    def _stuck(self, samples: list[Sample], counts: NDArray[np.int64]) -> str:
        frozen = np.ptp(counts, axis=0) == 0
        if not frozen.any():
            return ""
        if (
            frozen.all()
            and np.ptp([sample.motor_force for sample in samples]) > _LOADED
            and np.ptp([sample.leg_length for sample in samples]) > _MOVED
        ):
            return "1 to 6"
        return ", ".join(map(str, stuck_gauges(self._rig, counts.tolist())))

    def _in_calm_air(self, samples: list[Sample]) -> bool:
        rig = self._rig
        if min(s.body_height - s.leg_length for s in samples) < rig.gantry.probe_height:
            return False
        forces = [sample.force_z for sample in samples]
        # On a heap the foot is high too, but then the motor or the short stop carries the body.
        return (
            sum(s.motor_force for s in samples) / _BLOCK < 0.5 * rig.robot.foot_mass * rig.gravity
            and samples[-1].leg_length > rig.robot.leg_length - 0.9 * rig.motor.stroke
            and max(forces) - min(forces) < _CALM + 6 * rig.sensors.force_noise
            and samples[-1].time - samples[0].time < 2 * _BLOCK * PERIOD
        )

    def _renew_zero(self, samples: list[Sample], counts: NDArray[np.int64]) -> None:
        """The foot's acceleration is taken from the encoders, so the motor's errors stay out."""
        gained = _foot_speed(samples[-4:]) - _foot_speed(samples[:4])
        acceleration = gained / (samples[-3].time - samples[1].time)
        zero = self._matrix @ counts[2:-2].mean(axis=0)
        zero[2] += self._rig.sensors.mass_below_sensor * (self._rig.gravity + acceleration)
        if self._first_zero is None:
            self._zero = self._first_zero = zero
        error, now = abs(zero[2] - self._zero[2]), samples[-1].time
        bearable = max(_MISLEADING * self._rig.weight, 3 * self._rig.sensors.force_noise)
        if error <= bearable:
            self._true_at = now
        elif now - self._true_at < _NEXT_FLIGHT:
            self.trouble = Fault.DRIFTING_SENSOR, _OUTRUN.format(error)
        self._zero = self._zero + _GAIN * (zero - self._zero)
        self.tares += 1


def _foot_speed(samples: list[Sample]) -> float:
    """Return it midway through four samples, in m/s. The median passes over a repeated count."""
    heights = [sample.body_height - sample.leg_length for sample in samples]
    return float(np.median(np.diff(heights) / np.diff([sample.time for sample in samples])))
