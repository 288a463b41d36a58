"""The springs that reset the leg in flight."""

from hop_model.board import Spring
from hop_model.rig import Rig
from hop_model.springs import flight_spring

_RETRACT_RATE = 90.0  # rad/s
_HOLD_RATE = 130.0  # rad/s; settles within the shortest drop
_LAG = 0.01  # s, from a sample until the leg has followed the command
_FORCE_SHARE = 0.8  # of the motor's limit


class LegReset:
    """Brings the leg to rest at mid-stroke without changing the flight of the centre of mass.

    The leg's force is internal, so it can only matter through the rail's friction. That keeps the
    model's direction as long as the body rises until the apex, and falls after it.
    """

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        # The rail holds the body back and not the foot, which so pulls on the leg in a fall.
        self._foot_pull = rig.friction * rig.robot.foot_mass / rig.robot.mass
        self._retract = flight_spring(rig, _RETRACT_RATE, -self._foot_pull)
        self._hold = flight_spring(rig, _HOLD_RATE, self._foot_pull)

    def rising(self, leg_length: float, speed: float) -> Spring:
        """Return the spring while the centre of mass rises at ``speed``, in m/s."""
        robot = self._rig.robot
        speed_then = max(speed - _LAG * (self._rig.weight + self._rig.friction) / robot.mass, 0.0)
        # Drawing the foot up any faster than this would pull the body down.
        return self._no_faster(self._retract, leg_length, speed_then * robot.mass / robot.foot_mass)

    def falling(self, leg_length: float) -> Spring:
        """Return the spring for a fall, or for the wait before one."""
        return self._no_faster(self._hold, leg_length, float("inf"))

    def approaching(self, compression: Spring) -> Spring:
        """Return ``compression``, shifted so that it keeps a falling leg at its rest length."""
        stiffness, length, _ = compression
        return Spring(stiffness, length - self._foot_pull / stiffness)

    def _no_faster(self, spring: Spring, leg_length: float, speed: float) -> Spring:
        pull = min(spring.damping * speed, _FORCE_SHARE * self._rig.motor.force_limit)
        return spring._replace(
            rest_length=max(spring.rest_length, leg_length - pull / spring.stiffness)
        )
