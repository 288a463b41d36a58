"""What the simulator knew of each hop in a bag."""

from dataclasses import dataclass, field
from math import nan

from hop_analysis.bags.bag import Bag
from hop_model.records import OPTIONAL


@dataclass(frozen=True)
class GroundTruth:
    """The fields of the message of this name: N/m and m. What is not known is NaN."""

    hop: int
    stiffness: float = nan
    height: float = field(default=nan, metadata=OPTIONAL)


def recorded_truth(bag: Bag) -> dict[int, GroundTruth]:
    """Return the truth by the number of the hop. A hop whose leg never switched has none."""
    return {truth.hop: truth for truth in bag.records(GroundTruth, "sim/ground_truth")}
