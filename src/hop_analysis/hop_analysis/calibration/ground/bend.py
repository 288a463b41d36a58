"""Finds where a straight line bends, by least squares."""

from dataclasses import dataclass

import numpy as np

from hop_analysis.calibration.ground.press import Floats

_CANDIDATES = 401
_EVIDENCE = 25.0  # the F statistic that noise alone all but never reaches, wherever the bend is


@dataclass(frozen=True)
class Bend:
    """Two lines that meet at ``x`` and ``y``."""

    x: float
    y: float
    slope_before: float
    slope_after: float
    squares: float  # the sum of the squared residuals
    significant: bool  # whether it fits better than one line, by more than noise explains


def find_bend(x: Floats, y: Floats, low: float, high: float, *, flat_start: bool = False) -> Bend:
    """Return the best bend between ``low`` and ``high``. ``x`` must be sorted, and not constant.

    With ``flat_start`` the first line is level. The time is linear in the number of points.
    """
    span = x[-1] - x[0]
    u = (x - x[0]) / span
    centred = u - u.mean()
    spread = centred @ centred
    residual = y - y.mean()
    off_line = residual - centred * (centred @ residual) / spread
    if not flat_start:
        residual = off_line
    terms = np.array([np.ones_like(u), u, u * u, residual, residual * u])
    tails = np.pad(np.cumsum(terms[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))

    def gain(knees: Floats) -> Floats:
        """Return by how much the ramp max(u - knee, 0) lessens the sum of squares."""
        count, sum_u, sum_uu, sum_r, sum_ru = tails[:, np.searchsorted(u, knees)]
        total = sum_u - knees * count
        norm = sum_uu - 2 * knees * sum_u + knees**2 * count - total**2 / len(u)
        if not flat_start:
            norm -= (sum_uu - knees * sum_u - u.mean() * total) ** 2 / spread
        return np.asarray((sum_ru - knees * sum_r) ** 2 / np.maximum(norm, 1e-9))

    bounds = (np.array([low, high]) - x[0]) / span
    for _ in range(2):
        knees = np.linspace(bounds[0], bounds[1], _CANDIDATES)
        best = int(gain(knees).argmax())
        bounds = knees[[max(best - 1, 0), min(best + 1, _CANDIDATES - 1)]]
    offset = u - knees[best]
    design = np.column_stack(
        [np.ones_like(u), np.minimum(offset, 0) * (not flat_start), np.maximum(offset, 0)]
    )
    solution = np.linalg.lstsq(design, y, rcond=None)[0]
    squares = float(np.sum((y - design @ solution) ** 2))
    # The floor keeps rounding errors in exact data from passing for evidence.
    variance = max(squares / max(len(u) - 4, 1), (1e-6 * np.ptp(y)) ** 2)
    significant = len(u) > 5 and (off_line @ off_line - squares) / 2 > _EVIDENCE * variance
    level, before, after = solution.tolist()
    knee = float(x[0] + span * knees[best])
    return Bend(knee, level, before / float(span), after / float(span), squares, bool(significant))
