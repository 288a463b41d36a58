"""The stiffness of a bed, from the ground on which the map gives each hop's next energy.

The result is the mean of those grounds' logarithms. Its interval has two parts: their scatter,
which more hops average out, and the errors that all hops share, which they do not.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import exp, hypot, inf, log, nan, sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from hop_analysis.estimator.grid import Floats
from hop_analysis.estimator.prediction import Prediction
from hop_analysis.validation.hops import Hops
from hop_analysis.validation.regression import Estimate, standard_errors

_GRID = np.linspace(log(100.0), log(1e6), 186)  # of the stiffness in N/m, 5% apart
_AROUND = 0.05 * np.sinh(np.linspace(-4.0, 4.0, 33))  # in log stiffness, to a factor of four
_SCOUTS = 100  # hops that are tried on the whole grid, and whose errors stand for all
_VALLEYS = 3
_STEP = 0.02  # in log stiffness
_TANGENTS = 2.0
_LEAST_SLOPE = 1e-6  # of the next energy against log stiffness, over the injected energy
_TOO_STIFF = 12.0  # ground over leg stiffness, beyond which the map goes flat and folds
_BY_CHANCE = 1e-3
_SLIGHT_SPREAD = 0.02


@dataclass(frozen=True, eq=False)
class BedFit:
    """Errors and spreads are standard deviations."""

    stiffness: Estimate = field(default_factory=Estimate)
    """The geometric mean, in N/m. Its interval has no top where the map is flat."""
    spread: float = nan
    """Of log stiffness from spot to spot, beyond the hops' own errors; NaN below three hops."""
    scatters: bool = False
    """Whether that is more than those errors could feign."""
    grounds: Floats = field(default_factory=lambda: np.zeros(0))
    """The log stiffness that each hop shows by itself."""
    shared_error: float = nan
    """In log stiffness: what the rig and the map leave unknown, however many hops there are."""
    own_error: float = nan
    """Of one hop's next energy on known ground, over its injected energy."""
    slope: float = nan
    """Of that share against log stiffness."""


class _Errors(NamedTuple):
    """As in `Prediction.errors`, for a typical hop: the first two over its injected energy."""

    own: float
    shared: float
    scale: float


