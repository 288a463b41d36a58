"""The lines that GRBL sends, as values."""

import re
from dataclasses import dataclass

Vector = tuple[float, float, float]

_MM_PER_INCH = 25.4
_INCH_DECIMALS = 4  # millimetres come with 3
_NUMBER = r"-?\d{1,9}(?:\.\d{1,9})?"
_VECTOR = re.compile(rf"({_NUMBER}),({_NUMBER}),({_NUMBER})(?:,{_NUMBER})*")
_BANNER = re.compile(r"(Grbl|GrblHAL) (\d{1,3})\.(\d{1,3})\S* \[.*\]$", re.IGNORECASE)
_REPORT = re.compile(r"<([A-Za-z]+)(?::(\d))?\|(.*)>")
_SETTING = re.compile(rf"\$(\d{{1,4}})=({_NUMBER})")
_REFUSAL = re.compile(r"error:(\d{1,4})")
_ALARM = re.compile(r"ALARM:(\d{1,4})")
_MODES = re.compile(r"\[GC:(.*)\]")

_ALARMS = {
    1: "the gantry hit a limit switch",
    2: "a move would have left GRBL's travel: check gantry.grbl in the rig file, and $130 to $132",
    3: "GRBL was reset while it moved",
    6: "homing was cut short by a reset",
    7: "homing was cut short by the safety door",
    8: "homing could not back off a limit switch: check the switch, and raise $27",
    9: "homing found no limit switch: check the switches, and $130 to $132",
    10: "GRBL's emergency stop is pressed, or a second motor did not home",
    11: "GRBL has not been homed",
}
_REFUSALS = {
    5: "homing is switched off: set $22=1",
    8: "it is not idle",
    9: "it is locked until homed",
    13: "the safety door is open",
}


@dataclass(frozen=True)
class Banner:
    """The greeting after every reset. FluidNC gives its own version here."""

    text: str
    version: tuple[int, int]


@dataclass(frozen=True)
class Report:
    """The answer to `?`. Lengths are in mm, whatever $13 says."""

    state: str
    substate: int | None
    machine: Vector | None
    work: Vector | None
    offset: Vector | None
    gripping: bool
    """Whether the probe input, which the gripper's switch is wired to, is triggered."""

    @property
    def stopped(self) -> bool:
        """Whether a reset would lose no steps. Idle is no proof: a move may be about to start."""
        if self.state == "Hold":
            return self.substate == 0
        if self.state == "Door":
            return self.substate in (0, 1)
        return self.state in ("Alarm", "Sleep", "Check")


@dataclass(frozen=True)
class Setting:
    """One line of the answer to `$$`."""

    number: int
    value: float


@dataclass(frozen=True)
class Modes:
    """The answer to `$G`: the words in force, such as M5 and M9."""

    words: frozenset[str]


@dataclass(frozen=True)
class Refusal:
    """`error:N`."""

    code: int

    def __str__(self) -> str:
        reason = _REFUSALS.get(self.code, "check the cable for noise")
        return f"GRBL refused a command (error:{self.code}): {reason}"


@dataclass(frozen=True)
class Alarm:
    """`ALARM:N`."""

    code: int

    def __str__(self) -> str:
        return f"{_ALARMS.get(self.code, 'GRBL raised an alarm')} (ALARM:{self.code})"


Reply = Banner | Report | Setting | Modes | Refusal | Alarm


def parse(line: str) -> Reply | None:
    """Return what ``line`` says. `ok`, messages and noise give None."""
    reply: Reply | None = None
    if found := _REPORT.fullmatch(line):
        reply = _report(*found.groups())
    elif found := _BANNER.search(line):  # a bootloader may put noise before it
        reply = Banner(found[0], (int(found[2]), int(found[3])))
    elif found := _SETTING.fullmatch(line):
        reply = Setting(int(found[1]), float(found[2]))
    elif found := _MODES.fullmatch(line):
        reply = Modes(frozenset(found[1].split()))
    elif found := _REFUSAL.fullmatch(line):
        reply = Refusal(int(found[1]))
    elif found := _ALARM.fullmatch(line):
        reply = Alarm(int(found[1]))
    return reply


def _report(state: str, substate: str | None, rest: str) -> Report | None:
    fields = {name: value for name, _, value in (part.partition(":") for part in rest.split("|"))}
    machine, work, offset = (_vector(fields.get(name, "")) for name in ("MPos", "WPos", "WCO"))
    if machine is None and work is None:
        return None
    number = None if substate is None else int(substate)
    return Report(state, number, machine, work, offset, "P" in fields.get("Pn", ""))


def _vector(text: str) -> Vector | None:
    found = _VECTOR.fullmatch(text)
    if not found:
        return None
    unit = _MM_PER_INCH if len(found[1].partition(".")[2]) == _INCH_DECIMALS else 1.0
    return (unit * float(found[1]), unit * float(found[2]), unit * float(found[3]))
