"""What counts as a load and as a motion, from the rig's size and its sensors' noise."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from hop_model.rig import Rig

_RMS_PER_MEAN = 1.25  # of a normal variable's size
_THIRD_DIFFERENCE = sqrt(20)  # the noise of one, over that of a reading


@dataclass(frozen=True)
class Thresholds:
    """Forces are in N, lengths in m and speeds in m/s."""

    force_noise: float
    """Rms, of the ground's force as worked out from one sample."""
    felt: float
    """A force that stands out from that noise."""
    contact: float
    """A force that only the ground can give."""
    jitter: float
    """The most by which a resting foot seems to move."""
    still: float
    """A distance too short to matter."""
    crater: float
    """The least depth of a crater that spoils a hop."""
    impact_speed: float
    """A robot that meets the ground more slowly was lowered onto it."""

    @classmethod
    def of(cls, rig: Rig, leg_lengths: ArrayLike = ()) -> "Thresholds":
        """Return those of ``rig``. The leg's lengths in a calm flight show its encoder's noise."""
        sensors, stroke = rig.sensors, rig.motor.stroke
        noise = sensors.force_noise / (1 - sensors.mass_below_sensor / rig.robot.foot_mass)
        roughness = np.sort(np.abs(np.diff(leg_lengths, 3)))[:-4]  # one odd count spoils four
        leg_noise = _RMS_PER_MEAN * roughness.mean() / _THIRD_DIFFERENCE if roughness.size else 0.0
        jitter = max(1.5 * sensors.leg_encoder_step, 6 * leg_noise) + sensors.body_encoder_step
        return cls(
            force_noise=noise,
            felt=max(3 * noise, 0.03 * rig.weight),
            contact=max(6 * noise, 0.1 * rig.weight),
            jitter=float(jitter),
            still=float(max(stroke / 1300, 2 * jitter)),
            crater=0.03 * stroke,
            impact_speed=0.032 * sqrt(rig.gravity),  # that of a fall of half a millimetre
        )
