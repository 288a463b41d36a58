"""Check the values that a sweep runs over, before any of them is computed."""

from collections.abc import Mapping
from dataclasses import asdict, fields
from itertools import product
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_model.errors import InputError
from hop_model.gaits.fixed_points import too_extreme
from hop_model.params import AnyParams, from_case, to_case

MAX_VALUES = 100_000_000
"""The most numbers that a result may hold: 800 MB."""

Floats = NDArray[np.float64]
_Array = TypeVar("_Array", bound=NDArray[Any])

_PLACE_IN_CASE = {
    "injected": 0,
    "extension_ratio": 0,
    "force_ratio": 1,
    "stiffness_ratio": 2,
    "mass_ratio": 3,
    "friction": 4,
}


def check_size(points: int, values_each: int) -> None:
    """Refuse a result that would hold more than `MAX_VALUES` numbers."""
    if points * values_each > MAX_VALUES:
        raise InputError(
            f"{points:,} points are too many to hold: use at most {MAX_VALUES // values_each:,}"
        )


def as_reals(name: str, values: ArrayLike) -> NDArray[Any]:
    """Return real numbers as an array, without copying one."""
    if isinstance(values, range):  # It costs nothing to write, and gigabytes to convert.
        check_size((values.stop - values.start) // values.step, 1)
        return np.arange(values.start, values.stop, values.step, dtype=np.float64)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} has rows of different lengths") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} must be real numbers, not {values!r:.60}")
    return array


def checked_axes(
    params: AnyParams, axes: Mapping[str, ArrayLike], values_each: int
) -> dict[str, Floats]:
    """Return a read-only copy of each axis, if every point of their grid is inside the model."""
    if not isinstance(params, AnyParams):
        raise InputError(f"params must be a Params or a FixedSpring, not {params!r:.60}")
    known = [field.name for field in fields(params)]
    arrays, points = {}, 1
    for name, values in axes.items():
        if name not in known:
            raise InputError(
                f"{type(params).__name__} has no parameter {name!r}: choose from {', '.join(known)}"
            )
        array = arrays[name] = np.atleast_1d(as_reals(name, values))
        if array.ndim != 1 or array.size == 0:
            raise InputError(f"{name} has shape {array.shape}, but must be one row of values")
        points *= array.size
    check_size(points, values_each)
    checked = {name: frozen(array.astype(np.float64)) for name, array in arrays.items()}
    # Each limit of the model is monotonic, apart from the gap between no foot and the lightest.
    for corner in product(*map(_extremes, checked.values())):
        changed(params, dict(zip(checked, corner, strict=True)))
    return checked


def changed(params: AnyParams, values: Mapping[str, float]) -> AnyParams:
    """Return the parameters with these replaced, and checked."""
    return type(params)(**{**asdict(params), **values})


def cases_of(params: AnyParams, columns: Mapping[str, Floats]) -> Floats:
    """Return a row of `to_case` for each element of these equally long columns."""
    cases = np.tile(to_case(params), (max(map(len, columns.values())), 1))
    for name, values in columns.items():
        cases[:, _PLACE_IN_CASE[name]] = values
    return cases


def check_solved(stalled: int, cases: Floats) -> None:
    """Name the case at which a compiled loop stalled, if it did."""
    if stalled >= 0:
        raise too_extreme(from_case(*cases[stalled]))


def frozen(array: _Array) -> _Array:
    """Make an array read-only, and return it."""
    array.flags.writeable = False
    return array


def _extremes(values: Floats) -> list[float]:
    high = float(values.max())
    return [float(values.min()), high, float(values.min(where=values > 0.0, initial=high))]
