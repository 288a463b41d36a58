"""The gantry, the lift, the gripper and the blower as a machine. It refuses nothing."""

from math import dist, sqrt

from hop_model.board import PERIOD
from hop_sim.physics import Physics

_JAW = 0.003  # m, by which the gripper may miss the body and still draw it in

Point = tuple[float, float, float]


class Carriage:
    """Carries the rail over the bed, and the gripper along the rail. It starts with the robot."""

    def __init__(self, robot: Physics, acceleration: float) -> None:
        self._robot = robot
        self._start = self._end = (0.0, 0.0, robot.body)
        self._length = self._covered = self._top_speed = 0.0
        self.position: Point = self._start
        """x and y on the bed, and the body's height if the gripper has it, in m."""
        self.acceleration = acceleration
        """Along the path, in m/s²."""
        self.speed = 0.0
        """Along the path, in m/s."""
        self.moving = False
        self.gripper_open = False
        self.blower = 0.0
        """Its power, from 0 to 1. Set it."""

    @property
    def gripping(self) -> bool:
        """What the gripper's switch says."""
        return self._robot.held

    def move_to(self, x: float, y: float, z: float, speed: float) -> None:
        """Set off from rest, in a straight line: m and m/s."""
        self._start, self._end = self.position, (x, y, z)
        self._length, self._covered = dist(self._start, self._end), 0.0
        self._top_speed, self.speed = speed, 0.0
        self.moving = self._length > 0

    def stop(self, *, abruptly: bool = False) -> None:
        """Brake along the path; ``abruptly``, as when the motors lose their steps."""
        self._top_speed = 0.0
        if abruptly:
            self.speed = 0.0

    def teleport(self, x: float, y: float, z: float) -> None:
        """Be there at once and at rest, and the robot too if it is held."""
        self.position, self.speed, self.moving = (x, y, z), 0.0, False
        if (robot := self._robot).held:
            robot.place_foot(max(robot.foot + z - robot.body, robot.ground.floor), robot.foot_speed)
            robot.hold(z)

    def set_gripper(self, *, opened: bool) -> None:
        """Switch the gripper's output. On opens it; off closes it, on the body if that is there."""
        robot = self._robot
        if opened:
            robot.release()
        elif self.gripper_open and abs(robot.body - self.position[2]) <= _JAW:
            robot.hold(self.position[2])
        self.gripper_open = opened

    def advance(self) -> None:
        """Move on by one period, and give a held body the speed that takes it along."""
        gain, left = self.acceleration * PERIOD, self._length - self._covered
        can_stop_from = sqrt(2 * self.acceleration * left)
        self.speed = min(self.speed + gain, max(self._top_speed, self.speed - gain), can_stop_from)
        if self.speed <= 0:
            self.teleport(*self.position)
            return
        self._covered = min(self._covered + self.speed * PERIOD, self._length)
        behind = 1 - self._covered / self._length
        x, y, z = (b + (a - b) * behind for a, b in zip(self._start, self._end, strict=True))
        self.position = (x, y, z)
        if (robot := self._robot).held:
            robot.hold(robot.body, (z - robot.body) / PERIOD)
