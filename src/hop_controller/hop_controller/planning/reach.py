"""Finds the height nearest to a wanted one at which some controls are safe."""

from collections.abc import Callable
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hop_controller.planning.limits import Limit
from hop_controller.planning.survey import Survey
from hop_model.rig import HIGHEST_DROP, LOWEST_DROP

_RUNGS: list[float] = np.geomspace(LOWEST_DROP, HIGHEST_DROP, 14).tolist()  # m, 1.5 times apart
_CLOSE = 1.02


class Reach(NamedTuple):
    """A height in m, its survey, and the limit that kept it from being the one wanted."""

    height: float
    survey: Survey
    limit: Limit


def nearest(wanted: float, survey_at: Callable[[float], Survey], before: float) -> Reach:
    """Return ``wanted``, or the nearest safe height to 2%; if none is safe, a survey that says so.

    The answer from ``before`` is tried first, which spares the search and keeps the height still.
    """
    first = survey_at(wanted)
    if first.safe:
        return Reach(wanted, first, Limit.NONE)
    if before != wanted and (found := survey_at(before)).safe:
        nearer = survey_at(before * _CLOSE if wanted > before else before / _CLOSE)
        if not nearer.safe:
            return Reach(before, found, _binding(found, nearer))
    tried = {wanted: first}
    for safe in sorted(_RUNGS, key=lambda rung: abs(rung - wanted)):
        if (found := survey_at(safe)).safe:
            break
        tried[safe] = found
    else:
        return Reach(wanted, first, _commonest(first.limit))
    unsafe = min(tried, key=lambda height: abs(height - safe))
    refused = tried[unsafe]
    while max(safe / unsafe, unsafe / safe) > _CLOSE:
        between = sqrt(safe * unsafe)
        if (middle := survey_at(between)).safe:
            safe, found = between, middle
        else:
            unsafe, refused = between, middle
    return Reach(safe, found, _binding(found, refused))


def _binding(found: Survey, refused: Survey) -> Limit:
    return _commonest(refused.limit[found.limit == Limit.NONE])


def _commonest(limits: NDArray[np.int64]) -> Limit:
    return Limit(int(np.bincount(limits).argmax()))
