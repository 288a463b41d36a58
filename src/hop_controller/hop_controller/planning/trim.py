"""Takes out a steady miss that no stiffness explains, on ground that is not the model's."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from hop_controller.planning import limits
from hop_controller.planning.outlook import Outlook
from hop_controller.planning.plan import Plan
from hop_controller.planning.survey import commanded_hops
from hop_model.records import HopSummary
from hop_model.tracking.calibration import Calibration

_HOPS_KEPT = 8
_LEAST_SCATTER = 0.01  # of the height
_DOUBT = 4.0  # the square of a miss, in standard errors, at which half of it is believed
_DOUBT_OF_FEW = 12.0  # more, for two hops: they may agree by chance
_ALIKE = 1.25  # ratio of two legs
_MOST = 0.25  # of the height


class Trim:
    """Holds the last hops against what the map makes of their plans."""

    def __init__(self) -> None:
        self._hops: deque[tuple[Plan, float, float]] = deque(maxlen=_HOPS_KEPT)

    def add(self, plan: Plan, hop: HopSummary) -> None:
        """Take a hop, with the plan that was made for it in flight."""
        self._hops.append((plan, hop.touchdown_energy, hop.next_energy))

    def forget(self) -> None:
        """Start afresh, as on new ground."""
        self._hops.clear()

    def excess(
        self, calibration: Calibration, outlook: Outlook, pair: Sequence[float], height: float
    ) -> float:
        """Return by how much hops near ``height`` top the map's, in m, with a ``pair`` like this.

        That is a force ratio and a leg stiffness. On hard ground neither matters much, and each
        plan is held against its own ground, as the map cannot tell them apart.
        """
        rows = [
            (energy, ground, plan.injected_energy, plan.force_ratio, plan.leg_stiffness, reached)
            for plan, energy, reached in self._hops
            if (ground := plan.stiffness if outlook.hard else outlook.likely) > 0
            and (outlook.hard or _alike((plan.force_ratio, plan.leg_stiffness), pair))
        ]
        if (count := len(rows)) < 2:
            return 0.0
        energy, ground, injected, ratio, leg, reached = np.array(rows).T
        mapped = commanded_hops(calibration, energy, ground, injected, ratio, leg).next_energy
        misses = (reached - mapped) / limits.energy_per_height(calibration.rig)
        if not np.isfinite(misses).all():
            return 0.0
        mean, scatter = float(misses.mean()), max(misses.std(ddof=1), _LEAST_SCATTER * height)
        sure = count * (mean / scatter) ** 2
        believed = mean * sure / (sure + _DOUBT + _DOUBT_OF_FEW / (count - 1) ** 2)
        return float(np.clip(believed, -_MOST * height, _MOST * height))


def _alike(one: Sequence[float], other: Sequence[float]) -> bool:
    return abs(one[0] - other[0]) < 0.05 and 1 / _ALIKE < one[1] / other[1] < _ALIKE
