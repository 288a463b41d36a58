"""How fast the plant's time passes, as its diagnostics tell. Simulated grains make it crawl."""

from typing import Any

from hop_msgs_py import topics
from hop_msgs_py.node import HopNode

_REAL_TIME = 1000  # samples in a report, which comes once a second


class PlantClock:
    """Follows the plant of ``node``'s namespace, at the cost of one message a second."""

    def __init__(self, node: HopNode) -> None:
        self._name = f"{node.get_namespace().rstrip('/')}/plant: link"
        self.time = 0.0
        """The plant's time that has been reported so far, in s."""
        self.pace = 1.0
        """The plant's seconds in each real one, but at most 1, and 1 if it stands still."""
        node.listen(topics.DIAGNOSTICS, self._on_diagnostics, history=False)

    def _on_diagnostics(self, message: Any) -> None:
        values = (pair for one in message.status if one.name == self._name for pair in one.values)
        for pair in values:
            if pair.key == "samples" and pair.value.isdecimal():
                seconds = int(pair.value) / _REAL_TIME
                self.time += seconds
                self.pace = min(seconds, 1.0) or 1.0
