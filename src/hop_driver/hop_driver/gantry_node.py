"""The gantry as a ROS node: the conductor's procedures, on a GRBL controller."""

import time
from collections.abc import Iterator
from typing import Any

from hop_driver.grbl.axes import GrblAxes
from hop_model.errors import HopError, RigError
from hop_model.gantry.conductor import Conductor
from hop_model.rig_file import parse_rig
from hop_msgs_py import topics
from hop_msgs_py.diagnostics import Diagnostics, Finding
from hop_msgs_py.gantry_port import GantryPort
from hop_msgs_py.node import HopNode, run_node

_PERIOD = 0.02  # s between polls. A halt does not wait for one: it is sent from the samples.
_TIME_TO_ANSWER = 15.0  # s after the start
_TIME_TO_END = 1.0  # s after a signal, for open goals to get their results
_CRAWLING = 0.02  # s between batches, from which the rig is an emulator that cannot keep real time


class GantryNode(HopNode):
    """Serves the gantry's actions. It ends with an error if GRBL never answers."""

    def __init__(self) -> None:
        super().__init__("gantry")
        rig = parse_rig(self.setting("rig", "", "The rig file's text"))
        self._device = rig.gantry.port
        self._axes = GrblAxes(rig)
        self._conductor = Conductor(rig, self._axes)
        self._port = GantryPort(self, self._conductor)
        self._diagnostics = Diagnostics(self, self._examine)
        self._started = self._due = self._heard_at = time.monotonic()
        self._answered = False
        self.listen(topics.SAMPLES, self._on_samples, history=False)

    def poll(self) -> float | None:
        """Talk to GRBL and to the actions' clients, though not for every batch of samples."""
        if (now := time.monotonic()) < self._due:
            return self._due - now
        self._due = now + _PERIOD
        self._axes.poll()
        self._port.poll()
        self._diagnostics.poll()
        if self.closing:
            return _PERIOD if self._port.busy and self.closing_for < _TIME_TO_END else None
        self._answered = self._answered or self._axes.link.ready
        if not self._answered and now - self._started > _TIME_TO_ANSWER:
            raise RigError(self._axes.link.problem)
        return _PERIOD

    def close(self) -> None:
        """Halt the axes, and end the blower."""
        self._axes.close()

    def _on_samples(self, batch: Any) -> None:
        before, self._heard_at = self._heard_at, time.monotonic()
        if (gap := self._heard_at - before) > _CRAWLING:
            self._axes.allow_more_time(gap)
        self._conductor.observe(batch.samples)

    def _examine(self) -> Iterator[Finding]:
        link = self._axes.link
        level = 0 if not link.problem else 2 if self._answered else 1
        values = {"port": self._device, "firmware": link.firmware}
        yield "link", level, link.problem or "connected", values
        yield self._port.finding()


def main() -> None:
    """Run the gantry's driver."""
    run_node(GantryNode, HopError)


if __name__ == "__main__":
    main()
