"""Fits the ground's surface and bulk regimes to a press."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from hop_analysis.calibration.ground.bend import Bend, find_bend
from hop_analysis.calibration.ground.loading import FEWEST_POINTS, Loading, find_loading, no_loading
from hop_analysis.calibration.ground.press import Floats, Press
from hop_model.errors import InputError

_THINNEST_LAYER = 0.03  # of the fitted depth
_THINNEST_BULK = 0.2  # likewise
_LEAST_CHANGE = 0.05  # of the slope; less is one regime, however clear
_STIFFENING = 1.15  # times the slope above
_POOR_FIT = 0.03  # rms, of the largest load
_VAGUE = 0.1  # of the stiffness


@dataclass(frozen=True)
class Regime:
    """A range of depths in which the load is ``intercept + stiffness * depth``."""

    top: float  # m
    bottom: float  # m
    stiffness: float  # N/m
    stiffness_error: float  # N/m, half of the 95% interval if the errors are independent
    intercept: float  # N

    def load(self, depth: Floats) -> Floats:
        """Return the load in N at these depths in m."""
        return self.intercept + self.stiffness * depth


@dataclass(frozen=True, eq=False)
class GroundFit:
    """The ground as one probe feels it."""

    bulk: Regime
    layer: Regime | None  # the surface regime, if there is one
    rms_error: float  # N
    loading: Loading
    used: NDArray[np.bool_]  # which of the samples in ``loading`` were fitted
    warnings: tuple[str, ...]

    @property
    def regimes(self) -> tuple[Regime, ...]:
        """From the top down."""
        return (self.layer, self.bulk) if self.layer else (self.bulk,)


def fit_ground(press: Press, max_depth: float | None = None) -> GroundFit:
    """Fit one or two lines to the loading, down to ``max_depth`` in m below the surface."""
    loading = find_loading(press)
    used = loading.fresh.copy()
    if len(np.unique(loading.depth[used])) < FEWEST_POINTS:
        raise no_loading(press, f"the force rises over fewer than {FEWEST_POINTS} depths")
    if max_depth is not None:
        used &= loading.depth <= max_depth * (1 + 1e-9)
        if len(np.unique(loading.depth[used])) < FEWEST_POINTS:
            raise InputError(
                f"{press.source} has fewer than {FEWEST_POINTS} depths within {max_depth:g} m of "
                "the surface: raise --max-depth"
            )
    order = np.argsort(loading.depth[used], kind="stable")
    depth, load = loading.depth[used][order], loading.load[used][order]
    bend = _knee(depth, load)
    layer, bulk = None, _regime(depth, load, 0.0, depth[-1])
    fitted = bulk.load(depth)
    if np.ptp(fitted) <= 3 * np.std(load - fitted) or bulk.stiffness <= 2 * bulk.stiffness_error:
        raise no_loading(press, "the force does not rise with depth")
    if bend and _is_boundary(bend, depth, load):
        layer, bulk = _regime(depth, load, 0.0, bend.x), _regime(depth, load, bend.x, depth[-1])
        fitted = np.where(depth < bend.x, layer.load(depth), bulk.load(depth))
    rms_error = float(np.sqrt(np.mean((load - fitted) ** 2)))
    warnings = [*press.warnings, *loading.warnings]
    if bend and bend.slope_after > _STIFFENING * bend.slope_before:
        warnings.append(
            f"The ground stiffens with depth, from about {bend.slope_before:.0f} to "
            f"{bend.slope_after:.0f} N/m, which the model of a hop does not allow for. "
            "Set --max-depth to the depth that a hop reaches."
        )
    if rms_error > max(_POOR_FIT * fitted[-1], 2 * loading.noise):
        warnings.append(f"Straight lines fit poorly, by {rms_error:.3g} N rms: look at the plot.")
    if bulk.stiffness_error > _VAGUE * bulk.stiffness:
        warnings.append("The stiffness is uncertain by more than 10%: press deeper.")
    return GroundFit(bulk, layer, rms_error, loading, used, tuple(warnings))


def _knee(depth: Floats, load: Floats) -> Bend | None:
    """Return where the slope changes, if it clearly does."""
    distinct = np.unique(depth)
    if len(distinct) < 2 * FEWEST_POINTS:
        return None
    low = max(_THINNEST_LAYER * depth[-1], distinct[2])
    high = min((1 - _THINNEST_BULK) * depth[-1], distinct[-FEWEST_POINTS])
    if low >= high:
        return None
    bend = find_bend(depth, load, low, high)
    change = abs(bend.slope_after - bend.slope_before)
    rising = min(bend.slope_before, bend.slope_after) > 0
    return (
        bend if bend.significant and rising and change > _LEAST_CHANGE * bend.slope_after else None
    )


def _is_boundary(bend: Bend, depth: Floats, load: Floats) -> bool:
    """Ground that stiffens smoothly has no layers. One line does until the slope doubles."""
    if not 1 < bend.slope_after / bend.slope_before < 2:
        return True
    off_parabola = np.sum((load - np.polynomial.Polynomial.fit(depth, load, 2)(depth)) ** 2)
    slopes = np.where(depth < bend.x, bend.slope_before, bend.slope_after)
    residuals = load - bend.y - slopes * (depth - bend.x)
    only_noise = np.sum(np.diff(residuals) ** 2) > bend.squares  # Durbin and Watson's test
    return bool(off_parabola > (1 if only_noise else 4) * bend.squares)


def _regime(depth: Floats, load: Floats, top: float, bottom: float) -> Regime:
    within = (depth >= top) & (depth <= bottom)
    x, y = depth[within] - depth[within].mean(), load[within]
    stiffness = x @ y / (x @ x)
    freedom = max(len(x) - 2, 1)
    variance = np.sum((y - y.mean() - stiffness * x) ** 2) / freedom
    error = stdtrit(freedom, 0.975) * np.sqrt(variance / (x @ x))
    intercept = y.mean() - stiffness * depth[within].mean()
    return Regime(top, float(bottom), float(stiffness), float(error), float(intercept))
