"""The map as monotonic pieces, which makes it possible to run it backwards."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from hop_model.gaits.compiled import STALLED, step
from hop_model.gaits.compiled.brackets import crossing
from hop_model.gaits.compiled.stability import trap
from hop_model.gaits.compiled.survey import MAX_KNOTS, survey
from hop_model.gaits.fixed_points import too_extreme
from hop_model.params import MAX_ENERGY, AnyParams, to_case

Interval = tuple[float, float]
"""The lowest and the highest of a range of touchdown energies."""


class MapTable:
    """The map at knots from 0 to `MAX_ENERGY`, between which it is monotonic. NaN counts as −∞."""

    def __init__(self, params: AnyParams) -> None:
        self._case, table = to_case(params), np.empty((3, MAX_KNOTS))
        knots = survey(self._case, 0.0, table)
        if knots == STALLED:
            raise too_extreme(params)
        self.energies, self.values = table[:2, :knots]

    def trap(self, gait: float, others: Sequence[float]) -> Interval:
        """Return an interval whose orbits stay in it and go to this stable gait.

        The other fixed points get a knot on either side, as they may be nearer than any there is.
        """
        extra = np.outer(others, [1.0 - 1e-8, 1.0 + 1e-8]).ravel()
        values = np.nan_to_num([step(energy, self._case) for energy in extra], nan=-np.inf)
        places = self.energies.searchsorted(extra)
        table = np.insert([self.energies, self.values], places, [extra, values], axis=1)
        return trap(gait, self._case, np.ascontiguousarray(table), table.shape[1])

    def preimage(self, low: float, high: float) -> list[Interval]:
        """Return the intervals on which low ≤ P < high."""
        edges = sorted([*self._edges(low), *self._edges(high)])
        return [(start, end) for start, end in list(pairwise(edges))[::2] if start < end]

    def _edges(self, level: float) -> list[float]:
        """Return the ends of the intervals on which P < level."""
        under = self.values < level
        edges = [
            crossing(self.energies[i], self.energies[i + 1], self._case, 1, 0.0, level)
            for i in np.flatnonzero(under[1:] != under[:-1])
        ]
        return [0.0] * int(under[0]) + edges + [MAX_ENERGY] * int(under[-1])
