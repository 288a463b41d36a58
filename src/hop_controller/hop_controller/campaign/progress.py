"""A line for each attempt, with the time that is left."""

import time
from collections import deque
from collections.abc import Callable
from math import isnan

from hop_controller.campaign.runner import Attempt
from hop_model.records import GroundEstimate, describe_flags

_RECENT = 50  # drops, which span several fluidizings


def describe_duration(seconds: float) -> str:
    """Return a duration to the precision that somebody waiting cares about."""
    if seconds < 100:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


class Progress:
    """Counts the drops done, from ``done`` up to ``goal``."""

    def __init__(self, done: int, goal: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._done = done
        self._goal = goal
        self._clock = clock
        self._times = deque([clock()], maxlen=_RECENT + 1)

    def note(self, attempt: Attempt, estimate: GroundEstimate) -> str:
        """Count the attempt if it is kept, and return its line."""
        drop, hop = attempt.drop, attempt.hop
        count = f"{self._done + 1:{len(str(self._goal))}}/{self._goal}"
        start = f"{count}  {drop.injected_energy:.2f} J from {100 * drop.clearance:4.1f} cm:"
        if not attempt.kept:
            return f"{start} to be tried again, as {attempt.reason}"
        self._done += 1
        self._times.append(self._clock())
        pace = (self._times[-1] - self._times[0]) / (len(self._times) - 1)
        after = "  -  " if isnan(hop.next_energy) else f"{hop.next_energy:.3f}"
        ground = "" if isnan(estimate.stiffness) else f", ground {estimate.stiffness:.0f} N/m"
        left = describe_duration(pace * (self._goal - self._done))
        remark = f"  ({describe_flags(hop.flags)})" if hop.flags else ""
        return f"{start} {hop.touchdown_energy:.3f} J to {after} J{ground}, {left} left{remark}"
