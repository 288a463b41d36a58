"""The energy map: from one touchdown energy to the next. Everything is dimensionless."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_model._solver.kernel import hop_kernel, map_columns, unfinished
from hop_model.errors import InputError
from hop_model.params import MAX_ENERGY, AnyParams, Params, from_case, to_case

_NAMES = ("energy", "injected", "force_ratio", "stiffness_ratio", "mass_ratio", "friction")
_CHUNK = 4096  # Hops per compiled call; Ctrl-C is heard between calls.


@overload
def hop_map(energy: float, params: AnyParams) -> float: ...
@overload
def hop_map(energy: ArrayLike, params: AnyParams) -> NDArray[np.float64]: ...
def hop_map(energy: ArrayLike, params: AnyParams) -> float | NDArray[np.float64]:
    """Return the next touchdown energy P(ε): a float for a number, else an array of that shape.

    The result is NaN where the hop fails (`solve_hop` says why), and negative where the robot
    leaves the ground but not its crater. Neither leads to another touchdown, so a NaN or negative
    ``energy`` gives NaN, and the map can be iterated without checks.

    With ``mass_ratio=0`` this is the closed form, which takes liftoff for granted.

    Raises:
        InputError: An energy is not a real number, or is above 1e12.
    """
    values = to_case(params)
    if isinstance(energy, float) and not energy > MAX_ENERGY:
        next_energy, finished = hop_kernel(energy, *values)
        if not finished:
            raise unfinished(energy, params)
        return next_energy
    result = _map([as_array("energy", energy), *map(np.asarray, values)])
    return result if result.ndim or isinstance(energy, np.ndarray) else float(result)


def hop_map_each(
    energy: ArrayLike,
    injected: ArrayLike,
    force_ratio: ArrayLike,
    stiffness_ratio: ArrayLike,
    *,
    mass_ratio: ArrayLike = 0.0,
    friction: ArrayLike = 0.0,
) -> NDArray[np.float64]:
    """Return `hop_map` with the energy and all five parameters broadcast against each other.

    Raises:
        InputError: The shapes do not broadcast, or `Params` or `hop_map` would refuse a value.
    """
    arguments = (energy, injected, force_ratio, stiffness_ratio, mass_ratio, friction)
    arrays = [as_array(name, value) for name, value in zip(_NAMES, arguments, strict=True)]
    try:
        size = np.broadcast(*arrays).size
    except ValueError:
        shapes = ", ".join(f"{name} {a.shape}" for name, a in zip(_NAMES, arrays, strict=True))
        raise InputError(f"the shapes do not broadcast: {shapes}") from None
    if size:
        _check_extremes(arrays[1:])
    return _map(arrays)


def as_array(name: str, value: ArrayLike) -> NDArray[np.float64]:
    """Return real numbers as an array of floats, and refuse anything else by name."""
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(f"{name} has rows of different lengths") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} must be a real number or an array of them, not {value!r:.60}")
    return array.astype(np.float64, copy=False)


def _check_extremes(parameters: list[NDArray[np.float64]]) -> None:
    """Let `Params` judge the few combinations that are valid only if all are."""
    injected, force_ratio, stiffness_ratio, mass_ratio, friction = parameters
    lowest = (injected.min(), force_ratio.min(), stiffness_ratio.min())
    Params(*(array.max() for array in parameters))
    Params(*lowest, mass_ratio.min(), min(friction.min(), 0.0))
    massless = mass_ratio == 0.0
    if massless.any():
        Params(*lowest, mass_ratio.min(where=~massless, initial=1.0))
        Params(*lowest, 0.0, np.where(massless, friction, 0.0).max())


def _map(arrays: list[NDArray[np.float64]]) -> NDArray[np.float64]:
    too_large = arrays[0][arrays[0] > MAX_ENERGY]
    if too_large.size:
        raise InputError(f"energy is {float(too_large[0])!r}, but must be at most {MAX_ENERGY:g}")
    shape = np.broadcast(*arrays).shape
    result = np.empty(shape)
    flat = result.reshape(-1)
    rows = [np.broadcast_to(array, shape).reshape(-1) if array.ndim else array for array in arrays]
    for start in range(0, flat.size, _CHUNK):
        chunk = slice(start, start + _CHUNK)
        cases = np.empty((len(rows), len(flat[chunk])))
        for case_row, row in zip(cases, rows, strict=True):
            case_row[:] = row[chunk] if row.ndim else row
        stalled = map_columns(cases, flat[chunk])
        if stalled >= 0:
            raise unfinished(cases[0, stalled], from_case(*cases[1:, stalled]))
    return result
