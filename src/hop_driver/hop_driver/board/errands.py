"""Requests to the board, repeated until it answers."""

from collections.abc import Callable
from dataclasses import dataclass

from hop_driver import wire
from hop_driver.board.link import SILENCE, Link
from hop_model.board import BoardState, Refusal

_REPEAT = 0.05  # s
_PATIENCE = 2 * SILENCE  # s, so that a dead link is reported as that
_NUMBERS = 2**16 - 1  # 0 is left for requests whose answer nobody awaits


@dataclass(eq=False)
class Errand:
    """Something asked of the board."""

    refusal: str | None = None
    """None while it is under way, empty once it is done, and else the reason why it is not."""


@dataclass
class _Open:
    errand: Errand
    frame: wire.Request | wire.Configure
    begun: float
    sent: float


class Errands:
    """Those under way. A repeat names the same epoch, so the board cannot obey it late."""

    def __init__(self, link: Link, clock: Callable[[], float]) -> None:
        self._link, self._clock = link, clock
        self._open: dict[int, _Open] = {}
        self._number = 0

    def begin(self, frame: wire.Request | wire.Configure) -> Errand:
        """Number ``frame`` and send it."""
        self._number = self._number % _NUMBERS + 1
        now, frame = self._clock(), frame._replace(number=self._number)
        self._open[self._number] = _Open(errand := Errand(), frame, now, now)
        self._link.send(frame)
        return errand

    def answer(self, ack: wire.Ack) -> None:
        """End the errand that ``ack`` is for."""
        if (asked := self._open.pop(ack.number, None)) is not None:
            asked.errand.refusal = "" if _already_done(asked.frame, ack) else ack.reason

    def repeat(self) -> bool:
        """Ask again what is unanswered. Return whether the board may still be expected to."""
        for asked in self._open.values():
            if (now := self._clock()) - asked.begun > _PATIENCE:
                return False
            if now - asked.sent > _REPEAT:
                asked.sent = now
                self._link.send(asked.frame)
        return True

    def abandon(self, reason: str) -> None:
        """End them all."""
        while self._open:
            self._open.popitem()[1].errand.refusal = reason


def _already_done(frame: wire.Request | wire.Configure, ack: wire.Ack) -> bool:
    """Whether a repeat was refused only because the first was obeyed, and its answer lost."""
    if ack.refusal != Refusal.STALE or ack.fault or isinstance(frame, wire.Configure):
        return False
    wanted = BoardState.ACTIVE if frame.action == wire.Action.ARM else BoardState.DISABLED
    return ack.state == wanted
