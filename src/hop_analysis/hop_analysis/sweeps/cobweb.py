"""The energy map over a range of energies, with one orbit and the basins. All is dimensionless."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hop_model.energy_map import hop_map
from hop_model.errors import InputError
from hop_model.gaits import Basins, find_basins, iterate
from hop_model.params import MAX_ENERGY, AnyParams, as_count, as_energy

MAX_HOPS = 10_000
MAX_POINTS = 1_000_000


@dataclass(frozen=True, eq=False)
class Cobweb:
    """What `trace_cobweb` found.

    Attributes:
        energies: Evenly spaced touchdown energies from 0.
        next_energies: P of each, as `hop_map` gives it.
        orbit: The touchdown energies from the start. A negative or NaN one is a failure, and last.
        basins: The gaits, and the fate of every energy.
    """

    energies: NDArray[np.float64]
    next_energies: NDArray[np.float64]
    orbit: NDArray[np.float64]
    basins: Basins


def trace_cobweb(
    params: AnyParams,
    *,
    start: float = 0.0,
    hops: int = 10,
    max_energy: float | None = None,
    points: int = 1001,
) -> Cobweb:
    """Sample the map up to ``max_energy``: by default, past the gaits and the first failures.

    Raises:
        InputError: An energy is outside the model, or a count is out of range.
    """
    points = as_count("points", points, 2, MAX_POINTS)
    if max_energy is not None and as_energy(max_energy, "max_energy") < 1e-6:
        raise InputError(f"max_energy is {max_energy!r}, but must be at least 1e-06")
    orbit = iterate(start, params, as_count("hops", hops, 0, MAX_HOPS))
    orbit = orbit[: 1 + np.count_nonzero((orbit >= 0.0) & (orbit <= MAX_ENERGY))]
    basins = find_basins(params)
    energies = np.linspace(0.0, max_energy or _worth_showing(basins, orbit), points)
    return Cobweb(energies, hop_map(energies, params), orbit, basins)


def _worth_showing(basins: Basins, orbit: NDArray[np.float64]) -> float:
    ends = [2.0 * gait.energy for gait in basins.gaits] or [10.0]
    ends += [0.1, 1.2 * orbit[np.isfinite(orbit)].max()]
    for low, high in basins.failing[:1]:
        # The next bands are shown, and failures at all, only if the gaits stay in sight.
        ends += [end for end in (2.0 * low, 3.0 * high) if end < 50.0 * max(ends)]
    return float(min(max(ends), MAX_ENERGY))
