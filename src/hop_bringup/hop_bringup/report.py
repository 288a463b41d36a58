"""What a run came to."""

from dataclasses import asdict, dataclass
from enum import Enum
from pathlib import Path
from typing import Any

from hop_controller.planning.plan import Plan
from hop_model.records import GroundEstimate, HopSummary, describe_flags


class Outcome(Enum):
    """How a run ended."""

    DONE = "done"
    STOPPED = "stopped"
    FAILED = "failed"


@dataclass(frozen=True)
class Hop:
    """A hop, the estimate of the ground that followed it, and the plan made for it, if any."""

    summary: HopSummary
    estimate: GroundEstimate
    plan: Plan | None = None

    def as_json(self) -> dict[str, Any]:
        """Return the fields of both messages, the flags also in words, and the plan."""
        flagged = describe_flags(self.summary.flags)
        plan = self.plan and asdict(self.plan)
        return {**asdict(self.summary), "flagged": flagged, **asdict(self.estimate), "plan": plan}


@dataclass(frozen=True)
class RunReport:
    """A finished run. A path is None where the run ended before there was anything to put in it."""

    outcome: Outcome
    plant: str
    problem: str = ""
    hops: tuple[Hop, ...] = ()
    domain: int | None = None
    folder: Path | None = None
    bag: Path | None = None
    picture: Path | None = None

    def as_json(self) -> dict[str, Any]:
        """Return the object that `hop run --json` prints."""
        paths = {"folder": self.folder, "bag": self.bag, "plot": self.picture}
        return {
            "outcome": self.outcome.value,
            "problem": self.problem or None,
            "plant": self.plant,
            "ros_domain_id": self.domain,
            **{name: path and str(path) for name, path in paths.items()},
            "hops": [hop.as_json() for hop in self.hops],
        }
