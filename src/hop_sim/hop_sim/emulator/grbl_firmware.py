"""What GRBL 1.1 does with the bytes that it gets, quirks included, for the words a gantry needs."""

import math
import re
from collections.abc import Callable, Generator, Iterable

from hop_sim.carriage import Carriage
from hop_sim.emulator.grbl_steppers import Steppers

_BANNER = "Grbl 1.1h ['$' for help]"
_BUFFER = 128  # bytes
_PLANNER = 15  # moves
_WORK_OFFSET = (-100.0, -50.0, -25.0)  # mm, as left in G54 by some earlier job
_OFFSET_EVERY = 10  # reports
_MM_PER_INCH = 25.4
_RESET = 0x18
_ALARM_PAUSE = 0.5  # s after a hard alarm, in which even a reset is ignored
_LINE_END = re.compile(rb"[\r\n]")
_WORD = re.compile(r"([A-Z])([-+]?(?:\d+\.?\d*|\.\d+))")
_SETTING = re.compile(r"\$(\d+)=(\d+\.?\d*)")
_CODES = {"G0", "G1", "G4", "G21", "G53", "G90", "G94", "M3", "M5", "M8", "M9"}
# Alarms, then errors, by GRBL's numbers.
_HARD_LIMIT, _SOFT_LIMIT, _RESET_IN_MOTION, _RESET_IN_HOMING = 1, 2, 3, 6
_BAD_WORD, _BAD_STATEMENT, _DISABLED, _NOT_IDLE, _LOCKED, _UNSUPPORTED = 1, 3, 5, 8, 9, 20
_NO_FEED, _NO_VALUE = 22, 28

_Work = Generator[None, None, int]
"""A line being carried out. It yields while it waits, and returns its error, or 0."""


