"""Cuts a stream of samples into landings, holding about a minute of it at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hop_model.board import PERIOD, Sample
from hop_model.rig import Rig

Floats = NDArray[np.float64]

_FIELDS = (
    "sequence",
    "time",
    "body_height",
    "leg_length",
    "motor_force",
    "force_z",
    "switches",
    "state",
    "saturated",
)
_BEFORE = 600  # samples; a fall of 1 m takes 490
_AFTER = 2500  # samples, for the stance and the rise
_BLOCK = 60_000  # samples
_CLEAR = 24  # samples in the air, at least
_LEAST_IMPACT_SPEED = 0.1  # m/s; anything slower was lowered by the lift
_LEAK = 0.25  # of the motor's force: a wrong foot mass shows some of it as the ground's


@dataclass(frozen=True)
class Landing:
    """The samples round one touchdown, up to the next at most. Arrays are as in `Sample`."""

    touchdown: int
    """Index of the last sample before the ground was felt."""
    sequence: Floats
    time: Floats
    body_height: Floats
    leg_length: Floats
    motor_force: Floats
    force_z: Floats
    switches: Floats
    state: Floats
    saturated: Floats

    def whole(self, first: int, last: int) -> bool:
        """Whether no sample is missing between these two."""
        return bool(self.sequence[last] - self.sequence[first] == last - first)

    def samples(self, first: int, end: int) -> Iterator[Sample]:
        """Return these samples, with 0 in the fields that a landing does not keep."""
        columns = (
            getattr(self, name)[first:end].tolist() if name in _FIELDS else [0] * (end - first)
            for name in Sample._fields
        )
        return map(Sample._make, zip(*columns, strict=True))


def find_landings(rig: Rig, chunks: Iterable[NDArray[Any]]) -> Iterator[Landing]:
    """Yield each landing in ``chunks``, which are structured arrays of consecutive samples."""
    parts: list[Floats] = []
    count = done = 0
    for chunk in chunks:
        parts.append(np.array([chunk[name] for name in _FIELDS], dtype=float))
        count += len(chunk)
        if count >= _BLOCK:
            block = np.concatenate(parts, axis=1)
            yield from _cut(rig, block, done, count - _AFTER)
            parts, count, done = [block[:, -_AFTER - _BEFORE :]], _AFTER + _BEFORE, _BEFORE
    if count > 2 * _CLEAR:
        yield from _cut(rig, np.concatenate(parts, axis=1), done, count)


def _cut(rig: Rig, block: Floats, first: int, end: int) -> Iterator[Landing]:
    """Yield the landings whose contact begins from ``first`` until before ``end``."""
    finite = np.asarray(np.isfinite(block).all(axis=0))
    if not finite.all():  # such samples count as lost
        first, end = int(finite[:first].sum()), int(finite[:end].sum())
        block = block[:, finite]
    whole = Landing(0, *block)
    share = rig.sensors.mass_below_sensor / rig.robot.foot_mass
    held = np.roll(whole.motor_force, 1)
    ground = (whole.force_z - share * held) / (1 - share)
    contact = max(6 * rig.sensors.force_noise / (1 - share), 0.1 * rig.weight)
    touching = ground > contact + _LEAK * np.abs(held)
    firm = np.flatnonzero(touching[:-2] & touching[1:-1] & touching[2:])
    onsets = firm[np.diff(firm, prepend=_CLEAR) > _CLEAR]
    sunk = whole.body_height[onsets - 3] - whole.body_height[onsets - 1]
    onsets = onsets[sunk > 2 * PERIOD * _LEAST_IMPACT_SPEED]
    for onset, following in zip(onsets, [*onsets[1:], block.shape[1]], strict=False):
        if first <= onset < end:
            quiet = np.flatnonzero(ground[onset - _CLEAR : onset] <= contact / 6)
            touchdown = onset - _CLEAR + quiet[-1] if quiet.size else onset - 1
            start = max(onset - _BEFORE, 0)
            yield Landing(int(touchdown - start), *block[:, start : min(following, onset + _AFTER)])
