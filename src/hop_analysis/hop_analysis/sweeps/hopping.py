"""Several hops in a row, with the flights between them, against time. All is dimensionless."""

from dataclasses import dataclass
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hop_model.hop import Domain, EventKind, Hop, Trajectory, solve_hop
from hop_model.params import MAX_ENERGY, AnyParams, as_count

MAX_HOPS = 100

_STANCE_SAMPLES = 400
_FLIGHT_SAMPLES = 41


class Span(NamedTuple):
    """The time that a hop, counted from 0, spent in one domain."""

    hop: int
    domain: Domain
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Hopping:
    """What `follow_hops` found. Time counts from the first touchdown.

    Attributes:
        hops: Each hop in full. Only the last can have failed.
        spans: The domains in order, flights included.
        motion: Samples of all spans. The ends of each are among them, so those times come twice.
        span_of_sample: For each sample, the index of its span.
    """

    hops: tuple[Hop, ...]
    spans: tuple[Span, ...]
    motion: Trajectory
    span_of_sample: NDArray[np.intp]


def follow_hops(energy: float, params: AnyParams, count: int) -> Hopping:
    """Follow ``count`` hops from a touchdown with this energy, or as many as there are.

    Raises:
        InputError: The count is not from 1 to `MAX_HOPS`, or `solve_hop` refuses the energy.
    """
    count = as_count("hops", count, 1, MAX_HOPS)
    hops = [solve_hop(energy, params)]
    while len(hops) < count and 0.0 <= hops[-1].next_energy <= MAX_ENERGY:
        hops.append(solve_hop(hops[-1].next_energy, params))

    spans: list[Span] = []
    blocks = []
    for number, hop in enumerate(hops):
        touchdown = spans[-1].end if spans else 0.0
        parts = [
            (span.domain, _stance(hop, span.start, span.end)) for span in stance_spans(hop)
        ] or [(Domain.YC, _stance(hop, 0.0, 0.0))]
        if hop.failure is None:
            parts.append((Domain.F, _flight(hop)))
        for domain, block in parts:
            block[0] += touchdown
            spans.append(Span(number, domain, float(block[0, 0]), float(block[0, -1])))
            blocks.append(block)
    owners = np.repeat(np.arange(len(blocks)), [block.shape[1] for block in blocks])
    return Hopping(tuple(hops), tuple(spans), Trajectory(*np.hstack(blocks)), owners)


def stance_spans(hop: Hop) -> list[Span]:
    """Return the domains of a stance, with the times from its touchdown at which they change."""
    spans: list[Span] = []
    times, leg = np.array([event.time for event in hop.events]), "C"
    sinking = hop.trajectory(0.5 * (times[:-1] + times[1:])).foot_velocity != 0.0
    for (event, following), yields in zip(pairwise(hop.events), sinking, strict=True):
        leg = "E" if event.kind is EventKind.SWITCH else leg
        if following.time > event.time:
            domain = Domain(("Y" if yields else "S") + leg)
            start = spans.pop().start if spans and spans[-1].domain is domain else event.time
            spans.append(Span(0, domain, start, following.time))
    return spans


def _stance(hop: Hop, start: float, end: float) -> NDArray[np.float64]:
    """Return the rows of a `Trajectory` through one domain."""
    share = (end - start) / (hop.duration or 1.0)
    times = np.linspace(start, end, 3 + int(_STANCE_SAMPLES * share))
    # The forces jump at an event, and the solution there belongs to the next domain.
    motion = hop.trajectory(np.minimum(times, np.nextafter(end, start)))
    return np.array([times, *list(vars(motion).values())[1:]])


def _flight(hop: Hop) -> NDArray[np.float64]:
    """Return the rows of a `Trajectory` from liftoff to the surface, or back into the crater."""
    ratio, friction = hop.params.mass_ratio, hop.params.friction
    liftoff = hop.events[-1].state
    height = (liftoff.body + ratio * liftoff.foot) / (1.0 + ratio)
    speed = (liftoff.body_velocity + ratio * liftoff.foot_velocity) / (1.0 + ratio)
    rise = speed / (1.0 + friction)
    apex = height + 0.5 * speed * rise
    landing = 0.0 if hop.next_energy >= 0.0 else height
    fall = sqrt(2.0 * max(apex - landing, 0.0) / (1.0 - friction))
    from_apex = np.union1d(
        np.linspace(-rise, 0.0, _FLIGHT_SAMPLES), np.linspace(0.0, fall, _FLIGHT_SAMPLES)
    )
    velocity = -np.where(from_apex < 0.0, 1.0 + friction, 1.0 - friction) * from_apex
    heights = apex + 0.5 * velocity * from_apex
    time, none = hop.duration + (rise + from_apex), np.zeros_like(heights)
    return np.array([time, heights, heights, velocity, velocity, none, none])
