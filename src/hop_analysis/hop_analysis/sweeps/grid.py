"""The gait at every point of a line or a grid of parameters."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_analysis.sweeps._axes import cases_of, check_solved, checked_axes, frozen
from hop_analysis.sweeps._kernels import basin_kinds, principal_gaits
from hop_analysis.sweeps._parallel import Progress, run_in_chunks
from hop_model.errors import InputError
from hop_model.gaits.compiled import GLOBAL
from hop_model.params import AnyParams


@dataclass(frozen=True, eq=False)
class Sweep:
    """The principal gait at each point: the highest stable one, or else the highest.

    The arrays are read-only, and have one dimension for each axis, in the order of ``axes``.

    Attributes:
        params: The parameters that no axis replaces.
        axes: Each swept parameter's name and values.
        energy: ε*. This and the next three are NaN where there is no gait.
        eigenvalue: Λ.
        efficiency: η.
        stability_margin: α, which is 0 for an unstable gait.
        gait_count: The number of gaits, stable or not.
        globally_stable: Whether every energy leads to the gait; None unless it was asked for.
    """

    params: AnyParams
    axes: Mapping[str, NDArray[np.float64]]
    energy: NDArray[np.float64]
    eigenvalue: NDArray[np.float64]
    efficiency: NDArray[np.float64]
    stability_margin: NDArray[np.float64]
    gait_count: NDArray[np.int64]
    globally_stable: NDArray[np.bool_] | None


def sweep(
    params: AnyParams, *, progress: Progress | None = None, basins: bool = False, **axes: ArrayLike
) -> Sweep:
    """Find the gaits with one or two parameters replaced, as in ``injected=[10, 15, 20]``.

    ``basins`` also finds where the gait is globally stable, which takes longer.

    Raises:
        InputError: An axis is unknown or leaves the model, there are over 20 million points, or a
            point's ratios are too extreme for the solver.
    """
    if not 1 <= len(axes) <= 2:
        raise InputError(f"a sweep takes one or two parameters, not {len(axes)}")
    checked = checked_axes(params, axes, values_each=5)
    shape = tuple(map(len, checked.values()))
    total = math.prod(shape)
    table, counts = np.empty((total, 4)), np.empty(total, np.int64)
    is_global = np.empty(total if basins else 0, np.bool_)

    def work(chunk: slice) -> None:
        places = np.unravel_index(np.arange(chunk.start, chunk.stop), shape)
        columns = {name: checked[name][at] for name, at in zip(checked, places, strict=True)}
        cases = cases_of(params, columns)
        check_solved(principal_gaits(cases, table[chunk], counts[chunk]), cases)
        if basins:
            kinds = np.empty(len(cases), np.int64)
            check_solved(basin_kinds(cases, kinds), cases)
            is_global[chunk] = kinds == GLOBAL

    run_in_chunks(work, total, progress)
    energy, eigenvalue, efficiency, margin = frozen(table).T.reshape(4, *shape)
    return Sweep(
        params,
        checked,
        energy,
        eigenvalue,
        efficiency,
        margin,
        frozen(counts).reshape(shape),
        frozen(is_global).reshape(shape) if basins else None,
    )
