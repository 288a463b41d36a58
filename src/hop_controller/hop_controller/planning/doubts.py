"""What makes safe controls second best: after a step in the ground, the next hop might miss."""

import numpy as np
from numpy.typing import NDArray

from hop_controller.planning import limits
from hop_controller.planning.outlook import Outlook
from hop_controller.planning.survey import Candidates

_TELLING = 0.12  # of the injected energy, by which the next one rises per e-fold of stiffness
_SLIP = 0.08  # of the compression, between neighbouring grounds
_RIGID = 1e6  # N/m
_DISTINCT = 0.015  # of the injected energy: eight times the loop's noise
_LATE = 0.015  # s, as on a busy computer
_FORCE_STEP = 0.2  # of the weight
_BELOW = np.array([0.9, 0.75, 0.6, 0.45])  # of the softer ground


def hurried(candidates: Candidates, outlook: Outlook) -> NDArray[np.bool_]:
    """Return which ones would land with an unsettled leg if commands were some ticks late."""
    hops = candidates.on(outlook.likely)
    return limits.lands_unsettled(candidates.rig, hops, late=_LATE)[:, 0]


def count_doubts(candidates: Candidates, outlook: Outlook) -> NDArray[np.int64]:
    """Return a count for each of the ``candidates``. They are no reason to refuse a height."""
    rig, grounds = candidates.rig, outlook.span
    hops = candidates.on(grounds)
    injected = candidates.injected_energy[:, None]
    rise = np.diff(hops.next_energy / injected) / np.diff(np.log(grounds))
    # The map folds on stiff ground, so that rock can give the same hop as sand.
    sand = outlook.likely if outlook.known else outlook.stiffer
    like_rock = np.diff(candidates.on([sand, _RIGID]).next_energy) / injected < _DISTINCT
    # It also jumps up on soft ground, where the switch slips.
    below = candidates.on(_BELOW * outlook.softer).next_energy
    like_mud = below > hops.next_energy[:, :1]
    doubts = [
        limits.grazes(hops),
        # The switch slips to an earlier swing of the foot: in between, it must graze.
        abs(np.diff(np.log(hops.compression))) > _SLIP,
        limits.lands_unsettled(rig, hops),
        rise < _TELLING,
        like_rock,
        like_mud,
    ]
    count = np.sum([doubt.any(axis=1) for doubt in doubts], axis=0)
    count += len(doubts) * hurried(candidates, outlook)
    if outlook.hard:  # a push that a crust cannot bear sends the foot far into what lies below
        force = candidates.on(outlook.likely).force[:, 0]
        count += 2 * len(doubts) * (force / (_FORCE_STEP * rig.weight)).astype(int)
    if not outlook.known:  # the first ground may be softer than any that is expected
        count += (~(below > 0)).sum(axis=1)
    return np.asarray(count)
