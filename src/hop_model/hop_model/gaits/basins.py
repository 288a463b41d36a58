"""Which touchdown energies lead to which gait, and which to a failed hop."""

import heapq
import math
from dataclasses import dataclass

from hop_model.gaits import compiled
from hop_model.gaits.fixed_points import Gait, find_gaits
from hop_model.gaits.table import Interval, MapTable
from hop_model.params import MAX_ENERGY, AnyParams, as_energy, to_case

_MAX_PREIMAGES = 2000  # Of one set. Near chaos there are infinitely many.
_RESOLUTION = 1e-11  # Narrower bands and gaps, as a share of their energy, are rounding.


@dataclass(frozen=True)
class Basin:
    """The energies that lead to one stable gait.

    Attributes:
        gait: The gait.
        immediate: The band that holds the gait itself.
        bands: All the bands, lowest first.
    """

    gait: Gait
    immediate: Interval
    bands: tuple[Interval, ...]


@dataclass(frozen=True)
class Basins:
    """The fate of every touchdown energy from 0 to ``max_energy``.

    An energy in no band and not doomed ends on a longer orbit or in chaos, or grows without end.

    Attributes:
        gaits: Every fixed point, stable or not.
        failing: Where the very next hop fails: P is negative or NaN.
        doomed: Where some later hop fails, ``failing`` included.
        basins: One for each stable gait, lowest first.
        globally_stable: Whether every energy up to 1e12 leads to one and the same gait.
        max_energy: Where the intervals are cut off.
        complete: False if the bands are too many to list. The narrowest and highest are then
            missing from ``doomed`` and ``basins``, but those listed are right.
    """

    gaits: tuple[Gait, ...]
    failing: tuple[Interval, ...]
    doomed: tuple[Interval, ...]
    basins: tuple[Basin, ...]
    globally_stable: bool
    max_energy: float
    complete: bool


def find_basins(params: AnyParams, *, max_energy: float = MAX_ENERGY) -> Basins:
    """Return the failing intervals, all that leads into them, and each stable gait's basin.

    Intervals are cut off at ``max_energy``, or at the highest gait if that is higher.

    Raises:
        InputError: ``max_energy`` is not from 0 to 1e12, or the ratios are too extreme.
    """
    gaits, table = find_gaits(params), MapTable(params)
    limit = max([as_energy(max_energy, "max_energy"), *(gait.energy for gait in gaits)])
    # An orbit from below the limit may climb above it, but not above this.
    ceiling = limit
    while (peak := table.values[: table.energies.searchsorted(ceiling) + 1].max()) > ceiling:
        ceiling = peak

    failing = table.preimage(-math.inf, 0.0)
    doomed, complete = _with_preimages(failing, table, ceiling)
    basins, globally_stable = [], False
    for gait in (gait for gait in gaits if gait.stable):
        low, high = table.trap(gait.energy, [other.energy for other in gaits if other != gait])
        entries = [
            part
            for start, end in table.preimage(low, high)
            for part in ((start, min(end, low)), (max(start, high), end))
            if part[0] < part[1]
        ]
        found, all_found = _with_preimages(entries, table, ceiling)
        bands = _merged([(low, high), *found], limit)
        immediate = next(band for band in bands if band[0] <= gait.energy <= band[1])
        basins.append(Basin(gait, immediate, bands))
        complete &= all_found
        if len(gaits) == 1 and not failing:
            traps_all = (low, high) == (0.0, MAX_ENERGY)  # Which saves a second survey.
            globally_stable = traps_all or compiled.basin_kind(to_case(params)) == compiled.GLOBAL
    return Basins(
        gaits,
        _merged(failing, limit),
        _merged(doomed, limit),
        tuple(basins),
        globally_stable,
        limit,
        complete,
    )


def _with_preimages(
    seeds: list[Interval], table: MapTable, ceiling: float
) -> tuple[list[Interval], bool]:
    """Return the seeds and what leads into them, wide and low first, and whether that is all."""
    found: list[Interval] = []
    waiting: list[tuple[float, float, float]] = []
    for _ in range(_MAX_PREIMAGES):
        for low, high in seeds:
            found.append((low, high))
            if low <= ceiling and high - low > _RESOLUTION * high:
                weight = 1.0 / math.sqrt(1.0 + low) - 1.0 / math.sqrt(1.0 + high)
                heapq.heappush(waiting, (-weight, low, high))
        if not waiting:
            return found, True
        seeds = table.preimage(*heapq.heappop(waiting)[1:])
    return found, False


def _merged(intervals: list[Interval], limit: float) -> tuple[Interval, ...]:
    merged: list[Interval] = []
    for low, high in sorted(intervals):
        if merged and low - merged[-1][1] <= _RESOLUTION * low:
            merged[-1] = merged[-1][0], max(merged[-1][1], high)
        else:
            merged.append((low, high))
    return tuple((low, min(high, limit)) for low, high in merged if low <= limit)
