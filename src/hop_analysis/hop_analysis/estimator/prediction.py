"""The map's prediction for one measured hop, and the errors between it and the hop."""

from dataclasses import dataclass, replace
from math import hypot, isfinite, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hop_analysis.estimator.grid import Floats
from hop_model.energy_map import hop_map_each
from hop_model.hop import EventKind, solve_hop
from hop_model.params import Params
from hop_model.records import HopSummary
from hop_model.rig import Rig
from hop_model.tracking.calibration import Calibration, is_calibrated, measured_rig
from hop_model.units import Units

# Errors of the next energy, as shares of the injected energy. All are measured on the simulator.
_TIMING_NOISE = 0.0005  # the switch falls on a tick
_FORCE_NOISE = 0.055  # times the force ratio, and the sensor's noise over the robot's weight
_SATURATION = 0.05  # times the share of the force ratio that the motor did not deliver
_SINKING = 0.018  # times the foot's speed at the switch over that at touchdown
_SHARED = 0.2  # of the scatter: what all hops share, as the loop is not quite the model's spring
_BRIEF_SINKING = 9.0  # ground over leg stiffness, from which few samples show the peak force

# What force that strays from its line does, per share (rms) that it strays.
_RIPPLE_IN_PEAK = 0.5
_RIPPLE_IN_LOSS = 0.6  # of the touchdown energy, in a deep crater
_RIPPLE_AVERAGES_OUT = 0.024  # m; a shallower crater meets few ripples, and its line hides them
_DELAY_IN_PEAK = 0.27  # of the force that the foot's first speed would add in that time
_USUAL_PEAK = 2.7  # weights
_NUDGE = 0.02  # in log stiffness
_RETURNED = 0.4  # of the energy that a stance loses, times the rebound


class Errors(NamedTuple):
    """Standard deviations of the next energy, in J, on one ground."""

    own: float
    """What differs from hop to hop, on top of `Prediction.noise`."""
    shared: float
    """What more hops like this one would not average out."""
    slope: float
    """Of the next energy against log stiffness, in J."""
    scale: float
    """In log stiffness: what the masses leave unknown. It is shared too."""


