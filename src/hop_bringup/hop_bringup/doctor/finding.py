"""The result of one check."""

from dataclasses import dataclass
from enum import Enum


class Level(Enum):
    """An error keeps a run from working. A warning may spoil one."""

    OK = "ok"
    WARNING = "warning"
    ERROR = "error"


@dataclass(frozen=True)
class Finding:
    """What was checked, what was found and, unless all is well, what to do."""

    name: str
    level: Level
    text: str
    fix: str = ""

    @classmethod
    def of(cls, name: str, level: Level, message: str) -> "Finding":
        """Return the finding in one of the drivers' messages, which end in a colon and the fix."""
        text, colon, fix = message.rpartition(": ")
        return cls(name, level, text, fix) if colon else cls(name, level, message, _OTHERWISE)


_OTHERWISE = "check the device's cable and power, and its port in the rig file"
