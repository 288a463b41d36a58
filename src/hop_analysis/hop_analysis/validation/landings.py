"""Picks out of a stream of samples the stretches that are worth the tracker's time.

It holds about a minute of the stream at once. What a stretch holds is for the tracker to say.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hop_model.board import PERIOD, Sample
from hop_model.rig import Rig
from hop_model.tracking.thresholds import Thresholds
from hop_model.tracking.tracker import MEMORY

_MEASURED = ("body_height", "leg_length", "motor_force", "force_z")
_LARGEST = 1e6  # m or N; a sample beyond it, or with no number, counts as lost

# Counts of samples.
_BEFORE = MEMORY + 20
_AFTER = 2500  # for the stance and the rise
_BLOCK = 60_000
_PAUSE = 24  # between two landings, at least
_TURNING = 200  # from the end of the body's descent to the switch, at most
_AT_ONCE = 128


@dataclass(frozen=True, eq=False)
class Landing:
    """The samples from a little before the body sank against a load."""

    rows: NDArray[Any]
    """A structured array with the fields of `Sample`, in order of sequence."""
    descent: int
    """The count of those until the body had stopped sinking."""

    @property
    def switched(self) -> bool:
        """Whether the board went on to take up an extension spring."""
        return bool(np.ptp(self.rows["switches"][_BEFORE : self.descent + _TURNING]))

    def samples(self) -> Iterator[Sample]:
        """Yield the rows as samples."""
        for first in range(0, len(self.rows), _AT_ONCE):
            yield from map(Sample._make, self.rows[first : first + _AT_ONCE].tolist())


def find_landings(rig: Rig, chunks: Iterable[NDArray[Any]]) -> Iterator[Landing]:
    """Yield each landing in ``chunks``, which are structured arrays of consecutive samples."""
    limits = Thresholds.of(rig)
    parts: list[NDArray[Any]] = []
    count = 0
    for chunk in chunks:
        sound = np.all([np.abs(chunk[name]) < _LARGEST for name in _MEASURED], axis=0)
        parts.append(chunk if sound.all() else chunk[sound])
        count += len(parts[-1])
        if count >= _BLOCK:
            block = np.concatenate(parts)
            yield from _cut(limits, block, count - _AFTER)
            parts, count = [block[-_AFTER - _BEFORE :]], _AFTER + _BEFORE
    if count:
        yield from _cut(limits, np.concatenate(parts), count)


def _cut(limits: Thresholds, block: NDArray[Any], end: int) -> Iterator[Landing]:
    """Yield the landings that begin before ``end``, and have enough samples before them."""
    sinking = np.diff(block["body_height"]) < -0.5 * limits.impact_speed * PERIOD
    loaded = np.flatnonzero(sinking & (block["force_z"][:-1] > limits.contact))
    for run in np.split(loaded, 1 + np.flatnonzero(np.diff(loaded) > _PAUSE)):
        if len(run) > 1 and _BEFORE <= run[0] < end:
            start = run[0] - _BEFORE
            rows = block[start : run[0] + _AFTER]
            in_order = np.append(rows["sequence"][1:] > rows["sequence"][:-1], False)
            if (count := 1 + int(in_order.argmin())) > _BEFORE:
                yield Landing(rows[:count], int(run[-1] + 1 - start))