@dataclass(frozen=True)
class Prediction:
    """A hop as the map takes it: on the measured rig, with the controls that were delivered."""

    rig: Rig
    hop: HopSummary
    energy: float
    ratio: float
    leg_stiffness: float

    @classmethod
    def of(cls, stated: Rig, hop: HopSummary) -> "Prediction":
        """Return that of ``hop``. One that did not measure the rig has the stated uncertainty."""
        if not is_calibrated(hop):
            hop = Calibration(stated).noted_in(replace(hop, ripple=0.0))
        gain = hop.motor_gain
        energy, ratio = hop.delivered_energy, hop.delivered_ratio
        if not isfinite(energy + ratio):
            energy, ratio = gain * hop.injected_energy, gain * hop.force_ratio
        return cls(measured_rig(stated, hop), hop, energy, ratio, gain * hop.leg_stiffness)

    @property
    def returned(self) -> float:
        """What ground that springs back gave back, in J. The map's ground gives nothing."""
        hop = self.hop
        lost = hop.touchdown_energy + hop.injected_energy - hop.next_energy
        return _RETURNED * hop.rebound * lost if hop.rebound > 0 else 0.0

    def next_energy(self, stiffness: ArrayLike) -> Floats:
        """Return the map's in J, or NaN where the hop fails, on grounds in N/m."""
        return self._mapped(np.asarray(stiffness, float))

    def noise(self, stiffness: ArrayLike) -> Floats:
        """Return the error in J that differs from hop to hop, mostly through the peak force."""
        hop, rig = self.hop, self.rig
        brief = np.minimum(np.divide(stiffness, _BRIEF_SINKING * hop.leg_stiffness), 1.6)
        # Below a force ratio of 1 the ground does not yield again, and the peak hardly matters.
        ratio = max(hop.force_ratio, 1.5) * np.interp(hop.force_ratio, (1.0, 1.1), (0.3, 1.0))
        force = _FORCE_NOISE * ratio * rig.sensors.force_noise / rig.weight
        shares = np.hypot(_TIMING_NOISE, force * np.hypot(1.0, brief**2))
        return np.asarray(hop.injected_energy * shares)

    def errors(self, stiffness: float) -> Errors:
        """Return the other errors on this ground, in N/m."""
        hop, rig = self.hop, self.rig
        *of_the_rig, peak, slope = self._sensitivities(stiffness)
        shallow = _RIPPLE_AVERAGES_OUT * stiffness / (_USUAL_PEAK * rig.weight)
        rough = hypot(peak, hop.ripple * hop.touchdown_energy * hypot(_RIPPLE_IN_LOSS, shallow))
        withheld = 1 - self.ratio / hop.motor_gain / hop.force_ratio if hop.flags else 0.0
        systematic = hop.injected_energy * hypot(
            _SATURATION * withheld, _SINKING * self._sinking(stiffness)
        )
        loop = _SHARED * hypot(float(self.noise(stiffness)), rough)
        # Real ground may unload along any curve, so what it gives back is as much in doubt.
        shared = hypot(*of_the_rig, loop, systematic, self.returned)
        return Errors(hypot(rough, systematic), shared, slope, hop.mass_error)

    def _sensitivities(self, stiffness: float) -> list[float]:
        """Return how far the hop moves off the map, in J, as each input moves by its error.

        The inputs are the friction, the motor's gain, the sensor's gain and delay, and the peak
        force. The last value is the map's slope against log stiffness.
        """
        hop, rig = self.hop, self.rig
        friction, motor, sensor, delay, peak, ground = np.eye(6)
        # A late sensor finds the surface too low, and the force too small.
        lag = hop.force_delay_error * sqrt(2 * hop.touchdown_energy / rig.robot.mass)  # m
        fall = min((rig.weight - rig.friction) * lag, 0.5 * hop.touchdown_energy) * delay
        rubbing = min(hop.rail_friction_error, hop.rail_friction) * friction
        ratio = (
            hop.motor_gain_error * motor
            + hop.force_gain_error * sensor
            + _DELAY_IN_PEAK * lag * stiffness / (_USUAL_PEAK * rig.weight) * delay
            + _RIPPLE_IN_PEAK * hop.ripple * peak
        )
        signs = np.array([[-1.0], [0.0], [1.0]])
        mapped = self._mapped(
            stiffness * np.exp(signs * _NUDGE * ground),
            fall=signs * fall,
            gain=np.exp(signs * hop.motor_gain_error * motor),
            ratio=np.exp(signs * ratio),
            friction=signs * rubbing,
        )
        measured = fall - rubbing / (1 - hop.rail_friction) * hop.next_energy
        moved = np.abs(np.diff(np.nan_to_num(mapped), axis=0) - measured)
        # Beside a jump in the map, the smoother side is the one that the hop was on. At a force
        # ratio of 1 the map has a kink instead, and ripple takes the hop to either side.
        sizes = np.where(peak, moved.mean(axis=0), moved.min(axis=0))
        return list(map(float, sizes / np.where(ground, _NUDGE, 1.0)))

    def _mapped(
        self,
        stiffness: Floats,
        fall: ArrayLike = 0.0,
        gain: ArrayLike = 1.0,
        ratio: ArrayLike = 1.0,
        friction: ArrayLike = 0.0,
    ) -> Floats:
        robot, unit = self.rig.robot, Units(self.rig, stiffness).energy
        mapped = hop_map_each(
            np.add(self.hop.touchdown_energy, fall) / unit,
            np.multiply(self.energy, gain) / unit,
            np.multiply(self.ratio, ratio),
            np.multiply(self.leg_stiffness, gain) / stiffness,
            mass_ratio=robot.mass_ratio,
            friction=np.minimum(np.add(robot.rail_friction, friction), 0.99),
        )
        return np.asarray(mapped * unit)

    def _sinking(self, stiffness: float) -> float:
        """Return the model's foot speed at the switch, as a share of that at touchdown.

        While the foot sinks, its load changes so fast that a switch one tick off is another hop.
        """
        robot, unit = self.rig.robot, Units(self.rig, stiffness).energy
        controls = (self.energy / unit, self.ratio, self.leg_stiffness / stiffness)
        params = Params(*controls, robot.mass_ratio, robot.rail_friction)
        events = solve_hop(self.hop.touchdown_energy / unit, params).events
        speeds = (each.state.foot_velocity for each in events if each.kind is EventKind.SWITCH)
        return abs(next(speeds, 0.0) / events[0].state.foot_velocity)
