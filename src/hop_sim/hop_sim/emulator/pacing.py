"""When the emulated rig's clock moves: with the real one, or in step with the host."""

import time
from collections.abc import Callable

from hop_model.board import BATCH, PERIOD, BoardState
from hop_sim.emulator.bench import Bench

_BATCH_TIME = BATCH * PERIOD
_CRAWL = 0.04  # s per unanswered batch in lockstep, so a dead host trips the watchdog in 1 s
# After a stall of this process, a burst of samples would leave the host no time to answer.
_CATCH_UP = 0.6  # of a batch's time, the least gap between two batches
_LARGEST_DEBT = 0.25  # s; time lost beyond this is not made up for


class Pacer:
    """Runs ``bench`` a batch at a time, so that it wakes far less than once per period."""

    def __init__(
        self, bench: Bench, *, lockstep: bool, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._bench, self._lockstep, self._clock = bench, lockstep, clock
        self._sent_at = clock()
        self._due = self._sent_at + _BATCH_TIME  # the open batch's end, had there been no stall
        self._ticks = 0  # of the open batch

    def step(self) -> float:
        """Do what is due. Return how long to wait for the host before the next call, in s."""
        board = self._bench.board
        if self._lockstep and board.state is BoardState.ACTIVE:
            board.receive()
            if board.answered or self._clock() >= self._sent_at + _CRAWL:
                self.send_batch()
                self._due = self._sent_at + _BATCH_TIME
            return self._sent_at + _CRAWL - self._clock()
        # The periods that fell before a command's arrival must not see it.
        left = self._batch_end() - self._clock()
        self._advance_to(min(int(BATCH - left / PERIOD), BATCH - 1))
        board.receive()
        if left <= 0:
            self.send_batch()
            self._due = max(self._due + _BATCH_TIME, self._sent_at - _LARGEST_DEBT)
        return self._batch_end() - self._clock()

    def send_batch(self) -> None:
        """Finish the open batch and send it, whatever the time."""
        self._advance_to(BATCH)
        self._bench.board.send()
        self._ticks, self._sent_at = 0, self._clock()

    def _batch_end(self) -> float:
        return max(self._due, self._sent_at + _CATCH_UP * _BATCH_TIME)

    def _advance_to(self, ticks: int) -> None:
        while self._ticks < ticks:
            self._bench.advance()
            self._ticks += 1
