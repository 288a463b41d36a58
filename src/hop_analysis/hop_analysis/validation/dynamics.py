"""What one landing says about the rig, without the map."""

from dataclasses import dataclass
from math import ceil, nan

import numpy as np

from hop_analysis.validation.regression import regress
from hop_model.board import PERIOD
from hop_model.tracking.stance import Stance
from hop_model.tracking.trace import Trace

_MARGIN = 4  # samples left out next to an event
_FEWEST = 15  # samples
_LEAST_FORCE_RANGE = 0.5  # of the robot's weight
_WITHIN_A_TICK = 1.1  # ticks, with some room for the measured delay


@dataclass(frozen=True)
class Dynamics:
    """What could not be measured is NaN. Motion cannot weigh the body, so its mass is as stated."""

    friction: float = nan
    """Of the rail as a share of the weight, from the fall."""
    mass_ratio: float = nan
    """Foot over body, from the body's recoil as the leg draws in after liftoff."""
    pushing_gain: float = nan
    """The body's mass times its acceleration, per commanded force."""
    force_gain: float = nan
    """The force sensor's reading, per force that the motion shows."""
    force_delay: float = nan
    """In s, by which that reading lags the encoders."""
    sensed_weight: float = nan
    """Its reading at no commanded force, in N: the weight of the foot above the sensor."""
    weight_resolution: float = nan
    """In N. The motor's force moves in steps, and a late sensor hides when within a tick."""

    @property
    def sensed_gain(self) -> float:
        """The force sensor's reading per commanded force."""
        return self.force_gain * self.pushing_gain


def measure_dynamics(stance: Stance) -> Dynamics:
    """Return what a stance that has been measured shows."""
    friction, ratio, pushing, sensing, delay = (one.value for one in stance.calibration.newest)
    weight, resolution = _sensed_weight(stance)
    return Dynamics(friction, ratio, pushing, sensing, delay, weight, resolution)


def _sensed_weight(stance: Stance) -> tuple[float, float]:
    """Follow the sensor's reading down to no commanded force, while the foot rests."""
    calibration, samples = stance.calibration, [one.sample for one in stance.since_switch]
    if len(samples) < _FEWEST:
        return nan, nan
    rig, delay = calibration.rig, calibration.force_delay.value
    trace = Trace.of_samples(rig, samples, stance.thresholds.jitter)
    stop = int(np.argmax(trace.foot <= trace.foot.min() + stance.thresholds.jitter))
    late = ceil(max(delay, 0.0) / PERIOD)
    rest = slice(stop + _MARGIN + late, len(samples) - _MARGIN - late)
    if (
        rest.stop - rest.start < _FEWEST
        or not trace.whole(0, len(samples) - 1)
        or np.ptp(trace.pushed[rest]) < _LEAST_FORCE_RANGE * rig.weight
    ):
        return nan, nan
    # Ground that springs back moves the foot a little, and the sensor carries what is above it.
    above = rig.robot.foot_mass - rig.sensors.mass_below_sensor
    inertia = above * np.pad(np.diff(trace.foot, 2), 1) / PERIOD**2
    weight = regress((trace.sensed_on_time(delay) - inertia)[rest], trace.pushed[rest])[0]
    step = abs(regress(np.gradient(trace.pushed)[rest], trace.pushed[rest])[0])  # at no force
    rings = np.ptp(trace.foot[rest]) > 2 * stance.thresholds.jitter  # at each of those steps
    return weight, step * min(abs(delay) / PERIOD + float(rings), _WITHIN_A_TICK)
