"""Measures every landing of a bag, in one pass that also collects its few other messages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from hop_analysis.bags import Bag
from hop_analysis.validation.dynamics import Dynamics
from hop_analysis.validation.measurement import RecordedJump, measure_landings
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
    """``jumps`` and ``dynamics`` are worked out from the samples; the rest is as recorded."""

    jumps: list[RecordedJump] = field(default_factory=list)
    dynamics: list[Dynamics] = field(default_factory=list)
    summaries: list[HopSummary] = field(default_factory=list)
    attempts: list[Attempt] = field(default_factory=list)
    campaigns: list[Campaign] = field(default_factory=list)

    def measure(self, rig: Rig, chunks: Iterable[NDArray[Any]], *, jumps_only: bool) -> None:
        """Add the landings in ``chunks``. The arguments are those of `measure_landings`."""
        for dynamics, jump in measure_landings(rig, chunks, jumps_only=jumps_only):
            self.dynamics.append(dynamics)
            if jump is not None:
                self.jumps.append(jump)


def read_recording(bag: Bag, rig: Rig, *, jumps_only: bool) -> Recording:
    """Return what the bag holds, measured as if on ``rig``; see `measure_landings`."""
    recording = Recording()

    def samples() -> Iterator[NDArray[Any]]:
        for part in bag.parts():
            recording.summaries += part.records(HopSummary, "hops")
            recording.attempts += part.records(Attempt, "campaign/drops")
            recording.campaigns += part.records(Campaign, "campaign/info")
            yield part.samples()

    recording.measure(rig, samples(), jumps_only=jumps_only)
    return recording
