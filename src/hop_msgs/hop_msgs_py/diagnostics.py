"""A node's health on /diagnostics, once a second (REP 107)."""

import time
from collections.abc import Callable, Iterable, Mapping

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue

from hop_msgs_py import topics
from hop_msgs_py.node import HopNode

_LEVELS = (DiagnosticStatus.OK, DiagnosticStatus.WARN, DiagnosticStatus.ERROR)

Finding = tuple[str, int, str, Mapping[str, object]]
"""A name, a level (0 fine, 1 warning, 2 error), a sentence, and the values behind it."""


class Diagnostics:
    """Publishes what ``examine`` finds. Call `poll` from the node's own."""

    def __init__(self, node: HopNode, examine: Callable[[], Iterable[Finding]]) -> None:
        self._node = node
        self._examine = examine
        self._publisher = node.advertise(topics.DIAGNOSTICS)
        self._due = time.monotonic() + 1.0

    def poll(self) -> None:
        """Publish, if a second has passed."""
        if (now := time.monotonic()) < self._due:
            return
        self._due = now + 1.0
        source = self._node.get_fully_qualified_name()
        statuses = [
            DiagnosticStatus(
                level=_LEVELS[level],
                name=f"{source}: {name}",
                message=text,
                hardware_id=source,
                values=[KeyValue(key=key, value=str(value)) for key, value in values.items()],
            )
            for name, level, text, values in self._examine()
        ]
        self._node.send(self._publisher, DiagnosticArray(status=statuses))
