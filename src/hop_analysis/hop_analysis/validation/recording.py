"""Measures every landing of a bag, in one pass that also collects its few other messages."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from hop_analysis.bags import Bag
from hop_analysis.validation.dynamics import Dynamics, measure_dynamics
from hop_analysis.validation.landings import find_landings
from hop_analysis.validation.measurement import find_events, measure_hop
from hop_model.records import HopSummary
from hop_model.rig import Rig


@dataclass(frozen=True)
class Attempt:
    """The fields of the message `DropRecord` that validation needs."""

    drop: int
    attempt: int
    hop: int
    kept: bool
    reason: str
    injected_energy: float


@dataclass(frozen=True)
class Campaign:
    """Likewise of `CampaignInfo`."""

    id: str
    drops: int


@dataclass
class Recording:
    """``hops`` and ``dynamics`` are worked out from the samples; the rest is as recorded."""

    hops: list[HopSummary] = field(default_factory=list)
    dynamics: list[Dynamics] = field(default_factory=list)
    summaries: list[HopSummary] = field(default_factory=list)
    attempts: list[Attempt] = field(default_factory=list)
    campaigns: list[Campaign] = field(default_factory=list)


def read_recording(bag: Bag, rig: Rig) -> Recording:
    """Return what the bag holds, measured as if on ``rig``."""
    recording = Recording()

    def samples() -> Iterator[NDArray[Any]]:
        for part in bag.parts():
            recording.summaries += part.records(HopSummary, "hops")
            recording.attempts += part.records(Attempt, "campaign/drops")
            recording.campaigns += part.records(Campaign, "campaign/info")
            yield part.samples()

    for landing in find_landings(rig, samples()):
        events = find_events(rig, landing)
        recording.dynamics.append(measure_dynamics(rig, landing, events))
        if (hop := measure_hop(rig, landing, events)) is not None:
            recording.hops.append(hop)
    return recording
