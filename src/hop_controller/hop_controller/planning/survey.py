"""Tries many pairs of a force ratio and a leg stiffness on one task, over all of an outlook."""

from dataclasses import dataclass, replace
from math import nan

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_controller.planning import limits
from hop_controller.planning.limits import Limit
from hop_controller.planning.outlook import Outlook
from hop_model.demands import Demands, demands
from hop_model.rig import Rig
from hop_model.tracking.calibration import Calibration

_Array = NDArray[np.float64]
_Broken = dict[Limit, NDArray[np.bool_]]

_WEAK_PUSH = 0.93  # of the force ratio, as when the peak force is read too low
_UPSETS = np.array([0.5, 1.5, 0.5, 1.5])  # of a gait's energy, at each end of the interval
_CONTRACTION = 0.9  # the share of such an upset that may be left after a hop
_BARELY_BACK = 0.03  # s before touchdown; with the leg back any later, the next hop can fail
_NUDGE = 0.02  # of the energy, for the eigenvalue
_CRATER = 6.0  # units of energy that a typical one costs: only a first guess


@dataclass(frozen=True)
class Candidates:
    """Sets of controls for a hop that touches down with ``energy``. Each is a row of SI values."""

    calibration: Calibration
    energy: float
    injected_energy: _Array
    pairs: _Array

    def __len__(self) -> int:
        return len(self.pairs)

    @property
    def rig(self) -> Rig:
        """With the measured masses and friction."""
        return self.calibration.rig

    def only(self, chosen: NDArray[np.bool_]) -> "Candidates":
        """Return some of the rows."""
        return replace(self, injected_energy=self.injected_energy[chosen], pairs=self.pairs[chosen])

    def on(self, grounds: ArrayLike, *, energy: ArrayLike = 1.0, push: float = 1.0) -> Demands:
        """Return their hops, a column to a ground, with these factors on energy and force ratio."""
        ratio, leg = push * self.pairs[:, :1], self.pairs[:, 1:]
        energy = np.multiply(energy, self.energy)
        return commanded_hops(
            self.calibration, energy, grounds, self.injected_energy[:, None], ratio, leg
        )

    def eigenvalues(self, ground: float) -> _Array:
        """Return the slope of each one's map."""
        below, above = self.on(ground, energy=[1 - _NUDGE, 1 + _NUDGE]).next_energy.T
        return np.asarray((above - below) / (2 * _NUDGE * self.energy))


@dataclass(frozen=True)
class Survey:
    """The `Limit` in the way of each pair, and the controls of those that none stops."""

    limit: NDArray[np.int64]
    safe: Candidates


def survey(
    calibration: Calibration,
    outlook: Outlook,
    pairs: _Array,
    heights: tuple[float, float],
    *,
    steady: bool,
) -> Survey:
    """Judge each row of ``pairs`` on the hop from one height to another, in m.

    A ``steady`` hop is repeated, so it must also be stable, and cool enough.
    """
    rig = calibration.rig
    energy, wanted = (limits.energy_per_height(rig) * height for height in heights)
    ratio, leg = pairs.T
    guess = ratio * (wanted + _CRATER * rig.weight**2 / outlook.likely)
    hop = commanded_hops(calibration, energy, outlook.likely, guess, ratio, leg, reach=wanted)
    limit = _first(
        {
            Limit.FAILURE: limits.fails(rig, hop),
            **limits.overloads(rig, hop),
            Limit.HEAT: limits.overheats(rig, hop) & steady,
            Limit.GRAZING: limits.grazes(hop),
            Limit.RESET: limits.lands_unsettled(rig, hop),
        }
    )
    safe = Candidates(calibration, energy, hop.injected_energy, pairs).only(limit == Limit.NONE)
    for check in (_softer_ground, _every_ground, _stability)[: 3 if steady else 2]:
        if len(safe):
            masks = check(safe, outlook).items()
            broken = {name: np.asarray(mask.any(axis=1)) for name, mask in masks}
            limit[limit == Limit.NONE] = found = _first(broken)
            safe = safe.only(found == Limit.NONE)
    return Survey(limit, safe)


def commanded_hops(
    calibration: Calibration,
    energy: ArrayLike,
    grounds: ArrayLike,
    injected: _Array,
    ratio: _Array,
    leg: _Array,
    reach: float = nan,
) -> Demands:
    """Return the hops that these commands give on the measured rig. Forces are as commanded."""
    gain = calibration.motor_gain.value
    controls = (gain * injected, gain * ratio, gain * leg)
    hops = demands(calibration.rig, energy, grounds, *controls, reach=reach)
    return hops._replace(injected_energy=hops.injected_energy / gain, force=hops.force / gain)


def _first(broken: _Broken) -> NDArray[np.int64]:
    masks = np.array(list(broken.values()))
    return np.where(masks.any(axis=0), np.array(list(broken))[masks.argmax(axis=0)], Limit.NONE)


def _softer_ground(candidates: Candidates, outlook: Outlook) -> _Broken:
    hops = candidates.on(outlook.softer, push=_WEAK_PUSH)
    return {Limit.SOFTER_GROUND: limits.fails(candidates.rig, hops)}


def _every_ground(candidates: Candidates, outlook: Outlook) -> _Broken:
    hops = candidates.on(outlook.span)
    return {
        Limit.SOFTER_GROUND: limits.fails(candidates.rig, hops)
        | limits.lands_unsettled(candidates.rig, hops, settling=_BARELY_BACK),
        **limits.overloads(candidates.rig, hops),
    }


def _stability(candidates: Candidates, outlook: Outlook) -> _Broken:
    ends = np.array([outlook.low, outlook.high])
    undisturbed = candidates.on(ends).next_energy.repeat(2, axis=1)
    upset = candidates.on(ends.repeat(2), energy=_UPSETS).next_energy
    left = (upset - undisturbed) / (candidates.energy * (_UPSETS - 1))
    return {Limit.STABILITY: ~((abs(left) < _CONTRACTION) & (upset > 0) & (undisturbed > 0))}
