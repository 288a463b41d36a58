"""What a validation rests on, whether it came from bags or from a table."""

from dataclasses import dataclass
from math import nan
from statistics import median

from hop_analysis.validation.dynamics import Dynamics
from hop_model.records import HopSummary
from hop_model.rig import Rig


@dataclass(frozen=True)
class Pair:
    """A touchdown energy and the next, with all else that is known of the hop."""

    source: str
    hop: HopSummary
    reason: str = ""
    """Why it is left out of the fit; empty if it is not."""
    commanded_energy: float = nan
    """In J, where known. The hop has the energy that the springs really injected."""
    drop: int | None = None
    attempt: int | None = None


@dataclass(frozen=True)
class Evidence:
    """The rig as stated, and what was measured on it."""

    rig: Rig
    pairs: tuple[Pair, ...]
    dynamics: tuple[Dynamics, ...] = ()
    notes: tuple[str, ...] = ()
    """What was missing or had to be assumed."""
    simulated: bool = False

    @property
    def rebound(self) -> float:
        """The share of its depth by which the ground springs back; 0 without samples."""
        shares = [pair.hop.rebound for pair in self.pairs if pair.hop.rebound >= 0]
        return median(shares) if shares else 0.0
