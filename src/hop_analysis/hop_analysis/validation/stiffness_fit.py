"""The one ground stiffness whose map best gives the measured next energies."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, hypot, inf, log, sqrt

import numpy as np
from numpy.typing import ArrayLike

from hop_analysis.estimator.grid import Floats
from hop_analysis.validation.regression import Estimate, standard_errors
from hop_model.records import HopSummary
from hop_model.rig import Rig
from hop_model.si_map import next_energy

_GRID = np.linspace(log(100.0), log(1e6), 186)  # of the stiffness in N/m, 5% apart
_SCOUTS = 100  # hops that are tried on the whole grid
_VALLEYS = 3
_BIAS = 0.0015  # of the injected energy, common to all hops, as in the estimator
_STEP = 0.01  # in log stiffness
_TOO_STIFF = 12.0  # ground over leg stiffness, beyond which the map goes flat and folds


@dataclass(frozen=True)
class Hops:
    """The columns of some hops that the map needs, in SI units."""

    touchdown_energy: Floats
    next_energy: Floats
    injected_energy: Floats
    force_ratio: Floats
    leg_stiffness: Floats

    @classmethod
    def of(cls, hops: Sequence[HopSummary]) -> "Hops":
        """Return the columns of ``hops``."""
        names = cls.__annotations__
        return cls(*(np.array([getattr(hop, name) for hop in hops], float) for name in names))

    def predicted(self, rig: Rig, stiffness: ArrayLike) -> Floats:
        """Return the map's next energies on this ground, with 0 where the foot stays down."""
        mapped = next_energy(
            rig,
            self.touchdown_energy,
            stiffness,
            injected_energy=self.injected_energy,
            force_ratio=self.force_ratio,
            leg_stiffness=self.leg_stiffness,
        )
        return np.nan_to_num(mapped)

    def rms_errors(self, rig: Rig, logs: Floats) -> Floats:
        """Return the rms error in J at each log stiffness."""
        errors = self.predicted(rig, np.exp(logs)[:, None]) - self.next_energy
        return np.asarray(np.sqrt(np.mean(errors**2, axis=1)))


def fit_stiffness(rig: Rig, summaries: Sequence[HopSummary]) -> Estimate:
    """Return the least-squares stiffness in N/m. Its interval has no top where the map is flat."""
    if not summaries:
        return Estimate()
    hops, count = Hops.of(summaries), len(summaries)
    coarse = Hops.of(summaries[:: 1 + count // _SCOUTS]).rms_errors(rig, _GRID)
    walled = np.pad(coarse, 1, constant_values=inf)
    floors = np.flatnonzero((coarse <= walled[:-2]) & (coarse <= walled[2:]))
    floors = floors[np.argsort(coarse[floors])][:_VALLEYS]
    valleys = sorted(_descend(rig, hops, _GRID[floor]) for floor in floors)
    least = valleys[0][0]
    bias = _BIAS * float(hops.injected_energy.mean())
    # Beyond the fold a second ground may fit as well.
    rivals = [at for rms, at in valleys if rms <= hypot(least * sqrt(1 + 4 / count), 2 * bias)]
    best = min(rivals) if np.ptp(rivals) > 0.2 else valleys[0][1]
    lower, upper = hops.predicted(rig, np.exp(best + np.array([[-_STEP], [_STEP]])))
    slopes = (upper - lower) / (2 * _STEP)
    weight = max(float(slopes @ slopes), 1e-12)
    scatter = standard_errors(count) * least * sqrt(count / (count - 1)) if count > 1 else 2 * bias
    half = min(hypot(scatter / sqrt(weight), 1.96 * bias * np.abs(slopes).sum() / weight), 10.0)
    low, high = exp(best - half), exp(max(rivals) + half)
    if high > _TOO_STIFF * hops.leg_stiffness.max() and high > 1.5 * low:
        high = inf
    return Estimate(exp(best), low, high, count)


def _descend(rig: Rig, hops: Hops, start: float) -> tuple[float, float]:
    """Return the least rms error near this log stiffness, and where it is."""
    best, reach = start, 2 * (_GRID[1] - _GRID[0])
    for _ in range(6):
        logs = np.clip(best + reach * np.linspace(-1, 1, 7), _GRID[0], _GRID[-1])
        errors = hops.rms_errors(rig, logs)
        best, reach = float(logs[errors.argmin()]), reach / 3
    return float(errors.min()), best
