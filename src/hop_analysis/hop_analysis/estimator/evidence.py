"""What one hop says about each candidate stiffness. Force and depth play no part."""

from dataclasses import dataclass
from math import hypot, isfinite, log, sqrt

import numpy as np
from numpy.typing import NDArray

from hop_model.hop import EventKind, solve_hop
from hop_model.params import Params
from hop_model.records import HopSummary
from hop_model.rig import Rig
from hop_model.si_map import next_energy
from hop_model.units import Units

Floats = NDArray[np.float64]

LOG_STIFFNESSES = np.linspace(log(100.0), log(1e6), 2000)
"""The candidates: natural logarithms of N/m, 0.46% apart."""

SPACING = float(LOG_STIFFNESSES[1] - LOG_STIFFNESSES[0])

_STIFFNESSES = np.exp(LOG_STIFFNESSES)

# Errors of the next energy, as shares of the injected energy. All are measured on the simulator.
_TIMING_NOISE = 0.0005  # the switch falls on a tick
_FORCE_NOISE = 0.055  # times the force ratio, and the sensor's noise over the robot's weight
_SATURATION = 0.05  # times the share of the force ratio that the motor did not deliver
_SINKING = 0.018  # times the foot's speed at the switch over that at touchdown

_SHARED = 0.2  # of the scatter: what all hops share, as the loop is not quite the model's spring
_BRIEF_SINKING = 9.0  # ground over leg stiffness, from which few samples show the peak force
_OUTLIERS = 0.01  # share of the hops whose error is three times as wide
_NO_FIT = 5.0  # standard deviations
_FLAT = 0.03  # rise of the map, as a share of the injected energy, for a factor e in stiffness


@dataclass(frozen=True, eq=False)
class Evidence:
    """Arrays have a value for each candidate. Energies are shares of the injected energy."""

    likelihood: Floats
    slope: Floats
    """Of the predicted energy against log stiffness."""
    noise: Floats
    bias: float
    """The spread of the error that more hops like this one would not average out."""
    fold: float
    """The log stiffness beyond which the map no longer rises."""
    miss: float
    """How far the hop is from all that any ground could give; 0 if some ground explains it."""


def weigh(rig: Rig, hop: HopSummary, expected: Floats) -> Evidence | None:
    """Return the hop's evidence, or None if by the map it fails on every ground.

    A hop that no ground explains counts as the nearest that one does. ``expected`` has a weight
    for each candidate, and only picks the one at which the errors are judged.
    """
    delivered = isfinite(hop.delivered_energy + hop.delivered_ratio)
    energy = hop.delivered_energy if delivered else hop.injected_energy
    ratio = hop.delivered_ratio if delivered else hop.force_ratio
    predicted = next_energy(
        rig,
        hop.touchdown_energy,
        _STIFFNESSES,
        injected_energy=energy,
        force_ratio=ratio,
        leg_stiffness=hop.leg_stiffness,
    )
    if np.isnan(predicted).all():
        return None
    error = np.nan_to_num((hop.next_energy - predicted) / hop.injected_energy, nan=1e3)
    slope = np.nan_to_num(np.gradient(predicted, SPACING) / hop.injected_energy)
    measuring = _scatter(rig, hop)
    scatter = np.hypot(measuring, slope * SPACING / sqrt(12))
    nearest = int(np.argmin(np.abs(error)))
    likeliest = np.argmax(np.log(expected) - 0.5 * (error / scatter) ** 2)
    systematic = hypot(
        _SATURATION * (1 - ratio / hop.force_ratio),
        _SINKING * _sinking(rig, hop, float(_STIFFNESSES[likeliest])),
    )
    noise = np.hypot(scatter, systematic)
    miss = 0.0 if (np.abs(error) < _NO_FIT * noise).any() else float(error[nearest])
    squared = np.minimum(((error - miss) / noise) ** 2, 1000.0)
    likelihood = np.exp(-squared / 2) + _OUTLIERS / 3 * np.exp(-squared / 18)
    # Only the grid's share of the noise thins the density. Were stiff ground to lose by its wider
    # scatter, quiet hops on it would in the end be put on the near side of the fold.
    likelihood *= np.hypot(measuring, systematic) / noise
    rising = np.flatnonzero(np.minimum(slope[:-4], slope[4:]) > _FLAT)  # a mere jump is no rise
    fold = LOG_STIFFNESSES[rising[-1] + 4 if rising.size else np.argmin(np.isnan(predicted))]
    bias = hypot(_SHARED * measuring[likeliest], systematic)
    return Evidence(likelihood, slope, noise, bias, float(fold), abs(miss))


def _scatter(rig: Rig, hop: HopSummary) -> Floats:
    """Return the error that differs from hop to hop, mostly through the measured peak force."""
    brief = np.minimum(_STIFFNESSES / (_BRIEF_SINKING * hop.leg_stiffness), 1.6)
    # Below a force ratio of 1 the ground does not yield again, and the peak hardly matters.
    ratio = max(hop.force_ratio, 1.5) * np.interp(hop.force_ratio, (1.0, 1.1), (0.3, 1.0))
    force = _FORCE_NOISE * ratio * rig.sensors.force_noise / rig.weight
    return np.asarray(np.hypot(_TIMING_NOISE, force * np.hypot(1.0, brief**2)))


def _sinking(rig: Rig, hop: HopSummary, stiffness: float) -> float:
    """Return the model's foot speed at the switch, as a share of that at touchdown.

    While the foot sinks, its load changes so fast that a switch one tick off is another hop.
    """
    units = Units(rig, stiffness)
    params = Params(
        hop.injected_energy / units.energy,
        hop.force_ratio,
        hop.leg_stiffness / stiffness,
        rig.robot.foot_mass / rig.robot.body_mass,
        rig.robot.rail_friction,
    )
    events = solve_hop(hop.touchdown_energy / units.energy, params).events
    speeds = (each.state.foot_velocity for each in events if each.kind is EventKind.SWITCH)
    return abs(next(speeds, 0.0) / events[0].state.foot_velocity)
