"""Small least-squares fits, and the mean of their results over many hops."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import hypot, inf, nan, sqrt

import numpy as np
from scipy.special import stdtrit

from hop_analysis.estimator.grid import Floats

_OUTLIER = 10.0  # median absolute deviations


@dataclass(frozen=True)
class Estimate:
    """A value, the ends of its 95% interval, and the count of measurements behind it."""

    value: float = nan
    low: float = nan
    high: float = nan
    count: int = 0


def regress(values: Floats, *columns: Floats) -> list[float]:
    """Return the constant and each column's coefficient that best give ``values``."""
    matrix = np.array([np.ones_like(values), *columns]).T
    return [float(value) for value in np.linalg.lstsq(matrix, values, rcond=None)[0]]


def standard_errors(count: int) -> float:
    """Return the half width of a 95% interval from so many measurements, in standard errors."""
    return float(stdtrit(count - 1, 0.975))


def average(measurements: Iterable[float], resolution: float = 0.0) -> Estimate:
    """Return the mean, without NaN and wild values. ``resolution`` does not average out."""
    values = np.fromiter(measurements, float)
    values = values[np.isfinite(values)]
    if not values.size:
        return Estimate()
    if values.size > 4:
        distance = np.abs(values - np.median(values))
        values = values[distance <= _OUTLIER * max(float(np.median(distance)), resolution)]
    mean, count = float(values.mean()), values.size
    scatter = standard_errors(count) * values.std(ddof=1) / sqrt(count) if count > 1 else inf
    half = hypot(scatter, resolution)
    return Estimate(mean, mean - half, mean + half, count)
