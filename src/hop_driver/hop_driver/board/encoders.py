"""The two encoders: from counts to metres, and the homing of the leg's incremental one."""

from enum import Enum
from math import inf

from hop_driver import wire
from hop_model.rig import Rig

_STILL = 0.1e-3  # m
_CLEAR = 0.002  # m, of a hanging foot above the bed
_HEAP = 0.02  # m, by which the bed under a standing foot may top its nominal surface


class Posture(Enum):
    """Where a slack leg comes to rest. The value says which end of the stroke that is."""

    HANGING = 1
    STANDING = -1


class Encoders:
    """Until the leg is homed, only the changes of its length mean anything."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._body_step = rig.board.body_encoder_sign * rig.sensors.body_encoder_step
        self._leg_step = rig.board.leg_encoder_sign * rig.sensors.leg_encoder_step
        self._home: tuple[int, float] | None = None  # a count, and the length there
        self._anchor = (inf, inf)
        self.body = 0.0
        """The body's height, in m."""
        self.leg = rig.robot.leg_length
        """The leg's length, in m."""
        self.still_for = 0
        """For how many samples neither has moved."""

    def read(self, raw: wire.RawSample) -> None:
        """Take the next sample."""
        count, length = self._home = self._home or (raw.leg_count, self.leg)
        self.leg = length + self._leg_step * wire.difference(raw.leg_count, count, wire.COUNT_BITS)
        body_count = wire.difference(raw.body_count, 0, wire.COUNT_BITS)
        self.body = self._rig.board.body_offset + self._body_step * body_count
        body, leg = self._anchor
        if abs(self.body - body) < _STILL and abs(self.leg - leg) < _STILL:
            self.still_for += 1
        else:
            self._anchor, self.still_for = (self.body, self.leg), 0

    def forget_home(self) -> None:
        """Carry on from the last length, whatever the next count is."""
        self._home, self.still_for = None, 0

    def home(self, count: int, posture: Posture) -> None:
        """Take it that the leg lies on an end stop at this count."""
        self.leg = self._length(posture)
        self._home = (count, self.leg)

    @property
    def posture(self) -> Posture | None:
        """Which stop a slack leg at rest must lie on, by the body's height. None if on neither."""
        if self.body - self._length(Posture.HANGING) > _CLEAR:
            return Posture.HANGING
        if -self._rig.bed.depth < self.body - self._length(Posture.STANDING) < _HEAP:
            return Posture.STANDING
        return None

    @property
    def objection(self) -> str:
        """Why the body's height does not allow homing, and the fix. Empty if it does."""
        if self.posture:
            return ""
        return (
            f"the body's encoder reads {self.body:.3f} m, where the slack leg is on neither end "
            f"stop: hang the robot in the gripper, above "
            f"{self._length(Posture.HANGING) + _CLEAR:.3f} m, or correct board.body_offset "
            "and board.body_encoder_sign"
        )

    def _length(self, posture: Posture) -> float:
        return self._rig.robot.leg_length + posture.value * self._rig.motor.stroke
