"""Sorts pairs by their controls, and finds where each set's map meets the diagonal."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isfinite, isnan, nan
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from hop_analysis.estimator.grid import Floats
from hop_analysis.estimator.prediction import Prediction
from hop_analysis.validation.evidence import Pair
from hop_analysis.validation.hops import Hops
from hop_model.rig import Rig
from hop_model.si_map import next_energy

_SAME_ENERGY = 1.03  # measured injections within this ratio come from one command
_MOST_GAITS = 200  # settings whose fixed points are sought
_NEAR = 0.3  # of the energy; pairs further from the diagonal's crossing say little of it
_REACH = 0.03  # of the energy, by which the crossing may lie outside the pairs


class Setting(NamedTuple):
    """One set of controls: J, no unit, N/m."""

    injected_energy: float
    force_ratio: float
    leg_stiffness: float


class DeliveredMap(NamedTuple):
    """The map of one setting: on the measured rig, with the controls that it delivered."""

    rig: Rig
    controls: Setting

    @classmethod
    def of(cls, hops: Sequence[Prediction]) -> "DeliveredMap":
        """Return that of the middle one of ``hops``, value by value."""
        columns = zip(*((one.energy, one.ratio, one.leg_stiffness) for one in hops), strict=True)
        return cls(hops[len(hops) // 2].rig, Setting(*map(median, columns)))

    def next_energy(self, energies: Floats, stiffness: float) -> Floats:
        """Return the next energy in J after each of ``energies``, on this ground in N/m."""
        return next_energy(self.rig, energies, stiffness, **self.controls._asdict())


@dataclass(frozen=True)
class MeasuredGait:
    """The pairs of one setting, and its fixed point in J; NaN where there is none among them."""

    setting: Setting
    map: DeliveredMap
    members: tuple[int, ...]
    """Indices of the pairs, fitted or not."""
    measured: float
    predicted: float
    eigenvalue: float
    """The map's slope at the predicted fixed point."""


def measure_gaits(
    pairs: Sequence[Pair], mapped: Mapping[int, Prediction], stiffness: float
) -> tuple[MeasuredGait, ...]:
    """Return a gait for each setting that has a pair which the map can take.

    Args:
        pairs: Fitted or not.
        mapped: For the index of each such pair, how the map takes it.
        stiffness: Of the fitted ground, in N/m.
    """
    settings, gaits = _settings(pairs), []
    largest = set(sorted(settings, key=lambda setting: -len(settings[setting]))[:_MOST_GAITS])
    for setting, members in sorted(settings.items()):
        fitted = [mapped[index] for index in members if not pairs[index].reason]
        delivered = DeliveredMap.of(fitted or [mapped[index] for index in members])
        measured, predicted = nan, (nan, nan)
        if setting in largest:
            measured = _measured(Hops.of(fitted))
            predicted = _predicted(delivered, stiffness, measured)
        gaits.append(MeasuredGait(setting, delivered, tuple(members), measured, *predicted))
    return tuple(gaits)


def within_the_map(pair: Pair) -> bool:
    """Whether the pair has both energies and its controls, in ranges that the map takes."""
    hop = pair.hop
    return (
        0 <= hop.touchdown_energy <= 1e4
        and abs(hop.next_energy) <= 1e4
        and 0 < hop.injected_energy <= 1e4
        and 1e-2 <= hop.force_ratio <= 20
        and 2 <= hop.leg_stiffness <= 1e6
        and not (hop.delivered_energy <= 0 or hop.delivered_energy > 1e4)  # either may be NaN
        and not (hop.delivered_ratio < 1e-2 or hop.delivered_ratio > 20)
    )


def _settings(pairs: Sequence[Pair]) -> dict[Setting, list[int]]:
    settings: dict[Setting, list[int]] = defaultdict(list)
    uncommanded: dict[Setting, list[int]] = defaultdict(list)
    lowest = 0.0
    usable = [index for index, pair in enumerate(pairs) if within_the_map(pair)]
    for index in sorted(usable, key=lambda index: pairs[index].hop.injected_energy):
        hop, commanded = pairs[index].hop, pairs[index].commanded_energy
        if 0 < commanded <= 1e4:
            settings[Setting(commanded, hop.force_ratio, hop.leg_stiffness)].append(index)
            continue
        if hop.injected_energy > _SAME_ENERGY * lowest:
            lowest = hop.injected_energy
        uncommanded[Setting(lowest, hop.force_ratio, hop.leg_stiffness)].append(index)
    for setting, members in uncommanded.items():
        energy = median(pairs[index].hop.injected_energy for index in members)
        settings[setting._replace(injected_energy=energy)] += members
    return settings


def _measured(hops: Hops) -> float:
    """Return where a curve through the pairs meets the diagonal. The model plays no part."""
    energies, gains = hops.touchdown_energy, hops.next_energy - hops.touchdown_energy
    if not energies.size:
        return nan
    closest = int(np.abs(gains).argmin())
    guess = energies[closest]
    distances = np.abs(energies - guess)
    across = distances[gains * gains[closest] < 0]
    near = distances <= max(_NEAR * guess, 1.1 * across.min() if across.size else 0)
    energies, gains, steady = energies[near], gains[near], abs(gains[closest]) < _REACH * guess
    levels = len(np.unique(np.round(energies / (_REACH * guess)))) if guess else 1
    if np.ptp(energies) <= _REACH * guess:
        return float(np.mean(energies + gains)) if steady else nan
    # The map is straighter against the speed at touchdown than against the energy.
    curve = Polynomial.fit(np.sqrt(energies), energies + gains, 2 if levels > 3 else 1).convert()
    speeds = (curve - Polynomial([0, 0, 1])).roots().astype(complex)
    roots = speeds[speeds.real > 0] ** 2
    low, high = energies.min() - _REACH * guess, energies.max() + _REACH * guess
    inside = [float(root.real) for root in roots if not root.imag and low <= root.real <= high]
    return min(inside, key=lambda root: abs(root - guess), default=nan)


def _predicted(delivered: DeliveredMap, stiffness: float, near: float) -> tuple[float, float]:
    """Return the map's fixed point nearest to ``near``, or else its highest, and the slope."""
    if not isfinite(stiffness):
        return nan, nan
    energies = delivered.controls.injected_energy * np.geomspace(1e-3, 20, 400)
    gains = delivered.next_energy(energies, stiffness) - energies
    at = np.flatnonzero(gains[:-1] * gains[1:] <= 0)
    if not at.size:
        return nan, nan
    slopes = np.diff(gains)[at] / np.diff(energies)[at]
    roots = energies[at] - gains[at] / slopes
    chosen = -1 if isnan(near) else int(np.abs(roots - near).argmin())
    return float(roots[chosen]), float(1 + slopes[chosen])
