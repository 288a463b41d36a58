"""Curves on the surface of controls for one gait. Each gives φ as a function of κ_c."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_analysis.design._crossing import narrow
from hop_analysis.design.designs import Designs
from hop_analysis.design.surface import designs_at
from hop_analysis.sweeps._axes import Floats, cases_of, check_solved, checked_axes
from hop_analysis.sweeps._kernels import basin_kinds
from hop_analysis.sweeps._parallel import run_in_chunks
from hop_model.errors import InputError
from hop_model.gaits.compiled import GLOBAL, NO_STABLE_GAIT
from hop_model.params import Params, as_energy, as_number

_FORCE_RATIOS = tuple(np.geomspace(0.5, 32.0, 97))  # Steps of 4.4%, and one of them is 1.
_EIGENVALUE_TOLERANCE = 1e-5  # A larger miss is a jump. A heavy foot's Λ is good to about 1e-7.


def eigenvalue_curve(
    energy: float,
    eigenvalue: float,
    stiffness_ratios: ArrayLike,
    *,
    mass_ratio: float = 0.0,
    friction: float = 0.0,
    force_ratios: ArrayLike = _FORCE_RATIOS,
) -> Designs:
    """Return, for each κ_c, the least φ and its ε_inj that give a gait this energy and eigenvalue.

    The search looks between neighbours in ``force_ratios``. A heavy foot's Λ jumps wherever the
    order of events changes, and a jump past the wanted value is not an answer.

    Raises:
        InputError: A value is outside the model, or there are too many to hold.
    """
    energy, wanted = as_energy(energy), as_number("eigenvalue", eigenvalue)
    if not math.isfinite(wanted):
        raise InputError(f"eigenvalue is {wanted!r}, but must be finite")
    robot = Params(0.0, 1.0, 1.0, mass_ratio, friction)
    forces, stiffnesses = _plane(robot, force_ratios, stiffness_ratios)

    def miss(force: Floats, stiffness: Floats) -> Floats:
        return designs_at(energy, robot, force, stiffness).eigenvalue - wanted

    misses = miss(forces[:, None], stiffnesses)
    rows, columns = np.nonzero(misses[:-1] * misses[1:] <= 0.0)
    side = np.sign(misses[rows, columns])
    _, roots = narrow(
        lambda force: side * miss(force, stiffnesses[columns]) <= 0.0,
        forces[rows],
        forces[rows + 1],
        halvings=32,
    )
    exact = np.abs(miss(roots, stiffnesses[columns])) < _EIGENVALUE_TOLERANCE
    least = np.full(len(stiffnesses), np.nan)
    np.fmin.at(least, columns[exact], roots[exact])
    return designs_at(energy, robot, least, stiffnesses)


def basin_boundary(
    energy: float,
    stiffness_ratios: ArrayLike,
    *,
    mass_ratio: float = 0.0,
    friction: float = 0.0,
    force_ratios: ArrayLike = _FORCE_RATIOS,
) -> Designs:
    """Return, for each κ_c, the φ at which the gait at this energy stops being globally stable.

    The search climbs ``force_ratios`` to the first step from a global basin to any other.

    Raises:
        InputError: A value is outside the model, or there are too many to hold.
    """
    energy, robot = as_energy(energy), Params(0.0, 1.0, 1.0, mass_ratio, friction)
    forces, stiffnesses = _plane(robot, force_ratios, stiffness_ratios)

    def is_global(force: Floats, stiffness: Floats) -> NDArray[np.bool_]:
        return _is_global(designs_at(energy, robot, force, stiffness), robot)

    inside, outside = np.full((2, len(stiffnesses)), np.nan)
    for force in forces:
        searching = np.flatnonzero(np.isnan(outside))
        held = is_global(np.array(force), stiffnesses[searching])
        inside[searching[held]] = force
        outside[searching[~held & ~np.isnan(inside[searching])]] = force
    inside[np.isnan(outside)] = np.nan
    _, inside = narrow(lambda force: is_global(force, stiffnesses), outside, inside, halvings=20)
    return designs_at(energy, robot, inside, stiffnesses)


def _plane(robot: Params, forces: ArrayLike, stiffnesses: ArrayLike) -> tuple[Floats, Floats]:
    axes = checked_axes(robot, {"force_ratio": forces, "stiffness_ratio": stiffnesses}, 8)
    rising = np.unique(axes["force_ratio"])
    if len(rising) < 2:
        raise InputError("force_ratios must hold at least two values to search between")
    return rising, axes["stiffness_ratio"]


def _is_global(designs: Designs, robot: Params) -> NDArray[np.bool_]:
    stable = designs.stability_margin > 0.0
    names = ("injected", "force_ratio", "stiffness_ratio")
    cases = cases_of(robot, {name: getattr(designs, name)[stable] for name in names})
    kinds = np.full(len(cases), NO_STABLE_GAIT)

    def work(chunk: slice) -> None:
        check_solved(basin_kinds(cases[chunk], kinds[chunk]), cases[chunk])

    run_in_chunks(work, len(cases), None)
    stable[stable] = kinds == GLOBAL
    return stable
