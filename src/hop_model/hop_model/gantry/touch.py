"""Feels the foot meet the bed while the lift lowers it."""

from collections import deque
from math import sqrt
from statistics import fmean

from hop_model.board import PERIOD
from hop_model.gantry.view import View
from hop_model.rig import Rig

_AVERAGED = 16  # samples of the force
_LEAST_FORCE = 1.0  # N
_LEAST_SHORTENING = 0.2e-3  # m
_NOISE_SPAN = 4.0  # standard deviations, from the longest of some readings to a short one
_CREEP = 0.05  # of the probe's speed; a leg that shortens more slowly is only settling


class Touch:
    """Make one while the robot hangs still, which tares it. Then ask `felt` after each batch.

    The leg is far softer than the ground, so its encoder usually tells first. The force sensor
    tells if the motor's friction keeps the leg from yielding.
    """

    def __init__(self, rig: Rig, view: View, acceleration: float = 0.0) -> None:
        """``acceleration`` is the lift's, in m/s², if it lasts long enough to load the leg."""
        self._view = view
        self._seen = view.count
        jitter = _NOISE_SPAN * view.leg_noise
        self._jitter = 1.5 * rig.sensors.leg_encoder_step + jitter
        self._tare = fmean(sample.force_z for sample in view.recent)
        self._forces = deque([self._tare] * _AVERAGED, maxlen=_AVERAGED)
        noise = rig.sensors.force_noise / sqrt(_AVERAGED)
        self._force = max(_LEAST_FORCE, 8 * noise) + rig.robot.foot_mass * acceleration
        sag = abs(view.leg - rig.robot.leg_length)
        self._shortening = _LEAST_SHORTENING + 2 * jitter + 2 * sag * acceleration / rig.gravity
        self._free_length = view.leg
        self._follows_creep = not acceleration
        self._creep = _CREEP * rig.gantry.probe_speed * PERIOD
        self.happened = False
        self.surface = view.foot
        """The foot's height when the leg last hung free, in m."""

    def felt(self) -> bool:
        """Take the new samples, and return whether the foot has touched."""
        view = self._view
        new, self._seen = view.count - self._seen, view.count
        for sample in list(view.recent)[max(len(view.recent) - new, 0) :]:
            if self.happened:
                break
            self._forces.append(sample.force_z)
            if self._follows_creep:
                self._free_length = max(self._free_length - self._creep, sample.leg_length)
            shortening = self._free_length - sample.leg_length
            if shortening < self._jitter:
                self.surface = sample.body_height - sample.leg_length
            force = sum(self._forces) / _AVERAGED - self._tare
            self.happened = shortening > self._shortening or force > self._force
        return self.happened
