"""When a simulated plant's batches are due, so that it keeps real time."""

from collections.abc import Callable

from hop_model.board import BATCH, PERIOD

_BATCH_TIME = BATCH * PERIOD
# After a stall of this process, a burst of samples would leave the host no time to answer.
_CATCH_UP = 0.6  # of a batch's time, the least gap between two batches
_LARGEST_DEBT = 0.25  # s; time lost beyond this is not made up for


class Schedule:
    """Says when the open batch ends. The first one opens now."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock = clock
        self._sent_at = clock()
        self._due = self._sent_at + _BATCH_TIME  # the open batch's end, had there been no stall

    @property
    def left(self) -> float:
        """Time until the open batch ends, in s. Negative if that is overdue."""
        return max(self._due, self._sent_at + _CATCH_UP * _BATCH_TIME) - self._clock()

    @property
    def ticks_past(self) -> int:
        """How many periods of the open batch are over. A command must not reach back into them."""
        return int(BATCH - self.left / PERIOD)

    @property
    def waited(self) -> float:
        """Time since the last batch, in s."""
        return self._clock() - self._sent_at

    def sent(self, *, paced: bool) -> None:
        """Note that a batch has left. Unless it was ``paced`` by `left`, real time starts anew."""
        self._sent_at = self._clock()
        opened = self._due if paced else self._sent_at
        self._due = max(opened + _BATCH_TIME, self._sent_at - _LARGEST_DEBT)
