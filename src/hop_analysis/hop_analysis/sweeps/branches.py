"""A bifurcation diagram: where hopping settles, and every short orbit, along one parameter."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_analysis.sweeps._axes import Floats, changed, check_size, checked_axes, frozen
from hop_analysis.sweeps._parallel import Progress, run_in_chunks
from hop_model.gaits import Attractor, Fate, Orbit, attractor, find_orbits
from hop_model.gaits.orbits import MAX_PERIOD
from hop_model.params import MAX_ENERGY, AnyParams, as_count, as_energy

_MAX_SAMPLES = 1024  # As many as `attractor` keeps.
_NUDGE = 1e-4  # Exactly on an unstable orbit, hopping could stay there.


@dataclass(frozen=True, eq=False)
class OrbitPoints:
    """Periodic orbits as points of the diagram: one element for each touchdown of each orbit.

    Attributes:
        value: The swept parameter.
        energy: The touchdown energy. Each orbit's come in the order of hopping, lowest first.
        period: The orbit's period, 1 for a gait.
        multiplier: What one period does to a small error.
    """

    value: NDArray[np.float64]
    energy: NDArray[np.float64]
    period: NDArray[np.int64]
    multiplier: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Bifurcation:
    """The attractor at each value of one parameter, and the orbits. The arrays are read-only.

    Attributes:
        params: The parameters that stay fixed.
        name: The one that varies.
        values: Its values.
        energies: A row for each value: one period of the attractor, or some touchdowns of one
            that does not repeat. NaN fills the rest of the row.
        fates: Whether hopping repeats, is chaotic, fails, escapes or has not settled.
        period: The attractor's period, or 0 if it has none.
        lyapunov: Its Lyapunov exponent, or NaN if hopping fails or escapes.
        stable: The stable orbits, whether or not hopping reached them.
        unstable: The others.
    """

    params: AnyParams
    name: str
    values: NDArray[np.float64]
    energies: NDArray[np.float64]
    fates: tuple[Fate, ...]
    period: NDArray[np.int64]
    lyapunov: NDArray[np.float64]
    stable: OrbitPoints
    unstable: OrbitPoints

    @property
    def chaotic(self) -> NDArray[np.bool_]:
        """Where the attractor is chaotic."""
        return np.array([fate is Fate.CHAOTIC for fate in self.fates])


def bifurcation(
    params: AnyParams,
    name: str,
    values: ArrayLike,
    *,
    progress: Progress | None = None,
    start: float | None = None,
    max_period: int = 4,
    samples: int = 128,
) -> Bifurcation:
    """Hop until the motion settles at each value of one parameter, and find the periodic orbits.

    Args:
        params: The other parameters.
        name: The parameter to vary.
        values: Its values.
        progress: Told how many values are done.
        start: The first touchdown energy. By default hopping starts from rest, and if that fails
            or escapes, beside each orbit in turn.
        max_period: The longest orbits in ``stable`` and ``unstable``, at most 16.
        samples: The most energies kept of one attractor, at most 1,024.

    Raises:
        InputError: An argument is out of range, the result would be too large to hold, or a
            value's ratios are too extreme for the solver.
    """
    max_period = as_count("max_period", max_period, 1, MAX_PERIOD)
    samples = as_count("samples", samples, 1, _MAX_SAMPLES)
    start = None if start is None else as_energy(start, "start")
    axis = checked_axes(params, {name: values}, samples + 4 + 8 * max_period)[name]
    energies, exponents = np.full((len(axis), samples), np.nan), np.empty(len(axis))
    periods, fates = np.empty(len(axis), np.int64), [Fate.FAILS] * len(axis)
    rows: dict[int, Floats] = {}
    held = 0

    def work(chunk: slice) -> None:
        nonlocal held
        points = []
        for i in range(chunk.start, chunk.stop):
            here = changed(params, {name: axis[i]})
            orbits = find_orbits(here, max_period)
            end = _settle(here, orbits) if start is None else attractor(start, here)
            kept = end.energies[:samples]
            energies[i, : len(kept)] = kept
            fates[i], periods[i], exponents[i] = end.fate, end.period or 0, end.lyapunov
            points += [(axis[i], e, o.period, o.multiplier) for o in orbits for e in o.energies]
        rows[chunk.start] = np.array(points).reshape(-1, 4)
        held += len(points)
        check_size(held, 4)  # Chaos has more orbits than could be foreseen.

    run_in_chunks(work, len(axis), progress)
    table = np.concatenate([rows.pop(first) for first in sorted(rows)])
    is_stable = np.abs(table[:, 3]) < 1.0
    return Bifurcation(
        params,
        name,
        axis,
        frozen(energies),
        tuple(fates),
        frozen(periods),
        frozen(exponents),
        _as_points(table[is_stable]),
        _as_points(table[~is_stable]),
    )


def _settle(params: AnyParams, orbits: tuple[Orbit, ...]) -> Attractor:
    from_rest = attractor(0.0, params)
    if from_rest.energies:
        return from_rest
    for orbit in sorted(orbits, key=lambda orbit: not orbit.stable):
        nudge = 0.0 if orbit.stable else _NUDGE * (orbit.energies[0] + _NUDGE)
        end = attractor(min(orbit.energies[0] + nudge, MAX_ENERGY), params)
        if end.energies:
            return end
    return from_rest


def _as_points(table: Floats) -> OrbitPoints:
    value, energy, period, multiplier = frozen(table).T
    return OrbitPoints(value, energy, frozen(period.astype(np.int64)), multiplier)
