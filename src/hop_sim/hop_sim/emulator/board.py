"""The motor board on a pseudo-terminal: the firmware's C core, wired to the simulated world."""

import secrets
from pathlib import Path

from hop_driver import wire
from hop_model.board import BATCH, PERIOD, BoardState, Fault, SpringCommand
from hop_model.rig import RigFile
from hop_sim.emulator.board_faults import BoardFault, Faults
from hop_sim.emulator.board_sensors import BoardSensors
from hop_sim.emulator.core import Core
from hop_sim.emulator.terminal import Terminal
from hop_sim.world import World

_TICK_TIME = round(PERIOD / wire.TIME_UNIT)
# Both wrap within the first seconds, so that every run tries the host on it.
_FIRST_SEQUENCE = 2**wire.SEQUENCE_BITS - 1000 * BATCH
_FIRST_TIME = 2**wire.TIME_BITS - 5000 * _TICK_TIME
_DRIFT_RATE = 5.0  # N/s
_RESTARTS = (BoardFault.BOARD_RESET, BoardFault.WRONG_DEVICE, BoardFault.WRONG_VERSION)


class BoardEmulator:
    """The board at ``link_path``. It has no clock: each `tick` is a period, and steps ``world``."""

    def __init__(self, world: World, rig: RigFile, link_path: str | Path) -> None:
        self._world = world
        self._faults = Faults(rig.simulation.seed)
        self._sensors = BoardSensors(world, rig, self._faults)
        self._boot = secrets.randbits(32)
        self._sequence, self._time = _FIRST_SEQUENCE, _FIRST_TIME
        self._core = Core(self._boot, self._sequence)
        self._parser = wire.Parser()
        self._last_command: int | None = None
        self._unsent = b""
        self._closed = False
        self.terminal = Terminal(link_path)

    @property
    def state(self) -> BoardState:
        """As of the last tick."""
        return self._core.state

    @property
    def fault(self) -> Fault:
        """The one that is latched, as of the last tick."""
        return self._core.fault

    @property
    def answered(self) -> bool:
        """Whether a command has come for one of the last `BATCH` samples."""
        if self._last_command is None:
            return False
        return 0 < wire.difference(self._sequence, self._last_command, wire.SEQUENCE_BITS) <= BATCH

    def tick(self) -> None:
        """Read the port, run the board and the world for one period, and write the port."""
        self.receive()
        self.advance()
        self.send()

    def receive(self) -> None:
        """Hand the board what the host has sent, to act on from its next period."""
        if data := self.terminal.read():
            self._core.receive(self._faults.damage(data))
            for frame in self._parser.feed(data):
                if isinstance(frame, SpringCommand):
                    self._last_command = frame.sequence

    def advance(self) -> None:
        """Run the board and the world for one period, and keep what the board says for `send`."""
        core, faults = self._core, self._faults
        if not (self.terminal.plugged or self._closed or BoardFault.UNPLUG in faults):
            self.terminal.replug()
        core.stop_pressed = BoardFault.STOP_BUTTON in faults
        core.drive_fault = BoardFault.DRIVE_FAULT in faults
        sent = core.tick(self._time, *self._sensors.read())
        self._unsent += faults.damage(faults.disguise(sent))
        self._sequence += 1
        self._time += _TICK_TIME
        self._world.step(0.0 if core.drive_fault else core.current, core.switches)
        faults.tick()

    def send(self) -> None:
        """Write what the board has said since the last call."""
        self.terminal.write(self._unsent)
        self._unsent = b""

    def inject(self, name: str, value: float = 0.0) -> None:
        """Start a fault of `docs/firmware.md`, or raise `InputError`. 0 is its default value."""
        fault = BoardFault.named(name, value)
        if fault is BoardFault.CLEAR:
            self._faults.ticks_left.clear()
            self._sensors.drift_rate = 0.0
        elif fault is BoardFault.DRIFTING_SENSOR:
            self._sensors.drift_rate = value or _DRIFT_RATE
        elif fault is not BoardFault.BOARD_RESET:
            self._faults.begin(fault, value)
        if fault is BoardFault.UNPLUG:
            self.terminal.unplug()
        elif fault in _RESTARTS:
            self._restart()

    def close(self) -> None:
        """Remove the port."""
        self._closed = True
        self.terminal.close()

    def _restart(self) -> None:
        self._boot = (self._boot + 1) % 2**32
        self._sequence = self._time = 0
        self._core = Core(self._boot)
        self._sensors.zero_leg()
