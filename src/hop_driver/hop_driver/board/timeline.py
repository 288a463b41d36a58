"""Turns the board's short counters into a sequence and a time that start at 0 and only grow."""

from hop_driver import wire
from hop_model.board import BATCH, PERIOD

_TICK = round(PERIOD / wire.TIME_UNIT)
_SLIP = 1000  # ticks by which the board's two counters may disagree; more means a restart


class Timeline:
    """Follows the board from ``first`` on, which should open one of the board's batches."""

    def __init__(self, first: wire.RawSample) -> None:
        self._last = first
        self._origin = first.sequence  # the board's count at sample 0, had it never wrapped
        self._elapsed = 0  # in the board's unit
        self._restarted = False
        self.sequence = 0
        self.command = 0
        """The sequence of the command in force."""

    @property
    def time(self) -> float:
        """Of the newest sample, in s."""
        return self._elapsed / _TICK * PERIOD

    def restart(self) -> None:
        """Expect the board to count from anywhere. That leaves a gap in the sequence."""
        self._restarted = True

    def advance(self, raw: wire.RawSample) -> None:
        """Move on to the next sample that has arrived."""
        # The sequence wraps within an outage of a minute, so the time says how often it has.
        elapsed = (raw.time - self._last.time) % 2**wire.TIME_BITS
        ticks = round(elapsed / _TICK)
        slip = wire.difference(raw.sequence, self._last.sequence + ticks, wire.SEQUENCE_BITS)
        ticks += slip
        if self._restarted or abs(slip) > _SLIP or ticks <= 0:
            ticks = BATCH + (raw.sequence - self.sequence) % BATCH
            elapsed = ticks * _TICK
            self._origin, self._restarted = raw.sequence - self.sequence - ticks, False
        self.sequence += ticks
        self._elapsed += elapsed
        if raw.command != self._last.command:
            age = wire.difference(self.on_board(self.sequence), raw.command, wire.COMMAND_BITS)
            if 0 <= age <= self.sequence:
                self.command = self.sequence - age
        self._last = raw

    def on_board(self, sequence: int) -> int:
        """Return the board's own count for one of this timeline's."""
        return sequence + self._origin
