"""Fits the motor's force constant, friction and current lag against the force sensor."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import exp, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter1d, minimum_filter1d, uniform_filter1d
from scipy.optimize import minimize_scalar
from scipy.signal import lfilter

from hop_model.board import PERIOD, BoardState, Sample
from hop_model.errors import RigError
from hop_model.rig import Rig

_WINDOW = 21  # samples, over which the foot must be at rest
_SMOOTHED = 11  # samples; the encoder's jitter reaches the command, but not a filtered sensor
_AT_REST = 0.15e-3  # m, by which ground that springs back may move the foot within the window
_SLIDING = 0.02  # m/s, above which the friction is at its full value
_FEWEST = 1000  # samples
_LONGEST_LAG = 0.02  # s
_SHORTEST_LAG = 0.2e-3  # s; less is gone before the next sample
_HALF_SQUAT = 700  # samples, at the most
_TOO_SHORT = "the robot did not squat for long enough, with its foot at rest, to fit"

_Floats = NDArray[np.float64]
_Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class MotorFit:
    """The motor as the force sensor sees it. Each ``_error`` is half of a 95% interval."""

    force_constant: float
    """N/A."""
    force_constant_error: float
    friction: float
    """N."""
    friction_error: float
    current_lag: float
    """s."""
    rms_error: float
    """N, of the fit."""
    samples: int


def fit_motor(rig: Rig, samples: Iterable[Sample]) -> MotorFit:
    """Fit the samples of a robot that squats on the bed.

    While the foot is at rest, the sensor reads the leg's force and a constant weight. That force
    is the commanded one, lagged and scaled, less the friction against the leg's motion. The
    sensor may be late itself, so the lag is taken from the body's motion.
    """
    columns = dict(zip(Sample._fields, np.array(list(samples), dtype=float).T, strict=False))
    if not columns or (usable := _usable(rig, columns)).sum() < _FEWEST:
        raise RigError(_TOO_SHORT)
    commanded, sensed = columns["motor_force"], columns["force_z"]
    sliding = np.sign(np.gradient(_smooth(columns["leg_length"])))
    lag = _current_lag(commanded, sliding, columns["body_height"], usable)
    ticks, lagged = np.arange(len(sensed)), _lagged(commanded, lag)

    def terms(delay: float) -> _Floats:
        late = (np.interp(ticks - delay / PERIOD, ticks, each) for each in (lagged, -sliding))
        return np.column_stack([*late, np.ones_like(lagged)])

    delay = _best_time(lambda delay: _regress(terms(delay), sensed, usable)[1])
    best, (weights, _) = terms(delay)[usable], _regress(terms(delay), sensed, usable)
    gain, friction, _ = weights.tolist()
    count = int(usable.sum())
    rms = sqrt(np.sum((sensed[usable] - best @ weights) ** 2) / (count - 4))
    # The delay is fitted too, and widens the other intervals.
    slopes = np.column_stack([best, terms(delay + PERIOD)[usable, 0] - best[:, 0]])
    errors = (1.96 * rms * np.sqrt(np.diag(np.linalg.inv(slopes.T @ slopes)))).tolist()
    if not 0.5 < gain < 2 or errors[0] > 0.02:
        raise RigError(
            f"the force sensor shows {gain:.2f} ± {errors[0]:.2f} of the commanded force: check "
            "board.gauge_matrix, and motor.force_constant against the motor's data sheet"
        )
    believed = rig.motor.force_constant
    return MotorFit(
        gain * believed, errors[0] * believed, max(friction, 0.0), errors[1], lag, rms, count
    )


def _current_lag(commanded: _Floats, sliding: _Floats, body: _Floats, usable: _Mask) -> float:
    """Return the lag in s with which the command best explains the body's acceleration."""
    acceleration = np.pad(np.diff(body, 2), 1) / PERIOD**2
    # Away from the turns, where the rail sticks.
    usable = minimum_filter1d(usable, _SMOOTHED) & _squatting(sliding * usable)
    if usable.sum() < _FEWEST / 2:
        raise RigError(_TOO_SHORT)

    def misfit(lag: float) -> float:
        left = lag / PERIOD * (1 - exp(-PERIOD / lag))  # of a step, on average over a period
        mean = commanded + left * (_lagged(commanded, lag) - commanded)
        around = 0.5 * (mean + np.roll(mean, 1))
        terms = np.column_stack([around, sliding, np.ones_like(mean)])
        return _regress(terms, acceleration, usable)[1]

    lag = _best_time(misfit)
    return lag if lag > _SHORTEST_LAG else 0.0


def _squatting(direction: _Floats) -> _Mask:
    """Mark the samples between two strokes the other way. The lift moves the body only one way."""
    ticks, marked = np.arange(len(direction)), np.zeros(len(direction), bool)
    for way in (-1, 1):
        opposed = np.cumsum(direction == -way)
        before = opposed[np.maximum(ticks - _HALF_SQUAT, 0)]
        after = opposed[np.minimum(ticks + _HALF_SQUAT, ticks[-1])]
        marked |= (direction == way) & (before < opposed) & (opposed < after)
    return marked


def _lagged(commanded: _Floats, lag: float) -> _Floats:
    """Return the force at each sample, which is read just before its own command is applied."""
    left = exp(-PERIOD / lag) if lag else 0.0
    return np.asarray(lfilter([0.0, 1 - left], [1.0, -left], commanded))


def _regress(terms: _Floats, values: _Floats, usable: _Mask) -> tuple[_Floats, float]:
    """Return the terms' weights, and the sum of the squares that they leave."""
    weights, squares, *_ = np.linalg.lstsq(_smooth(terms)[usable], _smooth(values)[usable])
    return np.asarray(weights, float), float(squares.sum())


def _best_time(misfit: Callable[[float], float]) -> float:
    return float(minimize_scalar(misfit, bounds=(0, _LONGEST_LAG), options={"xatol": 1e-6}).x)


def _smooth(values: _Floats) -> _Floats:
    return np.asarray(uniform_filter1d(values, _SMOOTHED, axis=0))


def _usable(rig: Rig, columns: dict[str, _Floats]) -> _Mask:
    """Mark the samples with the leg sliding, the foot at rest, and none lost nearby."""
    if len(columns["sequence"]) < _FEWEST:
        return np.zeros(0, dtype=bool)

    def spread(values: _Floats) -> _Floats:
        return np.asarray(maximum_filter1d(values, _WINDOW) - minimum_filter1d(values, _WINDOW))

    steps = 1.5 * (rig.sensors.leg_encoder_step + rig.sensors.body_encoder_step)
    leg = _smooth(columns["leg_length"])
    return np.asarray(
        (columns["state"] == BoardState.ACTIVE)
        & (spread(columns["sequence"]) == _WINDOW - 1)
        & (spread(_smooth(columns["body_height"]) - leg) <= max(steps, _AT_REST))
        & (np.abs(np.gradient(leg)) > _SLIDING * PERIOD)
    )
