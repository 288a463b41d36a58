"""Finds the height nearest to a wanted one at which some controls are safe."""

from collections.abc import Callable
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hop_controller.planning.limits import Limit
from hop_controller.planning.survey import Survey
from hop_model.rig import HIGHEST_DROP, LOWEST_DROP

_SurveyAt = Callable[[float, NDArray[np.float64]], Survey]

_RUNGS: list[float] = np.geomspace(LOWEST_DROP, HIGHEST_DROP, 14).tolist()  # m, 1.5 times apart
_CLOSE = 1.02
_ASIDE = 1.2
_CEILINGS = {Limit.FORCE, Limit.STROKE, Limit.DEPTH, Limit.HEAT}


class Reach(NamedTuple):
    """A height in m, its survey, and the limit that kept it from being the one wanted."""

    height: float
    survey: Survey
    limit: Limit


def nearest(
    wanted: float,
    survey_at: _SurveyAt,
    pairs: NDArray[np.float64],
    before: float | None = None,
) -> Reach:
    """Return ``wanted``, or the nearest safe height to 2%; if none is safe, a survey that says so.

    The answer from ``before`` is tried first, which spares the search and keeps the height still.
    """
    first = survey_at(wanted, pairs)
    if first.safe:
        return Reach(wanted, first, Limit.NONE)
    if before and before != wanted and (found := survey_at(before, pairs)).safe:
        nearer = before * _CLOSE if wanted > before else before / _CLOSE
        if not (refused := survey_at(nearer, found.safe.pairs)).safe:
            return Reach(before, found, _commonest(refused))
    tried = [wanted]
    for safe in _ladder(wanted, _commonest(first)):
        if (found := survey_at(safe, pairs)).safe:
            break
        tried.append(safe)
    else:
        return Reach(wanted, first, _commonest(first))
    unsafe = min(tried, key=lambda height: abs(height - safe))
    while True:
        safe, found, beyond = _follow(survey_at, safe, found, unsafe)
        # Other pairs may take over, at once or after a gap.
        for height in () if beyond == unsafe else (sqrt(beyond * unsafe), beyond):
            if (others := survey_at(height, pairs)).safe:
                safe, found = height, others
                break
            unsafe = height
        else:
            return Reach(safe, found, _commonest(survey_at(beyond, found.safe.pairs)))


def _ladder(wanted: float, limit: Limit) -> list[float]:
    """Return heights to try, from ``wanted`` outwards, first on the side away from ``limit``."""
    above = [rung for rung in _RUNGS if rung > _ASIDE * wanted]
    below = [rung for rung in reversed(_RUNGS) if rung < wanted / _ASIDE]
    return below + above if limit in _CEILINGS else above + below


def _follow(
    survey_at: _SurveyAt, safe: float, found: Survey, unsafe: float
) -> tuple[float, Survey, float]:
    """Narrow the two heights to where the pairs in ``found`` end. Trying so few is quick."""
    while max(safe / unsafe, unsafe / safe) > _CLOSE:
        between = sqrt(safe * unsafe)
        if (middle := survey_at(between, found.safe.pairs)).safe:
            safe, found = between, middle
        else:
            unsafe = between
    return safe, found, unsafe


def _commonest(refused: Survey) -> Limit:
    return Limit(int(np.bincount(refused.limit).argmax()))
