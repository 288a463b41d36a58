"""The whole emulated rig: one world, and the two devices that act on it."""

from contextlib import ExitStack

from hop_model.board import PERIOD, BoardState
from hop_model.errors import InputError
from hop_model.rig import RigFile
from hop_sim.emulator.board import BoardEmulator
from hop_sim.emulator.board_faults import LONGEST, BoardFault
from hop_sim.emulator.grbl import GrblEmulator
from hop_sim.world import World

_STILL = 5e-3  # m/s
_RESTED = 0.1  # s, which tells rest from the top of a hop
_SETTLED = 1.2  # s, longer than the safe state holds the robot up before it fades
_HIT = 0.3  # m/s; the safe state's fade lowers the body onto its stop at less than half of this


class Bench:
    """Serves the two ports of ``rig``. It has no clock."""

    def __init__(self, rig: RigFile) -> None:
        if not (rig.board.port and rig.gantry.port):
            raise InputError("the emulator needs board.port and gantry.port in the rig")
        self._mid_stroke, self._stroke = rig.robot.leg_length, rig.motor.stroke
        self._still_for = _SETTLED
        self._idle_for = _SETTLED  # since the board was active
        self._on_stop = True
        self.hit_end_stop = False
        """Whether the leg has ever struck an end stop while the robot was free."""
        self.world = World(rig)
        with ExitStack() as devices:
            self.board = BoardEmulator(self.world, rig, rig.board.port)
            devices.callback(self.board.close)
            self._grbl = GrblEmulator(self.world, rig, rig.gantry.port)
            devices.callback(self._grbl.close)
            self._devices = devices.pop_all()

    @property
    def in_use(self) -> bool:
        """Whether a host has either port open."""
        return self.board.terminal.host_present or self._grbl.host_present

    @property
    def settled(self) -> bool:
        """Whether nothing moves, and nothing is about to."""
        return min(self._still_for, self._idle_for) >= _SETTLED

    @property
    def summary(self) -> str:
        """The true state, as ``key=value`` words."""
        words = {
            "at_rest": "yes" if self._still_for >= _RESTED else "no",
            "held": "yes" if self.world.robot.held else "no",
            "board": self.board.state.name,
            "fault": self.board.fault.name,
            "hit_end_stop": "yes" if self.hit_end_stop else "no",
            "blower": "on" if self.world.carriage.blower else "off",
        }
        return " ".join(f"{key}={value}" for key, value in words.items())

    def advance(self) -> None:
        """Move on by one period. The board's port is read and written through `board`."""
        robot = self.world.robot
        leg_speed = abs(robot.body_speed - robot.foot_speed)
        self._grbl.tick()
        self.board.advance()
        on_stop = abs(robot.body - robot.foot - self._mid_stroke) >= self._stroke
        if on_stop and not self._on_stop and leg_speed > _HIT and not robot.held:
            self.hit_end_stop = True
        self._on_stop = on_stop
        speed = 0.0 if robot.held else max(abs(robot.body_speed), abs(robot.foot_speed))
        still = speed < _STILL and not self.world.carriage.moving
        self._still_for = self._still_for + PERIOD if still else 0.0
        self._idle_for = 0.0 if self.board.state is BoardState.ACTIVE else self._idle_for + PERIOD

    def inject(self, name: str, value: float = 0.0) -> None:
        """Start a fault of either device, or raise `InputError`."""
        (self._grbl if name.startswith("grbl_") else self.board).inject(name, value)

    def start_with(self, faults: str) -> None:
        """Inject a list such as ``garbage,unplug=3``. With no value, a board's fault stays."""
        for item in filter(None, (item.strip() for item in faults.split(","))):
            name, _, text = (part.strip() for part in item.partition("="))
            try:
                value = float(text or 0)
            except ValueError as error:
                raise InputError(f"the value in {item[:40]!r} is not a number") from error
            brief = not name.startswith("grbl_") and BoardFault.named(name, value).brief
            self.inject(name, value or (LONGEST if brief else 0.0))

    def close(self) -> None:
        """Remove both ports."""
        self._devices.close()
