"""What the gantry knows of the robot: the motor board's latest samples."""

from collections import deque
from collections.abc import Sequence
from itertools import pairwise
from math import sqrt

from hop_model.board import PERIOD, Sample

WINDOW = 40
"""Samples over which the robot is judged to be still."""

_STILL = 0.1e-3  # m
_NOISE_SPAN = 5.0  # standard deviations, within which most windows of white noise keep


class View:
    """The last `WINDOW` samples. Heights are in m, above the bed's nominal surface."""

    def __init__(self) -> None:
        self.recent: deque[Sample] = deque(maxlen=WINDOW)
        self.count = 0
        """Of all samples so far. It is the procedures' clock, since it can never step back."""

    def add(self, samples: Sequence[Sample]) -> None:
        """Take the next batch."""
        self.recent.extend(samples)
        self.count += len(samples)

    def seconds_since(self, count: int) -> float:
        """Return the plant's time since there were this many samples."""
        return (self.count - count) * PERIOD

    @property
    def body(self) -> float:
        """The body's height."""
        return self.recent[-1].body_height

    @property
    def leg(self) -> float:
        """The leg's length."""
        return self.recent[-1].leg_length

    @property
    def foot(self) -> float:
        """The sole's height."""
        return self.body - self.leg

    @property
    def body_is_still(self) -> bool:
        """Whether the body has kept its height all through the window."""
        return _steady([sample.body_height for sample in self.recent])

    @property
    def is_still(self) -> bool:
        """Whether the leg has kept its length too."""
        return self.body_is_still and self.leg_keeps_within(_STILL)

    @property
    def leg_noise(self) -> float:
        """The jitter of the leg's reading, rms. Only jitter undoes each step with the next."""
        steps = [after.leg_length - before.leg_length for before, after in pairwise(self.recent)]
        undone = -sum(step * following for step, following in pairwise(steps))
        return sqrt(max(undone, 0.0) / WINDOW)

    def leg_keeps_within(self, span: float) -> bool:
        """Return whether the leg's length has varied by less than this in m, beyond its jitter."""
        lengths = [sample.leg_length for sample in self.recent]
        return _steady(lengths, span + _NOISE_SPAN * self.leg_noise)


def _steady(lengths: Sequence[float], span: float = _STILL) -> bool:
    return len(lengths) == WINDOW and max(lengths) - min(lengths) < span
