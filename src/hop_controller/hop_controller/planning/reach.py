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


def nearest(
    wanted: float,
    survey_at: Callable[[float, NDArray[np.float64]], Survey],
    pairs: NDArray[np.float64],
    before: float | None = None,
) -> Reach:
    """Return ``wanted``, or the nearest safe height to 2%; if none is safe, a survey that says so.

    From a safe height towards ``wanted``, only the pairs that are safe so far are followed. The
    answer from ``before`` is tried first, which spares the search and keeps the height still.
    """
    first = survey_at(wanted, pairs)
    if first.safe:
        return Reach(wanted, first, Limit.NONE)
    if before and before != wanted and (found := survey_at(before, pairs)).safe:
        nearer = before * _CLOSE if wanted > before else before / _CLOSE
        if not (refused := survey_at(nearer, found.safe.pairs)).safe:
            return Reach(before, found, _commonest(refused))
    tried = [wanted]
    for safe in sorted(_RUNGS, key=lambda rung: abs(rung - wanted)):
        if (found := survey_at(safe, pairs)).safe:
            break
        tried.append(safe)
    else:
        return Reach(wanted, first, _commonest(first))
    unsafe = min(tried, key=lambda height: abs(height - safe))
    while max(safe / unsafe, unsafe / safe) > _CLOSE:
        between = sqrt(safe * unsafe)
        if (middle := survey_at(between, found.safe.pairs)).safe:
            safe, found = between, middle
        else:
            unsafe = between
    return Reach(safe, found, _commonest(survey_at(unsafe, found.safe.pairs)))


def _commonest(refused: Survey) -> Limit:
    return Limit(int(np.bincount(refused.limit).argmax()))