def fit_bed(predictions: Sequence[Prediction]) -> BedFit:
    """Return the bed that best gives these hops, which are `without_rebound`."""
    if not (count := len(predictions)):
        return BedFit()
    hops, scouts = Hops.of(predictions), slice(None, None, 1 + count // _SCOUTS)
    best, rival = _least_squares(predictions[scouts])
    slopes = _slopes(hops, np.full(count, best))
    grounds, reached = _grounds(hops, best, slopes)
    errors = _errors(predictions[scouts], grounds[scouts])
    own = (errors.own / np.minimum(slopes, _slopes(hops, grounds))) ** 2
    spread, scatters = _spread(grounds, own)
    weights = 1 / (own + spread**2)
    mean = float(np.average(grounds, weights=weights))
    scatter = 1.96 / sqrt(weights.sum())
    if count > 1:
        seen = np.average((grounds - mean) ** 2, weights=weights) / (count - 1)
        scatter = max(scatter, standard_errors(count) * sqrt(seen))
    slope = float(np.average(slopes, weights=weights))
    shared = hypot(errors.shared / slope, errors.scale)
    half = hypot(scatter, 1.96 * shared)
    low, high = exp(mean - min(half, 10.0)), exp(mean + rival - best + min(half, 10.0))
    if high > _TOO_STIFF * hops.leg_stiffness.max() and (high > 1.5 * low or reached < 0.9):
        low, high = max(low, _softest(Hops.of(predictions[scouts]), mean, half * slope)), inf
    stiffness = Estimate(exp(mean), low, high, count)
    spread, shared = spread if count > 2 else nan, shared + rival - best
    return BedFit(stiffness, spread, scatters, grounds, shared, errors.own, slope)


def _least_squares(predictions: Sequence[Prediction]) -> tuple[float, float]:
    """Return the log stiffness that fits best; of two on either side of the fold, both."""
    hops = Hops.of(predictions)
    coarse = hops.rms_errors(_GRID)
    walled = np.pad(coarse, 1, constant_values=inf)
    floors = np.flatnonzero((coarse <= walled[:-2]) & (coarse <= walled[2:]))
    floors = floors[np.argsort(coarse[floors])][:_VALLEYS]
    valleys = sorted(_descend(hops, _GRID[floor]) for floor in floors)
    least, best = valleys[0]
    few = predictions[:: 1 + len(predictions) // 5]
    bias = _errors(few, np.full(len(few), best)).shared * float(hops.injected_energy.mean())
    as_good = hypot(least * sqrt(1 + 4 / len(predictions)), 2 * bias)
    rivals = [at for rms, at in valleys if rms <= as_good]
    return (min(rivals), max(rivals)) if np.ptp(rivals) > 0.2 else (best, best)


def _descend(hops: Hops, start: float) -> tuple[float, float]:
    """Return the least rms error near this log stiffness, and where it is."""
    best, reach = start, 2 * (_GRID[1] - _GRID[0])
    for _ in range(4):
        logs = np.clip(best + reach * np.linspace(-1, 1, 7), _GRID[0], _GRID[-1])
        errors = hops.rms_errors(logs)
        best, reach = float(logs[errors.argmin()]), reach / 3
    return float(errors.min()), best


def _grounds(hops: Hops, centre: float, slopes: Floats) -> tuple[Floats, float]:
    """Return the nearest log stiffness that gives each hop, and the share of hops that have one.

    A hop that no ground gives counts as the nearest that one does. ``slopes`` are those of
    `_slopes` at ``centre``.
    """
    logs = np.clip(centre + _AROUND, _GRID[0], _GRID[-1])
    misses = hops.predicted(np.exp(logs)[:, None]) - hops.next_energy
    crossed = misses[:-1] * misses[1:] < 0
    shares = misses[:-1] / np.where(crossed, misses[:-1] - misses[1:], inf)
    roots = logs[:-1, None] + shares * np.diff(logs)[:, None]
    nearest = np.where(crossed, np.abs(roots - centre), inf).argmin(axis=0)
    reached = crossed.any(axis=0)
    found = roots[nearest, np.arange(len(nearest))]
    found = np.where(reached, found, logs[np.abs(misses).argmin(axis=0)])
    # At a bend in the map a little noise can put the root far away, so the tangent limits it.
    reach = _TANGENTS * np.abs(misses[len(logs) // 2] / hops.injected_energy) / slopes
    return np.clip(found, centre - reach, centre + reach), float(reached.mean())


def _slopes(hops: Hops, logs: Floats) -> Floats:
    """Return how each next energy, over the injected one, changes with its log stiffness."""
    steps = np.diff(hops.predicted(np.exp(logs + _STEP * np.array([[-1], [0], [1]]))), axis=0)
    # Beside a jump in the map, the smoother side is the one to go by.
    smoother = np.abs(steps).min(axis=0)
    return np.asarray(np.maximum(smoother / _STEP / hops.injected_energy, _LEAST_SLOPE))


def _softest(hops: Hops, fitted: float, leeway: float) -> float:
    """Return the ground in N/m below a flat part of the map that the hops first rule out.

    On it the mean next energy, over the injected one, is ``leeway`` from that on ``fitted``.
    """
    logs = np.append(fitted, _GRID[fitted > _GRID][::-1])
    shares = (hops.predicted(np.exp(logs)[:, None]) / hops.injected_energy).mean(axis=1)
    ruled_out = np.append(np.abs(shares[:-1] - shares[0]) > leeway, True)
    return exp(logs[ruled_out.argmax()])


def _errors(predictions: Sequence[Prediction], grounds: Floats) -> _Errors:
    """Return the errors of these hops, each on its own log stiffness."""
    rows = []
    for prediction, ground in zip(predictions, np.exp(grounds).tolist(), strict=True):
        errors, injected = prediction.errors(ground), prediction.hop.injected_energy
        own = hypot(float(prediction.noise(ground)), errors.own)
        rows.append((own / injected, errors.shared / injected, errors.scale))
    own, shared, scale = np.array(rows).T
    return _Errors(sqrt(np.mean(own**2)), float(shared.mean()), float(scale.mean()))


def _spread(values: Floats, variances: Floats) -> tuple[float, bool]:
    """Return how far ``values`` spread beyond their own variances, and whether that is sure.

    This is the estimate of DerSimonian and Laird, with Cochran's test.
    """
    weights, freedom = 1 / variances, len(values) - 1
    if freedom < 2:
        return 0.0, False
    misfit = float(weights @ (values - np.average(values, weights=weights)) ** 2)
    worth = max(weights.sum() - weights @ weights / weights.sum(), 1e-12)
    spread = sqrt(max(misfit - freedom, 0.0) / worth)
    return spread, bool(spread > _SLIGHT_SPREAD and chdtrc(freedom, misfit) < _BY_CHANCE)
