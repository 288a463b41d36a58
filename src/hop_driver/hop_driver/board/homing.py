"""Homes the leg where it lies slack on an end stop, and gives the board its configuration."""

from collections import deque

from hop_driver import wire
from hop_driver.board.encoders import Encoders
from hop_driver.board.errands import Errand, Errands
from hop_driver.board.force import ForceSensor, Gauges
from hop_model.board import PERIOD, BoardState
from hop_model.rig import Rig

_AT_REST = 100  # samples
_PATIENCE = 10.0  # s of the board's time


class Homing:
    """One homing, for one start-up of the board. Nothing moves. It tares ``force`` if given."""

    def __init__(
        self, rig: Rig, encoders: Encoders, errands: Errands, force: ForceSensor | None
    ) -> None:
        self._rig, self._encoders, self._errands, self._force = rig, encoders, errands, force
        self._gauges: deque[Gauges] = deque(maxlen=_AT_REST)
        self._errand: Errand | None = None
        self._waited = 0
        self.obstacle = "no sample has come from the motor board yet"
        """What it waits for."""
        encoders.forget_home()

    @property
    def done(self) -> bool:
        """Whether the board has taken the configuration."""
        return self._errand is not None and self._errand.refusal == ""

    @property
    def overdue(self) -> bool:
        """Whether it has waited too long for anything but the operator's reset."""
        return not self.done and self._waited * PERIOD > _PATIENCE

    def step(self, raw: wire.RawSample, boot: int) -> None:
        """Go on with a sample that the encoders have read."""
        self._waited += 1
        if self._errand is not None:
            if self._errand.refusal:
                self.obstacle = f"the motor board refused its settings: {self._errand.refusal}"
                self._errand = None
                self._gauges.clear()
            return
        encoders = self._encoders
        if raw.state != BoardState.DISABLED:
            self.obstacle = "the motor board is still in its safe state"
            self._waited *= not raw.fault
            self._gauges.clear()
        elif not encoders.still_for:
            self.obstacle = "the robot is moving: let it hang still in the gripper"
            self._gauges.clear()
        elif (posture := encoders.posture) is None:
            self.obstacle = encoders.objection
        elif len(self._gauges) < _AT_REST:
            self._gauges.append(raw.gauges)
        else:
            encoders.home(raw.leg_count, posture)
            if self._force:
                self._force.tare(self._gauges, posture)
            settings = wire.Configure.of(self._rig, boot, raw.leg_count, encoders.leg)
            self._errand = self._errands.begin(settings)
