"""Listens to the motor board. It sends nothing but greetings, so the board stays as it is."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median

from hop_driver import wire
from hop_driver.board.link import Link
from hop_driver.board.timeline import Timeline
from hop_model.errors import RigError
from hop_model.rig import Rig

_SAMPLES = 500
_TIME_TO_ANSWER = 3.0  # s; opening the port may restart the board
_LONGEST = 10.0  # s
_POLL = 0.01  # s
_ECHO_LOST = 0.1  # s


@dataclass(frozen=True)
class Checkup:
    """What the board said in about half a second."""

    identity: wire.Identity
    samples: tuple[wire.RawSample, ...]
    lost: int
    damaged: int
    round_trip: float
    """The median time from a greeting to its answer, in s."""


def check_board(
    rig: Rig,
    clock: Callable[[], float] = time.monotonic,
    wait: Callable[[Link, float], None] = Link.wait,
) -> Checkup:
    """Examine the board on ``rig.board.port``, or raise a `RigError` with the fix."""
    link, begun = Link(rig.board, clock), clock()
    samples: list[wire.RawSample] = []
    trips: list[float] = []
    greeted_at = begun
    try:
        while len(samples) < _SAMPLES or link.identity is None:
            for frame in link.poll():
                if isinstance(frame, wire.RawSample):
                    samples.append(frame)
                elif isinstance(frame, wire.Identity):
                    trips.append(clock() - greeted_at)
                    greeted_at = begun - _ECHO_LOST
            waited = clock() - begun
            if link.wrong_board or (link.problem and (samples or waited > _TIME_TO_ANSWER)):
                raise RigError(link.problem)
            if waited > _LONGEST:
                raise RigError("the motor board sends too few samples: check its 1 kHz timer")
            if clock() - greeted_at >= _ECHO_LOST:
                greeted_at = clock()
                link.send(wire.Hello())
            wait(link, _POLL)
        timeline = Timeline(samples[0])
        for raw in samples[1:]:
            timeline.advance(raw)
        lost = timeline.sequence + 1 - len(samples)
        return Checkup(link.identity, tuple(samples), lost, link.damaged, median(trips))
    finally:
        link.close()
