"""When the emulated rig's clock moves: with the real one, or in step with the host."""

import time
from collections.abc import Callable

from hop_model.board import BATCH, BoardState
from hop_sim.emulator.bench import Bench
from hop_sim.schedule import Schedule

_CRAWL = 0.04  # s per unanswered batch in lockstep, so a dead host trips the watchdog in 1 s


class Pacer:
    """Runs ``bench`` a batch at a time, so that it wakes far less than once per period."""

    def __init__(
        self, bench: Bench, *, lockstep: bool, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._bench, self._lockstep = bench, lockstep
        self._schedule = Schedule(clock)
        self._ticks = 0  # of the open batch

    def step(self) -> float:
        """Do what is due. Return how long to wait for the host before the next call, in s."""
        board, schedule = self._bench.board, self._schedule
        if self._lockstep and board.state is BoardState.ACTIVE:
            board.receive()
            if board.answered or schedule.waited >= _CRAWL:
                self.send_batch()
            return _CRAWL - schedule.waited
        self._advance_to(min(schedule.ticks_past, BATCH - 1))
        board.receive()
        if schedule.left <= 0:
            self.send_batch(paced=True)
        return schedule.left

    def send_batch(self, *, paced: bool = False) -> None:
        """Finish the open batch and send it, whatever the time."""
        self._advance_to(BATCH)
        self._bench.board.send()
        self._ticks = 0
        self._schedule.sent(paced=paced)

    def _advance_to(self, ticks: int) -> None:
        while self._ticks < ticks:
            self._bench.advance()
            self._ticks += 1
