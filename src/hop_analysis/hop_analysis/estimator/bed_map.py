"""The stiffness at each spot of the bed, from the hops on that spot alone."""

from dataclasses import dataclass
from math import dist

from hop_analysis.estimator.belief import Belief
from hop_analysis.estimator.evidence import Evidence
from hop_analysis.estimator.grid import Floats

Position = tuple[float, float]
"""Along and across the bed, in m."""

MAX_SPOTS = 500
"""Beyond this many, the spot that was visited longest ago is forgotten."""


@dataclass(frozen=True)
class Spot:
    """One entry of the message `BedMap`, which documents the fields."""

    x: float
    y: float
    stiffness: float
    stiffness_low: float
    stiffness_high: float
    hops: int


class BedSurvey:
    """A filter for each spot. Positions less than ``reach`` apart, in m, are one spot."""

    def __init__(self, prior: Belief, reach: float) -> None:
        self._prior = prior
        self._reach = reach
        self._beliefs: dict[Position, Belief] = {}
        self._spots: dict[Position, Spot] = {}

    @property
    def spots(self) -> tuple[Spot, ...]:
        """In the order of their last visits."""
        return tuple(self._spots.values())

    def remembered(self, position: Position) -> Floats | None:
        """Return the chance of each candidate here, unless the last hop was here too."""
        place = self._place(position)
        if place not in self._beliefs or place == next(reversed(self._beliefs)):
            return None
        return self._beliefs[place].ground

    def add(self, position: Position, evidence: Evidence) -> None:
        """Take a hop at this position."""
        place = self._place(position)
        belief = self._beliefs.pop(place, self._prior).after(evidence)
        self._spots.pop(place, None)
        self._beliefs[place] = belief
        self._spots[place] = Spot(*place, *belief.interval, belief.bed.hops)
        if len(self._spots) > MAX_SPOTS:
            oldest = next(iter(self._spots))
            del self._spots[oldest], self._beliefs[oldest]

    def _place(self, position: Position) -> Position:
        here = (round(position[0], 3) + 0.0, round(position[1], 3) + 0.0)
        nearest = min(self._spots, key=lambda place: dist(place, here), default=here)
        return nearest if dist(nearest, here) < self._reach else here
