"""The conversation with GRBL: greeting it, polling it, stopping it, and finding it again.

No `ok` is counted. Each batch of lines ends with `$G`, whose answer comes only once all before it
have been taken, and tells the outputs' state. So a lost `ok` changes nothing.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from hop_driver.grbl.machine import Machine
from hop_driver.grbl.port import LinePort
from hop_driver.grbl.replies import Alarm, Banner, Modes, Refusal, Report, Setting, Vector, parse
from hop_model.errors import RigError

_POLL_PERIOD = 0.2  # s; GRBL asks for 5 Hz at most
_BUFFER = 127  # bytes that GRBL's receive buffer is sure to hold
_BOOT_TIME = 2.5  # s for an Arduino's bootloader, which a byte from us would hold up
_PROMPT = "[MSG:Reset to continue]"  # comes 0.5 s after a hard alarm; an earlier reset is ignored
_PROMPT_TIME = 0.1  # s for GRBL to start listening after it
_PATIENCE = 4.0  # s for any answer
_RETRY_PERIOD = 0.5  # s
_RESET = b"\x18"
_HOMING_RESET = 6  # the alarm that a reset raises during homing


class _Phase(Enum):
    CLOSED = auto()
    BOOTING = auto()  # a banner may come by itself
    RESETTING = auto()  # a banner must come
    READING = auto()  # the settings, then the first report
    READY = auto()
    BRAKING = auto()


@dataclass(frozen=True)
class Status:
    """A report with its machine position in mm."""

    report: Report
    position: Vector
    modes: frozenset[str]
    """The words in force once the last batch had been taken. Empty if it had not been yet."""


class Link:
    """Keeps GRBL ready for orders. ``upset`` hears each mishap, and if the position survived it."""

    def __init__(
        self, path: str, baud: int, clock: Callable[[], float], upset: Callable[[str, bool], None]
    ) -> None:
        self._path, self._baud, self._clock, self._upset = path, baud, clock, upset
        self._port: LinePort | None = None
        self._phase = _Phase.CLOSED
        self._deadline = self._asked = -math.inf
        self._unanswered = 0
        self._modes: frozenset[str] = frozenset()
        self._settings: dict[int, float] = {}
        self._offset: Vector | None = None
        self._stray = ""
        self._homing = False
        self.machine = Machine({})
        self.firmware = ""
        self.problem = f"GRBL has not answered on {path} yet"
        """Why there is no connection; empty if there is one."""
        self.status: Status | None = None
        """The newest report; None from each batch until the next report."""

    @property
    def ready(self) -> bool:
        """Whether GRBL takes orders."""
        return self._phase is _Phase.READY

    def poll(self) -> None:
        """Read what has come, and send what is due."""
        try:
            for line in self._port.read_lines() if self._port else ():
                self._take(line)
            self._keep_time(self._clock())
        except RigError as error:
            self._disconnect(str(error))

    def send(self, lines: Sequence[str]) -> None:
        """Queue a batch whole, so that it is carried out even if this program dies."""
        # The empty line clears the error that grblHAL would repeat.
        data = "\n".join(["", *lines, "$G", ""]).encode()
        if len(data) > _BUFFER:
            raise ValueError(f"{len(data)} bytes would overflow GRBL's buffer")
        self._modes, self.status, self._homing = frozenset(), None, "$H" in lines
        self._write(data)

    def stop(self, *, brake: bool) -> None:
        """Reset GRBL, which empties its queues and switches its outputs off.

        With ``brake``, first bring a move to rest. That also freezes a dwell, and so the blower.
        """
        if self.ready and brake:
            self._enter(_Phase.BRAKING, _PATIENCE)
            self._write(b"!")
        elif self.ready:
            self._reset()

    def close(self) -> None:
        """Let go of the port. A move that is still braking is ended, so that none can resume it."""
        if self._phase is _Phase.BRAKING:
            self._reset()
        if self._port:
            self._port.close()
        self._port, self._phase, self._deadline = None, _Phase.CLOSED, math.inf
        self.problem = "the gantry's port is closed"

    def _take(self, line: str) -> None:
        listening = self._phase in (_Phase.READY, _Phase.BRAKING)
        match parse(line):
            case Banner() as banner:
                self._greet(banner, unasked=listening)
            case Report() as report if listening or (self._phase is _Phase.READING and self._modes):
                self._locate(report)
            case Alarm() as alarm if listening:
                self._enter(_Phase.BOOTING, _BOOT_TIME)
                self._upset(str(alarm), False)
            case Alarm(code) as alarm if not self.problem and code != _HOMING_RESET:
                self._upset(str(alarm), False)
            case Refusal() as refusal if self.ready:
                self._upset(str(refusal), True)
            case Setting(number, value):
                self._settings[number] = value
            case Modes(words) if listening or self._phase is _Phase.READING:
                self._modes, self._homing, self._unanswered = words, False, 0
            case None if line == _PROMPT and not listening:
                self._enter(_Phase.BOOTING, _PROMPT_TIME)
            case None:
                self._stray = line

    def _greet(self, banner: Banner, *, unasked: bool) -> None:
        self._enter(_Phase.READING, _PATIENCE)
        if unasked:
            self._upset("GRBL restarted by itself: check its power and its cable", False)
        if banner.version < (1, 1):
            raise RigError(f"{self._path} runs {banner.text!r}: install GRBL 1.1 or later")
        self.firmware, self._settings, self._offset = banner.text, {}, None
        self.send(["$$"])

    def _locate(self, report: Report) -> None:
        self._unanswered = 0
        self._offset = report.offset or self._offset
        if report.machine is not None:
            x, y, z = report.machine
        elif report.work is not None and self._offset is not None:
            x, y, z = (a + b for a, b in zip(report.work, self._offset, strict=True))
        else:
            return
        self.status = Status(report, (x, y, z), self._modes)
        if self._phase is _Phase.READING:
            self._phase, self.problem, self.machine = _Phase.READY, "", Machine(self._settings)
        elif self._phase is _Phase.BRAKING and report.stopped:
            self._reset()
        elif self._phase is _Phase.BRAKING and report.state == "Hold":
            self._enter(_Phase.BRAKING, _PATIENCE)

    def _keep_time(self, now: float) -> None:
        if not self.ready and now >= self._deadline:
            self._time_out()
        # Polls are counted and not timed, so that a stall of this computer is not blamed on GRBL.
        elif self.ready and not self._homing and self._unanswered * _POLL_PERIOD > _PATIENCE:
            self._reset()
            self._upset("GRBL stopped answering: check its power and its cable", False)
        talking = self._phase in (_Phase.READY, _Phase.BRAKING) or (
            self._phase is _Phase.READING and self._modes
        )
        if talking and now >= self._asked + _POLL_PERIOD:
            self._asked, self._unanswered = now, self._unanswered + 1
            self._write(b"?")

    def _time_out(self) -> None:
        if self._phase is _Phase.CLOSED:
            self._port, self._stray = LinePort(self._path, self._baud), ""
            self._enter(_Phase.BOOTING, _BOOT_TIME)
        elif self._phase in (_Phase.BOOTING, _Phase.BRAKING):
            self._reset()
        elif self._phase is _Phase.READING:
            raise RigError(
                f"GRBL on {self._path} greets but gives no settings or position: "
                "close its safety door, and release its hold and stop buttons"
            )
        else:
            heard = f"it said {self._stray[:40]!r}" if self._stray else "it is silent"
            raise RigError(
                f"the device on {self._path} does not answer as GRBL does ({heard}): check its "
                f"power, and gantry.port and gantry.baud ({self._baud}) in the rig file"
            )

    def _reset(self) -> None:
        self._enter(_Phase.RESETTING, _PATIENCE)
        self._write(_RESET)

    def _enter(self, phase: _Phase, patience: float) -> None:
        self._phase, self._deadline = phase, self._clock() + patience

    def _write(self, data: bytes) -> None:
        try:
            if self._port:
                self._port.write(data)
        except RigError as error:
            self._disconnect(str(error))

    def _disconnect(self, problem: str) -> None:
        was_connected = not self.problem
        if self._port:
            self._port.close()
        self._port, self.status, self.problem = None, None, problem
        self._enter(_Phase.CLOSED, _RETRY_PERIOD)
        if was_connected:
            self._upset(problem, False)
