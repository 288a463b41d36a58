"""Which drops a bag really holds. Nothing else says what a campaign has done."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hop_analysis.bags import Bag, Part
from hop_bringup.standing_warnings import standing_warnings
from hop_model.errors import InputError
from hop_model.records import GroundEstimate, HopEventKind, HopFlag

_BEFORE_TOUCHDOWN = 0.015  # s; the controller flags a gap in the last 20 ms of the fall
_TICKS = np.dtype([("sequence", int), ("time", float)], align=True)


@dataclass(frozen=True)
class _Record:
    drop: int
    hop: int
    kept: bool


@dataclass(frozen=True)
class _Summary:
    hop: int
    flags: int


@dataclass(frozen=True)
class _Event:
    hop: int
    kind: int
    time: float


class _Coverage:
    """The stretches of the plant's time in which no sample is missing."""

    def __init__(self) -> None:
        self._starts: list[float] = []
        self._ends: list[float] = []
        self._sequence = -2

    def add(self, ticks: NDArray[Any]) -> None:
        breaks = np.flatnonzero(np.diff(ticks["sequence"]) != 1) + 1
        for stretch in filter(len, np.split(ticks, breaks)):
            if stretch["sequence"][0] == self._sequence + 1:
                self._ends.pop()
            else:
                self._starts.append(stretch["time"][0])
            self._ends.append(stretch["time"][-1])
            self._sequence = stretch["sequence"][-1]

    def holds(self, start: float, end: float) -> bool:
        index = bisect_right(self._starts, start) - 1
        return index >= 0 and self._ends[index] >= end


class _Ledger:
    """A few numbers for each hop, gathered in one pass."""

    def __init__(self) -> None:
        self.ids: set[str] = set()
        self._coverage = _Coverage()
        self._drops: dict[int, int] = {}
        self._flags: dict[int, int] = {}
        self._spans: dict[int, tuple[float, float]] = {}
        self._apexes: set[int] = set()

    def add(self, part: Part) -> None:
        self.ids.update(info.id for info in part.messages("campaign/info"))
        self._coverage.add(part.array("samples", _TICKS, within="samples"))
        self._drops.update(
            (record.hop, record.drop)
            for record in part.records(_Record, "campaign/drops")
            if record.kept
        )
        self._flags.update((hop.hop, hop.flags) for hop in part.records(_Summary, "hops"))
        for event in part.records(_Event, "hop_events"):
            start, end = self._spans.get(event.hop, (inf, -inf))
            self._spans[event.hop] = min(start, event.time), max(end, event.time)
            if event.kind == HopEventKind.APEX:
                self._apexes.add(event.hop)

    def drops(self) -> frozenset[int]:
        return frozenset(drop for hop, drop in self._drops.items() if self._is_whole(hop))

    def _is_whole(self, hop: int) -> bool:
        if hop not in self._flags or hop not in self._spans:
            return False
        if self._flags[hop] & HopFlag.SAMPLES_LOST:  # on its last attempt: the drop was given up
            return True
        start, end = self._spans[hop]
        ended = hop in self._apexes or bool(self._flags[hop] & HopFlag.FAILED)
        return ended and self._coverage.holds(start - _BEFORE_TOUCHDOWN, end)


def recorded_drops(bag: Path, campaign_id: str) -> frozenset[int]:
    """Return the drops of which the bag has the record, the hop, and the samples to its apex."""
    if not bag.is_dir():  # the run ended before its recorder began
        return frozenset()
    try:
        recording = Bag(bag)
        # The reader would pass over such a file, and its drops would be done twice.
        for file in recording.files:
            file.open("rb").close()
    except OSError as error:
        raise InputError(f"cannot read {error.filename}: {error.strerror}") from error
    ledger = _Ledger()
    for part in recording.parts():
        ledger.add(part)
    if ledger.ids - {campaign_id}:
        raise InputError(f"{bag} belongs to another campaign: move it out of this one's folder")
    return ledger.drops()


def recorded_warnings(bags: Iterable[Path]) -> list[str]:
    """Return the estimator's warnings that stand after these runs of a campaign, oldest first."""
    recordings = (Bag(bag) for bag in bags if bag.is_dir())
    return standing_warnings(bag.records(GroundEstimate, "ground_estimate") for bag in recordings)
