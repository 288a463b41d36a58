"""What a run came to."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hop_bringup.standing_warnings import standing_warnings
from hop_controller.planning.plan import Plan
from hop_model.records import GroundEstimate, HopSummary, describe_flags

if TYPE_CHECKING:
    from hop_analysis.bags import Bag
    from hop_analysis.bags.ground_truth import GroundTruth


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
    truth: "GroundTruth | None" = None
    """Only on a simulated plant, and only once the run is over."""

    def as_json(self) -> dict[str, Any]:
        """Return the fields of both messages, the flags also in words, the plan and the truth."""
        flagged = describe_flags(self.summary.flags)
        plan = self.plan and asdict(self.plan)
        values = {**asdict(self.summary), "flagged": flagged, **asdict(self.estimate), "plan": plan}
        if self.truth is not None:
            values |= {"true_height": self.truth.height, "true_stiffness": self.truth.stiffness}
        return values


def with_truth(hops: Iterable[Hop], bag: "Bag | None") -> tuple[Hop, ...]:
    """Return the hops of a simulated run, each with what its bag holds of the truth."""
    from hop_analysis.bags.ground_truth import GroundTruth, recorded_truth

    known = recorded_truth(bag) if bag else {}
    return tuple(
        replace(hop, truth=known.get(hop.summary.hop) or GroundTruth(hop.summary.hop))
        for hop in hops
    )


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

    @property
    def warnings(self) -> list[str]:
        """Those of the estimator that stand after the last hop."""
        return standing_warnings([(hop.estimate for hop in self.hops)])

    def as_json(self) -> dict[str, Any]:
        """Return the object that `hop run --json` prints."""
        paths = {"folder": self.folder, "bag": self.bag, "plot": self.picture}
        return {
            "outcome": self.outcome.value,
            "problem": self.problem or None,
            "plant": self.plant,
            "ros_domain_id": self.domain,
            **{name: path and str(path) for name, path in paths.items()},
            "warnings": self.warnings,
            "hops": [hop.as_json() for hop in self.hops],
        }
