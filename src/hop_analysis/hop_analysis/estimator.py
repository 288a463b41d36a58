"""Estimates the ground's stiffness from the energy map, hop by hop."""

from math import hypot, inf, nan

import numpy as np
from numpy.typing import NDArray

from hop_model.records import GroundEstimate, HopSummary, describe_flags
from hop_model.rig import Rig
from hop_model.si_map import next_energy

_STIFFNESSES = np.geomspace(100.0, 1e6, 3000)  # N/m, 0.3% apart
_BIASES = np.linspace(-3.0, 3.0, 13)  # in units of the bias's spread

# Errors of the next energy, as shares of the injected energy.
_BIAS = 0.0015  # common to all hops: the 1 kHz loop is not quite the model's spring
_TIMING_NOISE = 0.0012  # the switch falls on a tick
_FORCE_NOISE = 0.08  # times the force sensor's noise over the robot's weight

_CHANGE = 1e-3  # chance that a hop meets other ground than the one before
_NO_FIT = 8.0  # standard deviations
_TOO_STIFF = 12.0  # ground over leg stiffness, beyond which the map goes flat and folds


class GroundEstimator:
    """A Bayesian filter on a grid in log stiffness.

    Each candidate ground predicts the next energy from the touchdown energy and the controls.
    Force and depth play no part. A bias that all hops share is a second axis of the grid, so the
    interval does not shrink below what the rig can know.
    """

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._noise = hypot(_TIMING_NOISE, _FORCE_NOISE * rig.sensors.force_noise / rig.weight)
        prior = np.outer(np.ones_like(_STIFFNESSES), np.exp(-0.5 * _BIASES**2))
        self._belief: NDArray[np.float64] = prior / prior.sum()
        self._hops_used = 0
        self._interval = (nan, nan, nan)
        next_energy(rig, 1.0, _STIFFNESSES)  # compile now, and not during the first hop

    def update(self, hop: HopSummary) -> GroundEstimate:
        """Take one hop, and return the estimate after it."""
        reason = describe_flags(hop.flags) or self._learn(hop)
        low, stiffness, high = self._interval
        return GroundEstimate(
            hop=hop.hop,
            used=not reason,
            reason=reason,
            hops_used=self._hops_used,
            stiffness=stiffness,
            stiffness_low=low,
            stiffness_high=high,
            force_over_depth=hop.peak_force / hop.depth_at_switch if hop.depth_at_switch else nan,
        )

    def _learn(self, hop: HopSummary) -> str:
        """Update the belief, or return why this hop cannot."""
        controls = (hop.touchdown_energy, hop.injected_energy, hop.force_ratio, hop.leg_stiffness)
        if not all(0 < value < inf for value in controls):
            return "its energies or controls are missing"
        predicted = next_energy(
            self._rig,
            hop.touchdown_energy,
            _STIFFNESSES,
            injected_energy=hop.injected_energy,
            force_ratio=hop.force_ratio,
            leg_stiffness=hop.leg_stiffness,
        )
        error = np.nan_to_num((hop.next_energy - predicted) / hop.injected_energy, nan=1e3)
        deviations = (error[:, None] - _BIAS * _BIASES) / self._noise
        if np.abs(deviations).min() > _NO_FIT:
            return "no ground explains its next energy"
        likelihood = np.exp(-0.5 * deviations**2) + 0.01 * np.exp(-0.5 * (deviations / 3) ** 2)
        belief = (1 - _CHANGE) * self._belief + _CHANGE * self._belief.mean(axis=0)
        belief *= likelihood
        self._belief = belief / belief.sum()
        self._hops_used += 1
        mass = self._belief.sum(axis=1)
        below = np.cumsum(mass) - 0.5 * mass
        low, median, high = np.interp([0.025, 0.5, 0.975], below, _STIFFNESSES).tolist()
        if high > _TOO_STIFF * hop.leg_stiffness and high > 1.5 * low:
            median, high = low, inf
        self._interval = (low, median, high)
        return ""
