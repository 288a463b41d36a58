"""Picks out of a press the stretch in which the probe loads ground that it has not met before."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from hop_analysis.calibration.ground.bend import find_bend
from hop_analysis.calibration.ground.press import Floats, Press
from hop_model.errors import InputError

FEWEST_POINTS = 4

_LEAST_LOAD = 8.0  # times the noise
_PLATEAU_SLOPE = 0.15  # of the slope before it
_FIRST_LOAD = 0.15  # of the peak: the part of the curve that is followed back to the surface
_HOLD = 0.02  # of the depth; a shorter plateau is only the force relaxing at the end
_LARGEST = 1e9  # m or N


@dataclass(frozen=True, eq=False)
class Loading:
    """A whole press, measured from the surface and from the unloaded sensor's reading."""

    depth: Floats  # m, positive in the ground
    load: Floats  # N, positive where the ground pushes back
    advancing: NDArray[np.bool_]  # which samples are deeper than all before them
    fresh: NDArray[np.bool_]  # which of those load fresh ground, short of a plateau
    surface: float  # m, in the record's own coordinate
    bias: float  # N, with the record's own sign
    noise: float  # N rms
    warnings: tuple[str, ...]


def find_loading(press: Press) -> Loading:
    """Find the signs, the surface and the bias, and set aside all that is not loading."""
    if len(press.position) < FEWEST_POINTS:
        raise InputError(f"{press.source} has fewer than {FEWEST_POINTS} rows: too few for a fit")
    warnings: list[str] = []
    position, force = _in_order(*_without_spikes(press, warnings), warnings)
    noise = _noise(force)
    change = _smooth(force) - np.median(force[:3])
    peak = int(np.abs(change).argmax())
    down, push = np.sign(position[peak] - position[0]), np.sign(change[peak])
    travel, force = down * position, push * force
    rows = _advancing(travel)
    if len(np.unique(travel[rows])) < FEWEST_POINTS:
        raise no_loading(press, "the force does not change as the probe advances")
    if np.ptp(_smooth(force[rows])) <= _LEAST_LOAD * noise:
        raise no_loading(press, f"the force stays within its noise of {noise:.2g} N")
    x, y = travel[rows], force[rows]
    surface, bias = _surface(x, y, noise)
    end = _plateau(x[x >= surface], y[x >= surface] - bias)
    if end < x[-1] - _HOLD * (x[-1] - surface):
        level = np.interp(end, x, _smooth(y)) - bias
        warnings.append(
            f"The force stops rising at {level:.3g} N, from a depth of {1e3 * (end - surface):.1f} "
            "mm: a motor or sensor saturates, or the ground fails. This plateau is left out."
        )
    advancing = np.zeros(len(travel), bool)
    advancing[rows] = True
    fresh = advancing & (travel >= surface) & (travel <= end)
    offsets = float(down * surface) + 0.0, float(push * bias) + 0.0
    depth, load = travel - surface, force - bias
    return Loading(depth, load, advancing, fresh, *offsets, noise, tuple(warnings))


def no_loading(press: Press, reason: str) -> InputError:
    """Return the refusal of a record in which the probe never presses on the ground."""
    origin = f" ({press.origin})" if press.origin else ""
    return InputError(f"{press.source}: no loading was found: {reason}{origin}")


def _smooth(values: Floats) -> Floats:
    return np.asarray(median_filter(values, 5, mode="nearest"))


def _noise(values: Floats) -> float:
    """Return the rms of white noise, from second differences, in which a steady slope cancels."""
    bumps = np.abs(np.diff(values, 2))
    if len(bumps) < 8:  # too few to tell noise from shape
        return 0.0
    return float(np.quantile(bumps, 0.68) / np.sqrt(6))


def _without_spikes(press: Press, warnings: list[str]) -> tuple[Floats, Floats]:
    good = np.ones(len(press.force), bool)
    for values in (press.position, press.force):
        usual = median_filter(values, 5, mode="mirror")
        steps = np.abs(np.diff(values))
        nearby = median_filter(np.append(steps, steps[-2]), 7, mode="mirror")
        stride = np.maximum(nearby, np.quantile(steps, 0.75))
        good &= np.abs(values) < _LARGEST
        if len(values) >= 20:
            good &= np.abs(values - usual) <= 6 * stride + 0.1 * np.ptp(usual)
    if good.sum() < FEWEST_POINTS:
        raise no_loading(press, "the numbers are no depths and forces")
    if not good.all():
        warnings.append(f"Left out {(~good).sum()} of the samples, far from their neighbours.")
    return press.position[good], press.force[good]


def _in_order(position: Floats, force: Floats, warnings: list[str]) -> tuple[Floats, Floats]:
    """Return the rows so that they begin unloaded."""
    shuffled = (
        len(position) >= 10
        and np.abs(np.diff(position)).sum() > len(position) * np.ptp(position) / 5
    )
    if shuffled:
        order = np.argsort(position, kind="stable")
        position, force = position[order], force[order]
        warnings.append("The rows are in no order, so all of them are taken to be loading.")
    first, last = np.abs(force[:2].mean()), np.abs(force[-2:].mean())
    starts_loaded = first > 0.8 * np.abs(_smooth(force)).max() and last < 0.25 * first
    if starts_loaded and not shuffled:
        warnings.append("The force is largest at the start, so the rows are read from the end.")
    if starts_loaded or (shuffled and last < first):
        return position[::-1], force[::-1]
    return position, force


def _advancing(travel: Floats) -> NDArray[np.intp]:
    """Return the rows, by depth, at which the probe gets deeper than ever, to within noise."""
    slack = 4 * _noise(travel) if np.mean(np.diff(travel) < 0) > 0.2 else 0.0
    deepest = np.maximum.accumulate(travel)
    end = int(np.argmax(deepest >= deepest[-1] - 2 * slack))  # the last hold begins here
    rows = np.flatnonzero(np.append(True, travel[1:] > deepest[:-1] - slack)[: end + 1])
    return rows[np.argsort(travel[rows], kind="stable")]


def _surface(x: Floats, y: Floats, noise: float) -> tuple[float, float]:
    """Return where the force begins to rise, and from what. With no approach, that is the start."""
    smooth = _smooth(y)
    start = np.median(y[:3])
    enough = start + max(_FIRST_LOAD * (smooth.max() - start), 12 * noise)
    count = int(np.argmax(smooth >= min(enough, smooth.max()))) + 1
    # However coarse the steps, it takes a few loaded points to give the rise a direction.
    loaded = int(np.argmax(smooth >= (start + enough) / 2))
    count = max(count, loaded + 3, int(np.searchsorted(x, np.unique(x)[2], "right")))
    x, y = x[:count], y[:count]
    bend = find_bend(x, y, x[0], np.unique(x)[-2], flat_start=True)
    if np.sum(x < bend.x) >= 2:
        return bend.x, bend.y
    return float(x[0]), float(np.polyfit(x - x[0], y, 1)[1])


def _plateau(x: Floats, load: Floats) -> float:
    """Return where the force stops rising for good, or infinity."""
    first = int(np.argmax(_smooth(load) >= 0.3 * _smooth(load).max()))
    x, load = x[first:], load[first:]
    if len(distinct := np.unique(x)) < 6:
        return np.inf
    bend = find_bend(x, load, distinct[1], distinct[-2])
    flat = bend.significant and bend.slope_after < _PLATEAU_SLOPE * bend.slope_before
    return bend.x if flat else np.inf
