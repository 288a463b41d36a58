"""The force sensor's filter and delay, which act on the force between the samples too."""

from collections import deque
from collections.abc import Sequence
from math import ceil, exp, tau

from hop_model.board import PERIOD


class ForceLag:
    """A first-order filter at ``bandwidth`` in Hz, or none if that is 0, then ``delay`` in s."""

    def __init__(self, delay: float, bandwidth: float) -> None:
        self._delay, self._bandwidth = delay, bandwidth
        self._past: deque[float] = deque()  # newest first, one for each part of a period
        self._step = PERIOD

    def forget(self) -> None:
        """Take the next force to have been there for ever."""
        self._past.clear()

    def add(self, forces: Sequence[float]) -> None:
        """Take the mean force in N in each equal part of one period."""
        if not self._past:
            self._step = PERIOD / len(forces)
            length = ceil(self._delay / self._step) + 2
            self._past = deque([forces[0]] * length, length)
        past = self._past
        left = exp(-tau * self._bandwidth * self._step) if self._bandwidth else 0.0
        for force in forces:
            past.appendleft(force + left * (past[0] - force))

    def read(self, present: float) -> float:
        """Return the reading in N, when the true force at this instant is ``present``."""
        past = self._past
        if not past:
            return present
        # The filter's output is known at the end of each part, and a plain mean at its middle.
        back = self._delay / self._step - (0.0 if self._bandwidth else 0.5)
        if back < 0:
            return past[0] - 2 * back * (present - past[0])
        whole = int(back)
        return past[whole] + (back - whole) * (past[whole + 1] - past[whole])
