"""What force and depth say of the ground under each hop. They play no part in the map's fit."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import exp, nan, sqrt

import numpy as np
from scipy.special import stdtr

from hop_analysis.estimator.grid import Floats
from hop_model.records import HopSummary

_BY_CHANCE = 1e-3
_SLIGHT_STEP = 0.03  # in log stiffness


@dataclass(frozen=True)
class Step:
    """The ground's mean stiffness in N/m before and after a change."""

    hops_before: int
    before: float
    after: float


@dataclass(frozen=True, eq=False)
class ForceOverDepth:
    """The ground's force over the depth, at the switches of some hops in their order."""

    logs: Floats
    """Logarithms of N/m. It is empty unless every hop has one."""
    ripple: float = nan
    """The share (rms) by which the force strays from a line within a stance."""

    @classmethod
    def of(cls, hops: Sequence[HopSummary]) -> "ForceOverDepth":
        """Return that of ``hops``."""
        if not hops or not all(hop.peak_force > 0 and hop.depth_at_switch > 0 for hop in hops):
            return cls(np.zeros(0))
        ripple = sqrt(np.mean(np.nan_to_num([hop.ripple for hop in hops]) ** 2))
        return cls(np.log([hop.peak_force / hop.depth_at_switch for hop in hops]), ripple)

    @cached_property
    def step(self) -> Step | None:
        """The change that best splits the hops, if scatter cannot explain it. A drift has one."""
        logs, count = self.logs, len(self.logs)
        if count < 3:
            return None
        offsets, before = logs - logs.mean(), np.arange(1, count)
        between = np.cumsum(offsets)[:-1] ** 2 * count / (before * (count - before))
        split = 1 + int(between.argmax())
        within = max(offsets @ offsets - between.max(), 1e-12) / (count - 2)
        chance = 2 * (count - 1) * stdtr(count - 2, -sqrt(between.max() / within))
        first, second = float(logs[:split].mean()), float(logs[split:].mean())
        if chance > _BY_CHANCE or abs(first - second) < _SLIGHT_STEP:
            return None
        return Step(split, exp(first), exp(second))