class Firmware:
    """The spindle output is the blower, M8 opens the gripper, and the probe input is its switch."""

    def __init__(self, steppers: Steppers, carriage: Carriage, say: Callable[[str], None]) -> None:
        self._steppers, self._carriage, self._say = steppers, carriage, say
        self._settings = steppers.settings
        self._received = bytearray()
        self._work: _Work | None = None
        self._locked = self._frozen = self._homing = self._holding = self._asked = False
        self._spindle_on = self._rapid = False
        self._feed = self._spindle_speed = self._now = 0.0
        self._prompt_at = math.inf
        self._reports = 0
        self.early_idles = 0
        """This many reports say Idle although a move is queued."""

    def boot(self) -> None:
        """Start as from power-up."""
        self.cut_outputs()
        self._steppers.forget_position()
        self._locked = bool(self._settings[22])
        self._start_afresh()

    def run(self, data: bytes, now: float) -> None:
        """Take ``data``, and carry on until the time ``now``, in s."""
        self._now = now
        if self._prompt_at < math.inf:
            if now >= self._prompt_at:
                self._prompt_at = math.inf
                self._say("[MSG:Reset to continue]")
            return
        for byte in data:
            self._receive(byte)
        if self._frozen:
            return
        if self._asked and not self._homing:
            self._report()
        if self._holding:
            return
        self._steppers.run()
        while self._finish_line():
            pass

    def cut_outputs(self) -> None:
        """Stop the motors dead, and switch the blower and the gripper's output off."""
        self._steppers.kill()
        self._carriage.blower = 0.0
        self._carriage.set_gripper(opened=False)

    def hit_limit(self) -> None:
        """Close a limit switch for a moment. While homing, that is taken for a failed cycle."""
        if self._homing:
            self.cut_outputs()
            self._say("ALARM:8")
            self._locked = True
            self._abort()
        else:
            self._freeze(_HARD_LIMIT)

    def change_setting(self, number: int, value: float) -> None:
        """Do what `$number=value` does."""
        self._settings[number] = value
        self._reports = 0

    def _receive(self, byte: int) -> None:
        if byte == _RESET:
            self._reset()
        elif byte == ord("?"):
            self._asked = True
        elif byte == ord("!"):
            if not (self._locked or self._homing):
                self._holding = True
                self._steppers.hold()
        elif byte == ord("~"):
            self._holding = self._holding and self._carriage.moving
        elif byte < 0x80 and len(self._received) < _BUFFER:
            self._received.append(byte)

    def _reset(self) -> None:
        if self._homing or self._carriage.speed:
            self._say(f"ALARM:{_RESET_IN_HOMING if self._homing else _RESET_IN_MOTION}")
            self._locked = True
        self.cut_outputs()
        self._abort()

    def _abort(self) -> None:
        if self._work:
            self._say("ok")  # for the line that was cut short
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._received.clear()
        self._work, self._reports, self._feed, self._spindle_speed = None, 0, 0.0, 0.0
        self._frozen = self._homing = self._holding = self._asked = self._spindle_on = False
        self._rapid, self._prompt_at = True, math.inf
        self._say("")
        self._say(_BANNER)
        if self._locked:
            self._say("[MSG:'$H'|'$X' to unlock]")

    def _freeze(self, alarm: int) -> None:
        self.cut_outputs()
        self._locked = self._frozen = True
        self._prompt_at = self._now + _ALARM_PAUSE
        self._say(f"ALARM:{alarm}")

    def _finish_line(self) -> bool:
        if not self._work:
            if not (end := _LINE_END.search(self._received)):
                return False
            line = "".join(self._received[: end.start()].decode().upper().split())
            del self._received[: end.end()]
            self._work = self._system_command(line) if line.startswith("$") else self._block(line)
        try:
            next(self._work)
        except StopIteration as ended:
            self._work = None
            self._say(f"error:{ended.value}" if ended.value else "ok")
        return self._work is None

    def _system_command(self, line: str) -> _Work:
        if line == "$G":
            spindle = "M3" if self._spindle_on else "M5"
            coolant = "M8" if self._carriage.gripper_open else "M9"
            self._say(
                f"[GC:{'G0' if self._rapid else 'G1'} G54 G17 G21 G90 G94 {spindle} {coolant} T0 "
                f"F{self._feed:.0f} S{self._spindle_speed:.0f}]"
            )
        elif line == "$X":
            self._locked = False
        elif self._steppers.queued:
            return _NOT_IDLE
        elif line == "$$":
            for number, value in self._settings.items():
                self._say(f"${number}={value:.3f}" if number >= 100 else f"${number}={value:.0f}")
        elif line == "$H":
            if not self._settings[22]:
                return _DISABLED
            self._homing = True
            yield from self._steppers.home()
            if self._asked:
                self._report()
            self._homing = self._locked = False
        elif (found := _SETTING.fullmatch(line)) and int(found[1]) in self._settings:
            self.change_setting(int(found[1]), float(found[2]))
        else:
            return _BAD_STATEMENT
        return 0

    def _block(self, line: str) -> _Work:
        if line and self._locked:
            return _LOCKED
        words = [(letter, float(number)) for letter, number in _WORD.findall(line)]
        codes = {f"{letter}{number:g}" for letter, number in words if letter in "GM"}
        values = {letter: number for letter, number in words if letter not in "GM"}
        if _WORD.sub("", line):
            return _BAD_WORD
        if codes - _CODES or set(values) - set("XYZFSP"):
            return _UNSUPPORTED
        if "G4" in codes and "P" not in values:
            return _NO_VALUE
        self._feed = values.get("F", self._feed)
        self._rapid = "G0" in codes or (self._rapid and "G1" not in codes)
        if "S" in values or codes & {"G4", "M3", "M5", "M8", "M9"}:
            while self._steppers.queued:
                yield
            self._switch_outputs(codes, values.get("S", self._spindle_speed))
            end = self._now + values.get("P", 0.0)
            while self._now < end:
                yield
        if values.keys() & set("XYZ"):
            return (yield from self._move(values, in_machine="G53" in codes))
        return 0

    def _switch_outputs(self, codes: set[str], spindle_speed: float) -> None:
        self._spindle_speed = spindle_speed
        self._spindle_on = "M3" in codes or (self._spindle_on and "M5" not in codes)
        self._carriage.blower = self._spindle_on * min(spindle_speed / (self._settings[30] or 1), 1)
        if codes & {"M8", "M9"}:
            self._carriage.set_gripper(opened="M8" in codes)

    def _move(self, values: dict[str, float], *, in_machine: bool) -> _Work:
        if not self._rapid and self._feed <= 0:
            return _NO_FEED
        target = [
            values[axis] + (0 if in_machine else offset) if axis in values else stay
            for axis, offset, stay in zip(
                "XYZ", _WORK_OFFSET, self._steppers.destination, strict=True
            )
        ]
        if self._settings[20] and not self._steppers.reaches(target):
            self._freeze(_SOFT_LIMIT)
        while self._frozen or self._steppers.queued >= _PLANNER:
            yield
        self._steppers.plan(target, math.inf if self._rapid else self._feed / 60)
        return 0

    def _report(self) -> None:
        position = self._steppers.position
        if int(self._settings[10]) & 1:
            place = f"MPos:{self._lengths(position)}"
        else:
            work = (at - offset for at, offset in zip(position, _WORK_OFFSET, strict=True))
            place = f"WPos:{self._lengths(work)}"
        fields = [self._state(), place, f"FS:{60_000 * self._carriage.speed:.0f},0"]
        if self._carriage.gripping:
            fields.append("Pn:P")
        if self._reports % _OFFSET_EVERY == 0:
            fields.append(f"WCO:{self._lengths(_WORK_OFFSET)}")
        self._reports, self._asked = self._reports + 1, False
        self._say(f"<{'|'.join(fields)}>")

    def _state(self) -> str:
        if self._homing:
            return "Home"
        if self._locked:
            return "Alarm"
        if self._holding:
            return f"Hold:{self._carriage.moving:d}"
        if self._steppers.queued and self.early_idles:
            self.early_idles -= 1
            return "Idle"
        return "Run" if self._carriage.moving else "Idle"

    def _lengths(self, lengths: Iterable[float]) -> str:
        if self._settings[13]:
            return ",".join(f"{length / _MM_PER_INCH:.4f}" for length in lengths)
        return ",".join(f"{length:.3f}" for length in lengths)
