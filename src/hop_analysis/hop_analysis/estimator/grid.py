"""The candidate stiffnesses, and what is done with a chance for each of them."""

from math import exp, hypot, inf, log
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

LOG_STIFFNESSES = np.linspace(log(100.0), log(1e6), 2000)
"""The candidates: natural logarithms of N/m, 0.46% apart."""

SPACING = float(LOG_STIFFNESSES[1] - LOG_STIFFNESSES[0])

_EDGES = np.append(LOG_STIFFNESSES, LOG_STIFFNESSES[-1] + SPACING) - SPACING / 2
_PADDED = 2560  # so that little of a blur wraps round
_OFFSETS = SPACING * np.fft.fftfreq(_PADDED, 1 / _PADDED)
_ROUNDING = 1e-15  # of a transform, as a share of the largest value


class Interval(NamedTuple):
    """A stiffness and its 95% interval, in N/m."""

    stiffness: float
    low: float
    high: float


def interval(mass: Floats, fold: float, bias: float) -> Interval:
    """Return the median and the central 95%; or, past the fold, a lower bound.

    Args:
        mass: The chance of each candidate.
        fold: The log stiffness beyond which the hops do not tell grounds apart.
        bias: The standard deviation in log stiffness of an error that ``mass`` leaves out.
    """
    below = np.append(0.0, np.cumsum(mass))
    low, median, high = np.interp([0.025, 0.5, 0.975], below, _EDGES).tolist()
    down, up = (hypot(end - median, 1.96 * bias) for end in (low, high))
    if high <= fold:
        return Interval(exp(median), exp(median - down), exp(median + up))
    # Either side of the fold may explain the hops. The softer is the safer to plan with.
    softer = float(np.interp(fold, _EDGES, below))
    shares = [softer / 40, softer / 2]
    low, median = np.interp(shares, below, _EDGES).tolist() if softer > 0.025 else (fold, fold)
    return Interval(exp(median), exp(median - hypot(median - low, 1.96 * bias)), inf)


def bells(spreads: ArrayLike, shifts: ArrayLike = 0.0) -> NDArray[np.complex128]:
    """Return, for `blur`, normal distributions in log stiffness with these widths and means."""
    offsets = _OFFSETS - np.asarray(shifts)[..., None]
    weights = np.exp(-0.5 * (offsets / np.maximum(spreads, 1e-6)[..., None]) ** 2)
    return np.fft.rfft(weights / weights.sum(axis=-1, keepdims=True))


def blur(values: Floats, bell: NDArray[np.complex128]) -> Floats:
    """Return the convolution of each row with its bell. It is never quite zero."""
    blurred = np.fft.irfft(np.fft.rfft(values, _PADDED) * bell)[..., : len(LOG_STIFFNESSES)]
    return np.asarray(np.maximum(blurred, _ROUNDING * values.max(axis=-1, keepdims=True)))
