"""Fits the motor's force constant, friction and current lag against the force sensor."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import exp, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter1d, minimum_filter1d
from scipy.optimize import minimize_scalar
from scipy.signal import lfilter

from hop_model.board import PERIOD, BoardState, Sample
from hop_model.errors import RigError
from hop_model.rig import Rig

_WINDOW = 21  # samples, over which the foot must be at rest
_SLIDING = 0.02  # m/s, above which the friction is at its full value
_FEWEST = 1000  # samples
_LONGEST_LAG = 0.02  # s
_SHORTEST_LAG = 0.2e-3  # s; less is gone before the next sample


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
    is the commanded one, lagged and scaled, less the friction against the leg's motion.
    """
    columns = dict(zip(Sample._fields, np.array(list(samples), dtype=float).T, strict=False))
    if not columns or (usable := _usable(rig, columns)).sum() < _FEWEST:
        raise RigError("the robot did not squat for long enough, with its foot at rest, to fit")
    commanded, sensed = columns["motor_force"], columns["force_z"][usable]
    sliding = np.sign(np.gradient(columns["leg_length"]))[usable]

    def terms(lag: float) -> NDArray[np.float64]:
        left = exp(-PERIOD / lag) if lag else 0.0
        # The sensor is read just before the sample's own force is applied.
        lagged = lfilter([0.0, 1 - left], [1.0, -left], commanded)[usable]
        return np.column_stack([lagged, -sliding, np.ones_like(lagged)])

    def misfit(lag: float) -> float:
        return float(np.linalg.lstsq(terms(lag), sensed, rcond=None)[1].sum())

    lag = minimize_scalar(misfit, bounds=(0, _LONGEST_LAG), options={"xatol": 1e-6}).x
    lag = float(lag) if lag > _SHORTEST_LAG else 0.0
    best = terms(lag)
    gain, friction, _ = np.linalg.lstsq(best, sensed, rcond=None)[0].tolist()
    rms = sqrt(misfit(lag) / (len(sensed) - 4))
    # The lag is fitted too, and widens the other intervals.
    slopes = np.column_stack([best, terms(lag + _SHORTEST_LAG * 2)[:, 0] - best[:, 0]])
    errors = (1.96 * rms * np.sqrt(np.diag(np.linalg.inv(slopes.T @ slopes)))).tolist()
    if not 0.5 < gain < 2 or errors[0] > 0.02:
        raise RigError(
            f"the force sensor shows {gain:.2f} ± {errors[0]:.2f} of the commanded force: check "
            "board.gauge_matrix, and motor.force_constant against the motor's data sheet"
        )
    believed = rig.motor.force_constant
    return MotorFit(
        gain * believed, errors[0] * believed, max(friction, 0.0), errors[1], lag, rms, len(sensed)
    )


def _usable(rig: Rig, columns: dict[str, NDArray[np.float64]]) -> NDArray[np.bool_]:
    """Mark the samples with the leg sliding, the foot at rest, and none lost nearby."""
    if len(columns["sequence"]) < _FEWEST:
        return np.zeros(0, dtype=bool)

    def spread(values: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(maximum_filter1d(values, _WINDOW) - minimum_filter1d(values, _WINDOW))

    jitter = 1.5 * (rig.sensors.leg_encoder_step + rig.sensors.body_encoder_step)
    return np.asarray(
        (columns["state"] == BoardState.ACTIVE)
        & (spread(columns["sequence"]) == _WINDOW - 1)
        & (spread(columns["body_height"] - columns["leg_length"]) <= jitter)
        & (np.abs(np.gradient(columns["leg_length"])) > _SLIDING * PERIOD)
    )
