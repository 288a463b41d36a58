"""Tells what the ground can bear from what the foot's speed and acceleration add to its force."""

from itertools import product
from math import hypot, inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hop_model.board import PERIOD
from hop_model.rig import Sensors

CRATER = 4e-3
"""In m. A foot that first meets the ground this far below its surface has landed in one."""

_UNFELT = 0.2e-3  # m, that the foot may have sunk before the force stood out from its noise
_PENALTY = 12.0  # variances of the noise, that a term must explain to be taken
_BEND_PENALTY = 16.0  # a bend has a depth to choose as well as a slope
_SOFT_TOP_PENALTY = 12.0  # more, since a softer top can pass for drag, which is likelier
_LEAST_NOISE = 0.2  # N; what a quieter sensor would show is the differences' own error
_SECOND_DIFFERENCE = np.array([6.0, -4.0, 1.0, 0.0])  # covariance of white noise's, by lag
_POINTS_PER_TERM = 3
_MOST_POINTS = 96  # so that a fit fits between two batches
_SIDE = 3  # points, at least, above a bend and below it
_SINGULAR = 1e-9  # of a column's square, left over once the others are taken out


class GroundFit(NamedTuple):
    """The force on a sinking foot, with x its depth in m below where the ground was first felt.

    It is ``offset`` + ``slope`` x + ``drag`` x'² + ``mass_per_depth`` (x x')' below any layer.
    """

    surface: float
    """The depth at which the force at rest would begin."""
    offset: float
    slope: float
    drag: float = 0.0
    mass_per_depth: float = 0.0


def fit_beyond_a_line(points: NDArray[np.float64], sensors: Sensors) -> GroundFit | None:
    """Return the fit with a bend, drag or added mass; None if a line does as well.

    Each row of ``points`` is a tick, a depth, a force, and the downward speed and acceleration, in
    order of depth. Every mix of the three terms is tried, with the bend at every point. A term
    that is not there would only add noise, so each must earn its place.
    """
    points = points[:: 1 + len(points) // _MOST_POINTS]
    count = len(points)
    if count < 3 * _POINTS_PER_TERM:
        return None
    ticks, depth, force, speed, acceleration = points.T
    bends = depth[_SIDE : -_SIDE : 1 + count // 48]
    inertia = (speed**2, speed**2 + depth * acceleration)
    below_bends = np.maximum(depth - bends[:, None], 0.0)
    rows = np.vstack([np.ones_like(depth), depth, force, *inertia, below_bends])
    products = rows @ np.linalg.solve(_covariance(ticks, sensors), rows.T)
    # Taking a line out of the force and of each term leaves the same least-squares problem.
    lines = np.linalg.solve(products[:2, :2], products[:2, 2:])
    left = products[2:, 2:] - products[2:, :2] @ lines
    weights = _choose_terms(left, count // _POINTS_PER_TERM - 2)
    offset, slope = (lines[:, 0] - lines @ weights).tolist()
    deep_slope = slope + float(weights[3:].sum())
    if not weights.any() or min(slope, deep_slope) <= 0:
        return None
    deep_offset = offset - float(weights[3:] @ bends)
    # Several terms together reach back to the surface less surely than the force's onset shows it.
    surface = -offset / slope
    if surface > -CRATER:
        surface = max(surface, -_UNFELT)
    return GroundFit(surface, deep_offset, deep_slope, *weights[1:3].tolist())


def _covariance(ticks: NDArray[np.float64], sensors: Sensors) -> NDArray[np.float64]:
    """Return that of the forces, in N².

    Most of their noise is the encoders' steps, by way of the inertia below the sensor. It cancels
    between neighbours, so allowing for that finds terms that would otherwise drown in it.
    """
    step = hypot(sensors.leg_encoder_step, sensors.body_encoder_step)
    jitter = (sensors.mass_below_sensor * step / PERIOD**2) ** 2 / 12
    by_lag = jitter * _SECOND_DIFFERENCE
    by_lag[0] += max(sensors.force_noise, _LEAST_NOISE) ** 2
    lags: NDArray[np.intp] = np.minimum(np.abs(ticks - ticks[:, None]), 3).astype(np.intp)
    return np.take(by_lag, lags)


def _choose_terms(products: NDArray[np.float64], most: int) -> NDArray[np.float64]:
    """Return the rows' weights in the best fit of row 0. Rows 1 and 2 are inertia, then bends."""
    best, chosen = 0.0, np.zeros(len(products))
    squares = products.diagonal()
    if squares[0] <= _PENALTY:
        return chosen
    for drag, mass in product((False, True), repeat=2):
        terms = [1] * drag + [2] * mass
        shared = products[terms]
        inner = shared[:, terms]
        if np.linalg.det(inner) <= _SINGULAR * squares[terms].prod():
            continue
        taken = np.linalg.solve(inner, shared)
        gain = float(shared[:, 0] @ taken[:, 0]) - _PENALTY * len(terms)
        overlap = products[0] - shared[:, 0] @ taken
        left = squares - (shared * taken).sum(axis=0)
        left[left <= _SINGULAR * squares] = inf
        bend = 3 + int((overlap**2 / left)[3:].argmax())
        slope = overlap[bend] / left[bend]
        bent = gain + slope * overlap[bend] - _BEND_PENALTY - _SOFT_TOP_PENALTY * (slope > 0)
        for turn, score in ((0.0, gain), (slope, bent)):
            inertia = taken[:, 0] - turn * taken[:, bend]
            if score > best and len(terms) + 2 * bool(turn) <= most and (inertia > 0).all():
                best, chosen = score, np.zeros(len(products))
                chosen[terms], chosen[bend] = inertia, turn
    return chosen
