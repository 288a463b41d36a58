"""The controls that make a wanted gait, and the best of them."""

from collections.abc import Mapping
from dataclasses import fields

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_analysis.design._kernel import MAX_STIFFNESS, least_controls
from hop_analysis.design.designs import Designs, SpringDesigns
from hop_analysis.sweeps._axes import Floats, cases_of, check_solved, checked_axes, frozen
from hop_analysis.sweeps._parallel import Progress, run_in_chunks
from hop_model.params import AnyParams, FixedSpring, Params, as_energy


def gait_surface(
    energy: float,
    force_ratios: ArrayLike,
    stiffness_ratios: ArrayLike,
    *,
    mass_ratio: float = 0.0,
    friction: float = 0.0,
    progress: Progress | None = None,
) -> Designs:
    """Return the least ε_inj with a gait at this energy: a row for each φ, a column for each κ_c.

    Raises:
        InputError: A value is outside the model, or the grid is too large to hold.
    """
    robot = Params(0.0, 1.0, 1.0, mass_ratio, friction)
    axes = {"force_ratio": force_ratios, "stiffness_ratio": stiffness_ratios}
    forces, stiffnesses = checked_axes(robot, axes, values_each=6).values()
    return designs_at(as_energy(energy), robot, forces[:, None], stiffnesses, progress)


def efficiency_against_margin(
    energy: float,
    force_ratios: ArrayLike,
    stiffness_ratios: ArrayLike,
    *,
    mass_ratio: float = 0.0,
    friction: float = 0.0,
    progress: Progress | None = None,
) -> Designs:
    """Return the stable points of `gait_surface` that none beats in both efficiency and margin.

    They run from the most efficient to the most stable. The arrays are empty if none is stable.
    """
    surface = gait_surface(
        energy,
        force_ratios,
        stiffness_ratios,
        mass_ratio=mass_ratio,
        friction=friction,
        progress=progress,
    )
    efficiency, margin = surface.efficiency.ravel(), surface.stability_margin.ravel()
    stable = np.flatnonzero(margin > 0.0)
    order = stable[np.lexsort((-margin[stable], -efficiency[stable]))]
    front = order[np.diff(np.maximum.accumulate(margin[order]), prepend=0.0) > 0.0]
    arrays = (getattr(surface, field.name) for field in fields(surface)[1:])
    return Designs(surface.energy, *(frozen(array.flat[front]) for array in arrays))


def gait_springs(
    energy: float,
    stiffness_ratios: ArrayLike,
    *,
    mass_ratio: float = 0.0,
    friction: float = 0.0,
    progress: Progress | None = None,
) -> SpringDesigns:
    """Return, for each κ_c, the least κ_e with which a `FixedSpring` has a gait at this energy.

    With a massless foot such a stiffness makes every energy repeat, so Λ = 1.

    Raises:
        InputError: A value is outside the model, or there are too many to hold.
    """
    energy, robot = as_energy(energy), FixedSpring(MAX_STIFFNESS, 1.0, mass_ratio, friction)
    axes = checked_axes(robot, {"stiffness_ratio": stiffness_ratios}, values_each=7)
    (extension, injected, eigenvalue, efficiency, margin), counts = _solve(
        energy, robot, axes, progress
    )
    return SpringDesigns(
        energy, axes["stiffness_ratio"], extension, injected, eigenvalue, efficiency, margin, counts
    )


def designs_at(
    energy: float,
    robot: Params,
    forces: Floats,
    stiffnesses: Floats,
    progress: Progress | None = None,
) -> Designs:
    """Solve at checked values of φ and κ_c, which broadcast. A φ of NaN has no solution."""
    shape = np.broadcast_shapes(forces.shape, stiffnesses.shape)
    forces, stiffnesses = np.broadcast_to(forces, shape), np.broadcast_to(stiffnesses, shape)
    columns = {"force_ratio": forces, "stiffness_ratio": stiffnesses}
    (_, injected, eigenvalue, efficiency, margin), counts = _solve(energy, robot, columns, progress)
    return Designs(energy, forces, stiffnesses, injected, eigenvalue, efficiency, margin, counts)


def _solve(
    energy: float, robot: AnyParams, columns: Mapping[str, Floats], progress: Progress | None
) -> tuple[Floats, NDArray[np.int64]]:
    """Return `least_controls` as five arrays in the columns' shape, and the counts."""
    shape, total = columns["stiffness_ratio"].shape, columns["stiffness_ratio"].size
    table, counts = np.empty((total, 5)), np.empty(total, np.int64)

    def work(chunk: slice) -> None:
        cases = cases_of(robot, {name: column.flat[chunk] for name, column in columns.items()})
        check_solved(least_controls(energy, cases, table[chunk], counts[chunk]), cases)

    run_in_chunks(work, total, progress)
    return frozen(table).T.reshape(5, *shape), frozen(counts).reshape(shape)
