"""What one hop says about each candidate stiffness. Force over depth plays no part."""

from dataclasses import dataclass
from math import hypot, sqrt

import numpy as np

from hop_analysis.estimator.grid import LOG_STIFFNESSES, SPACING, Floats
from hop_analysis.estimator.prediction import Prediction
from hop_model.records import HopSummary
from hop_model.rig import Rig

_STIFFNESSES = np.exp(LOG_STIFFNESSES)

_OUTLIERS = 0.01  # share of the hops whose error is three times as wide
_NO_FIT = 5.0  # standard deviations
_BOUND = 2.0  # standard deviations
_FLAT = 0.03  # rise of the map, as a share of the injected energy, for a factor e in stiffness


@dataclass(frozen=True, eq=False)
class Evidence:
    """The likelihood of each candidate, and how far to trust it."""

    likelihood: Floats
    noise: float
    """The standard deviation of log stiffness, by this hop alone."""
    bias: float
    """The spread in log stiffness of the error that more such hops would not average out."""
    fold: float
    """The log stiffness beyond which the map no longer rises."""
    miss: float
    """How far the hop is from all that any ground could give, as a share of the injected energy.
    It is 0 if some ground explains the hop."""


def weigh(rig: Rig, hop: HopSummary, expected: Floats) -> Evidence | None:
    """Return the hop's evidence, or None if by the map it fails on every ground.

    A hop that no ground explains counts as the nearest that one does. ``expected`` has a weight
    for each candidate, and only picks the one at which the errors are judged.
    """
    prediction = Prediction.of(rig, hop)
    predicted = prediction.next_energy(_STIFFNESSES)
    if np.isnan(predicted).all():
        return None
    injected = hop.injected_energy
    error = np.nan_to_num(hop.next_energy - predicted, nan=1e3 * injected)
    slope = np.nan_to_num(np.gradient(predicted, SPACING))
    rising = np.flatnonzero(np.minimum(slope[:-4], slope[4:]) > _FLAT * injected)  # not a mere jump
    fold = int(rising[-1] + 4 if rising.size else np.argmin(np.isnan(predicted)))
    measuring = prediction.noise(_STIFFNESSES)
    scatter = np.hypot(measuring, slope * SPACING / sqrt(12))
    likeliest = min(int(np.argmax(np.log(expected) - 0.5 * (error / scatter) ** 2)), fold)
    errors = prediction.errors(float(_STIFFNESSES[likeliest]))
    noise = np.hypot(scatter, errors.own)
    nearest = float(error[np.argmin(np.abs(error))])
    explained = (np.abs(error) < _NO_FIT * noise).any()
    squared = np.minimum(((error - (0.0 if explained else nearest)) / noise) ** 2, 1000.0)
    likelihood = np.exp(-squared / 2) + _OUTLIERS / 3 * np.exp(-squared / 18)
    # Only the grid's share of the noise thins the density. Were stiff ground to lose by its wider
    # scatter, quiet hops on it would in the end be put on the near side of the fold.
    likelihood *= np.hypot(measuring, errors.own) / noise
    steepness = max(errors.slope, _FLAT * injected)
    # Near the fold the slope says little, but the ground is still no softer than the map allows.
    enough = predicted[: likeliest + 1] < predicted[likeliest] - _BOUND * errors.shared
    reach = SPACING * (int(np.argmax(enough[::-1])) + 1) / _BOUND if enough.any() else 1.0
    return Evidence(
        likelihood,
        noise=float(noise[likeliest]) / steepness,
        bias=hypot(min(errors.shared / steepness, reach), errors.scale),
        fold=float(LOG_STIFFNESSES[fold]),
        miss=0.0 if explained else abs(nearest) / injected,
    )
