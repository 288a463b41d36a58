"""The truth about each hop: the ground that it met, and how high it went."""

from typing import NamedTuple

from hop_model.rig import RigFile
from hop_sim.ground_laws import MeasuredCurve
from hop_sim.physics import Physics

_RISING = 0.02  # m/s; the centre of mass may stir by less at the switch
_LONGEST_THRUST = 500  # ticks, after which a robot that has not risen will not
_SHALLOWEST = 1e-4  # m


class Jump(NamedTuple):
    """A hop, as `GroundTruth.msg` describes it."""

    hop: int
    stiffness: float
    height: float


class ApexWatch:
    """Follows ``robot`` from the switch of this hop to the apex of its centre of mass."""

    def __init__(self, rig: RigFile, robot: Physics, hop: int) -> None:
        true = rig.true_robot
        self._robot, self._ground, self._hop = robot, robot.ground, hop
        self._share = true.body_mass / true.mass
        self._leg_length = true.leg_length
        self._fall = rig.gravity * (1 - true.rail_friction)
        self._risen = False
        self._ticks = 0

    def look(self) -> Jump | None:
        """Return the hop once it has passed its apex. Call once per period."""
        robot, share, ground = self._robot, self._share, self._ground
        speed = share * robot.body_speed + (1 - share) * robot.foot_speed
        self._risen = self._risen or speed > _RISING
        self._ticks += 1
        if speed > 0 if self._risen else self._ticks < _LONGEST_THRUST:
            return None
        centre = share * (robot.body - self._leg_length) + (1 - share) * robot.foot
        apex = centre + 0.5 * speed**2 / self._fall
        stiffness = ground.stiffness
        if isinstance(ground.law, MeasuredCurve):
            depth = max(ground.depth(ground.floor), _SHALLOWEST)
            stiffness = ground.law.equivalent_stiffness(depth)
        return Jump(self._hop, stiffness, apex - ground.surface)
