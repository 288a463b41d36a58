"""Periodic orbits, stable and unstable: the roots of Pⁿ(ε) = ε."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hop_model.errors import InputError
from hop_model.gaits import compiled
from hop_model.gaits.compiled.brackets import crossing, excess, returns, turning_point
from hop_model.gaits.compiled.steps import orbits_from
from hop_model.gaits.fixed_points import find_gaits
from hop_model.gaits.iteration import iterate
from hop_model.gaits.table import MapTable
from hop_model.params import AnyParams, Case, as_count, to_case

MAX_PERIOD = 16
"""The longest period that `find_orbits` accepts."""

_MAX_SAMPLES = 200_000
_SPACING = 1.0 / 64.0  # Between neighbouring orbits, in log speed.
_OFFSETS = np.outer([-1.0, 1.0], 0.5 ** np.arange(5, 19)).ravel()


@dataclass(frozen=True)
class Orbit:
    """Touchdown energies that repeat.

    Attributes:
        energies: One period in the order of hopping, lowest first.
        multiplier: The product of dP/dε over them: what one period does to a small error.
    """

    energies: tuple[float, ...]
    multiplier: float

    @property
    def period(self) -> int:
        """The least number of hops after which it repeats."""
        return len(self.energies)

    @property
    def stable(self) -> bool:
        """Whether small errors die out."""
        return abs(self.multiplier) < 1.0


def find_orbits(params: AnyParams, max_period: int) -> tuple[Orbit, ...]:
    """Return each orbit of up to this period once, by period and then by energy. Gaits come first.

    Raises:
        InputError: ``max_period`` is not from 1 to 16, or there are too many orbits to find.
    """
    max_period = as_count("max_period", max_period, 1, MAX_PERIOD)
    orbits = [Orbit((gait.energy,), gait.eigenvalue) for gait in find_gaits(params)]
    if max_period == 1:
        return tuple(orbits)
    # An orbit is sought by its lowest energy, from which the next hop must gain.
    table, case = MapTable(params), to_case(params)
    gaining = np.flatnonzero(table.values >= table.energies)
    if not gaining.size:
        return tuple(orbits)
    samples = _sample(table.energies[: gaining[-1] + 2], case, max_period)
    for period in range(2, max_period + 1):
        # An orbit that has just doubled its period lies very close to its parent.
        parents = [orbit.energies[0] for orbit in orbits if 2 * orbit.period == period]
        samples = _with(samples, np.outer(parents, 1.0 + _OFFSETS).ravel(), case)
        previous = -1.0
        for energy in sorted(_crossings(samples[:, : period + 1], case)):
            first, *others = iterate(energy, params, period - 1).tolist()
            is_lowest = all(other > first + 1e-7 * (1.0 + first) for other in others)
            if is_lowest and energy > previous * (1.0 + 1e-9) and returns(energy, case, period):
                slopes = (compiled.slope(each, case) for each in (first, *others))
                orbits.append(Orbit((first, *others), math.prod(slopes)))
                previous = energy
    return tuple(orbits)


def _with(
    samples: NDArray[np.float64], starts: NDArray[np.float64], case: Case
) -> NDArray[np.float64]:
    """Add the orbits from these energies. A row is one orbit, and the rows are in order."""
    rows = np.empty((len(starts), samples.shape[1]))
    rows[:, 0] = starts
    for start in range(0, len(rows), 512):  # Ctrl-C is heard between calls.
        orbits_from(rows[start : start + 512], case)
    samples = np.concatenate([samples, rows])
    return samples[np.argsort(samples[:, 0], kind="stable")]


def _sample(knots: NDArray[np.float64], case: Case, hops: int) -> NDArray[np.float64]:
    """Return orbits so dense that neighbours stay close, and no fold of Pⁿ hides between them."""
    samples, starts = np.empty((0, hops + 1)), knots
    while len(starts):
        if len(samples) + len(starts) > _MAX_SAMPLES:
            raise InputError(
                f"finding the orbits up to period {hops} takes more than {_MAX_SAMPLES:,} "
                "samples of this map: ask for a lower max_period"
            )
        samples = _with(samples, starts, case)
        place = np.log(0.5 + np.sqrt(np.clip(np.nan_to_num(samples, nan=0.0), 0.0, 1e13)))
        failed = ~(samples >= 0.0)
        apart = (np.abs(np.diff(place, axis=0)) > _SPACING) | (failed[1:] != failed[:-1])
        # Neighbours that together fall below their start hold no orbit's lowest energy.
        fallen = np.maximum(place[1:], place[:-1]) + _SPACING < place[:-1, :1]
        apart &= ~np.logical_or.accumulate(fallen, axis=1)
        low, high = samples[:-1, 0], samples[1:, 0]
        starts = 0.5 * (low + high)[apart.any(axis=1) & (high - low > 1e-11 * (high + 1e-3))]
    return samples


def _crossings(samples: NDArray[np.float64], case: Case) -> Iterator[float]:
    """Yield the energies at which the last column crosses the first, by a root or a jump."""
    hops, energies = samples.shape[1] - 1, samples[:, 0]
    gap = np.where(np.isfinite(samples[:, -1]), samples[:, -1] - energies, np.nan)
    for i in np.flatnonzero(gap[:-1] * gap[1:] <= 0.0):
        yield crossing(energies[i], energies[i + 1], case, hops, 1.0, 0.0)
    # A pair of roots can lie between two samples, where the gap turns back just short of zero.
    sign = np.sign(gap[1:-1])
    size, before, after = sign * gap[1:-1], sign * gap[:-2], sign * gap[2:]
    turns = (size < np.minimum(before, after)) & (size < 4.0 * (before + after - 2.0 * size))
    for i in np.flatnonzero(turns):
        low, middle, high = energies[i : i + 3]
        turn = turning_point(low, middle, high, case, hops, 1.0, -sign[i])
        if sign[i] * excess(turn, case, hops, 1.0) < 0.0:
            yield crossing(low, turn, case, hops, 1.0, 0.0)
            yield crossing(turn, high, case, hops, 1.0, 0.0)
