"""A GRBL 1.1 board on a pseudo-terminal: its cable, its power, and the faults of both."""

import math
from collections.abc import Callable
from pathlib import Path

from hop_model.board import PERIOD
from hop_model.errors import InputError
from hop_model.rig import RigFile
from hop_sim.emulator.grbl_firmware import Firmware
from hop_sim.emulator.grbl_steppers import Steppers
from hop_sim.emulator.terminal import Terminal
from hop_sim.world import World

FAULTS = (
    "grbl_locked",
    "grbl_reset",
    "grbl_limit",
    "grbl_lost_ok",
    "grbl_early_idle",
    "grbl_unplug",
    "grbl_silence",
    "grbl_inches",
    "grbl_wpos",
    "grbl_no_auto_reset",
)
_TICKS_PER_TURN = 5  # the firmware runs this seldom to spare the CPU
_BOOT_TIME = 0.25  # s in the bootloader, which is deaf
_MID_MOVE = 0.1  # of a move's length
_UNPLUGGED_TIME = 1.0  # s
_SILENT_TIME = 10.0  # s


class GrblEmulator:
    """Drives ``world.carriage`` as told through the port at ``link_path``."""

    def __init__(self, world: World, rig: RigFile, link_path: str | Path) -> None:
        self._steppers = Steppers(world.carriage, rig)
        self._firmware = Firmware(self._steppers, world.carriage, self._say)
        self._terminal = Terminal(link_path)
        self._ticks = 0
        self._resets_on_open = True
        self._oks_to_lose = 0
        self._in_mid_move: Callable[[], None] | None = None
        self._replug_at = self._boot_at = math.inf
        self._deaf_until = 0.0
        self._firmware.boot()

    @property
    def host_present(self) -> bool:
        """Whether a host has the port open."""
        return self._terminal.host_present

    def tick(self) -> None:
        """Move on by one period. Call it before each `World.step`."""
        self._ticks += 1
        if self._ticks % _TICKS_PER_TURN:
            return
        now = self._ticks * PERIOD
        if now >= self._replug_at:
            self._replug_at = math.inf
            self._terminal.replug()
        if self._terminal.just_opened() and self._resets_on_open:
            self._restart()
        if now >= self._boot_at:
            self._boot_at = math.inf
            self._firmware.boot()
        data = self._terminal.read()
        if self._boot_at < math.inf:
            return
        if self._in_mid_move and self._steppers.progress >= _MID_MOVE:
            strike, self._in_mid_move = self._in_mid_move, None
            strike()
            return
        self._firmware.run(data if now >= self._deaf_until else b"", now)

    def inject(self, name: str, value: float = 0.0) -> None:
        """Cause one of `FAULTS`. ``value`` is a count or a time in s; see docs/grbl.md."""
        if name not in FAULTS:
            raise InputError(f"GRBL has no fault {name!r}: choose from {', '.join(FAULTS)}")
        if not 0 <= value < math.inf:
            raise InputError(f"the value of {name} must be 0 or more and finite, not {value}")
        self._cause(name, value, self._ticks * PERIOD)

    def close(self) -> None:
        """Remove the port."""
        self._terminal.close()

    def _cause(self, name: str, value: float, now: float) -> None:
        count = max(round(value), 1)
        match name:
            case "grbl_locked":
                self._restart()
            case "grbl_reset":
                self._in_mid_move = self._restart
            case "grbl_limit":
                self._in_mid_move = self._firmware.hit_limit
            case "grbl_lost_ok":
                self._oks_to_lose = count
            case "grbl_early_idle":
                self._firmware.early_idles = count
            case "grbl_unplug":
                self._terminal.unplug()
                self._replug_at = now + (value or _UNPLUGGED_TIME)
            case "grbl_silence":
                self._deaf_until = now + (value or _SILENT_TIME)
            case "grbl_inches":
                self._firmware.change_setting(13, 1)
            case "grbl_wpos":
                self._firmware.change_setting(10, 0)
            case "grbl_no_auto_reset":
                self._resets_on_open = False

    def _restart(self) -> None:
        self._firmware.cut_outputs()
        self._boot_at = self._ticks * PERIOD + _BOOT_TIME

    def _say(self, line: str) -> None:
        if line == "ok" and self._oks_to_lose:
            self._oks_to_lose -= 1
        elif self._ticks * PERIOD >= self._deaf_until:
            self._terminal.write(f"{line}\r\n".encode())
