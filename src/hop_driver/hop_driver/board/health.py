"""The driver's four diagnostics, each over the time since they were last asked for."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from math import isfinite
from statistics import median

from hop_driver.board.driver import BoardDriver
from hop_model.board import PERIOD, BoardState, Fault, Sample, SpringCommand

_LATE = 0.016  # s; a command this old costs the next hop some percent of its energy
_WARM = 0.8  # of the heat limit

Verdict = tuple[int, str, Mapping[str, object]]
"""A level (0 fine, 1 warning, 2 error), a sentence, and the values behind it."""


class Health:
    """Show it every batch and every command."""

    def __init__(self, driver: BoardDriver, clock: Callable[[], float]) -> None:
        self._driver, self._clock = driver, clock
        self._sent: deque[tuple[int, float]] = deque(maxlen=64)
        self._delays: list[float] = []
        self._oldest = self._saturated = self._bad_commands = 0
        self._flaw = ""
        self._heat = 0.0
        self._line_errors = self._clipped = self._samples = 0

    def saw_batch(self, batch: Sequence[Sample]) -> None:
        """Note a batch that is about to be published."""
        last = batch[-1]
        self._sent.append((last.sequence, self._clock()))
        self._saturated += sum(sample.saturated for sample in batch)
        self._samples += len(batch)
        self._heat = last.heat
        if last.state == BoardState.ACTIVE:
            self._oldest = max(self._oldest, last.sequence - last.command)

    def saw_command(self, command: SpringCommand) -> None:
        """Note a command that has been forwarded."""
        while self._sent and self._sent[0][0] <= command.sequence:
            sequence, sent_at = self._sent.popleft()
            if sequence == command.sequence:
                self._delays.append(self._clock() - sent_at)
        for spring in (command.spring, command.next_spring or command.spring):
            if not isfinite(sum(spring)) or min(spring.stiffness, spring.damping) < 0:
                self._bad_commands += 1
                self._flaw = ", ".join(f"{k} {v:g}" for k, v in spring._asdict().items())
                break

    def examine(self) -> dict[str, Verdict]:
        """Return each diagnostic by its name."""
        return {
            "link": self._link(),
            "loop timing": self._timing(),
            "saturation": self._saturation(),
            "faults": self._faults(),
        }

    def _link(self) -> Verdict:
        link, stream = self._driver.link, self._driver.stream
        before, self._line_errors = self._line_errors, stream.lost + link.damaged
        samples, self._samples = self._samples, 0
        values = {
            "firmware": link.identity.firmware if link.identity else "",
            "low latency": link.low_latency,
            "connections": link.connections,
            "samples": samples,
            "samples lost": stream.lost,
            "frames damaged": link.damaged,
        }
        if link.problem:
            return 2 if stream.timeline else 1, link.problem, values
        if self._line_errors > before:
            return 1, "frames are lost or damaged: check the cable and its shield", values
        return 0, "connected", values

    def _timing(self) -> Verdict:
        delays, oldest = self._delays or [0.0], self._oldest * PERIOD
        self._delays, self._oldest = [], 0
        values = {
            "median delay (ms)": round(1e3 * median(delays), 2),
            "longest delay (ms)": round(1e3 * max(delays), 2),
            "oldest command (ms)": round(1e3 * oldest),
        }
        if oldest > _LATE:
            return 1, f"a command was {1e3 * oldest:.0f} ms old: close other programs", values
        return 0, "on time", values

    def _saturation(self) -> Verdict:
        saturated, self._saturated = self._saturated, 0
        clipped = self._driver.force.clipped - self._clipped
        self._clipped += clipped
        values = {"motor (ms)": saturated, "gauges (ms)": clipped, "heat": round(self._heat, 3)}
        if saturated:
            return 1, "the spring asks for more than motor.force_limit", values
        if clipped:
            return 1, "a gauge of the force sensor is at the end of its range", values
        if self._heat > _WARM:
            return 1, f"the motor is at {self._heat:.0%} of its heat limit: let it cool", values
        return 0, "within limits", values

    def _faults(self) -> Verdict:
        driver = self._driver
        bad, self._bad_commands = self._bad_commands, 0
        values = {
            "fault": driver.fault.value,
            "bad commands": bad,
            "tares": driver.force.tares,
            "drift (N)": round(driver.force.drift, 2),
        }
        if driver.fault is Fault.BAD_COMMAND and self._flaw:
            return 2, f"{driver.cause} (the last had {self._flaw})", values
        if driver.fault and driver.stream.timeline is None:
            return 2, f"{driver.cause}; clear this with 'hop reset'", values
        if driver.fault:
            return 2, driver.cause, values
        if bad:
            return 1, f"the motor board ignored a command with {self._flaw}", values
        if not driver.homing.done:
            return 1, f"the leg is not homed, as {driver.homing.obstacle}", values
        return 0, Fault.NONE.text, values
