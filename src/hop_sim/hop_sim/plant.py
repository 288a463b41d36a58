"""The simulated rig, as the motor board shows it. It knows nothing of ROS."""

from hop_model.board import PERIOD, BoardState, Sample
from hop_model.rig import RigFile
from hop_sim.board import Board
from hop_sim.world import World

_HOLD_TICKS = 150  # before a release
_SETTLE_TICKS = 110  # the last of those, in which the leg is free


class Plant:
    """Board, sensors, robot and ground. The robot starts disabled, hanging from the lift."""

    def __init__(self, rig: RigFile) -> None:
        self._rig = rig
        self._sequence = 0
        self._release_at: int | None = None
        self._drops = 0
        self.board = Board(rig)
        self.world = World(rig)

    @property
    def at_rest(self) -> bool:
        """Whether the robot hangs from the lift or stands still."""
        robot = self.world.robot
        if robot.held:
            return self._release_at is None
        return max(abs(robot.body_speed), abs(robot.foot_speed)) < 5e-3

    def drop(self, clearance: float) -> None:
        """Put the robot this high, in m, and let go of it shortly."""
        robot = self.world.robot
        robot.held = True
        robot.foot, robot.foot_speed = clearance, 0.0
        robot.body, robot.body_speed = clearance + self._rig.robot.leg_length, 0.0
        self.board.tick(self.world.sensors.lengths(robot)[1])
        self._drops += 1
        self.world.sensors.restart_noise(self._drops)
        self._release_at = self._sequence + _HOLD_TICKS

    def tick(self) -> Sample:
        """Sample the sensors, run the board, and move on by one period."""
        robot, board = self.world.robot, self.board
        if self._sequence == self._release_at:
            robot.held = board.state is not BoardState.ACTIVE
            self._release_at = None
        body_height, leg_length = self.world.sensors.lengths(robot)
        force_x, force_y, force_z, torque_x, torque_y, torque_z = self.world.sensors.wrench(robot)
        motor_force = board.tick(leg_length)
        sample = Sample(
            self._sequence,
            self._sequence * PERIOD,
            body_height,
            leg_length,
            motor_force,
            force_x,
            force_y,
            force_z,
            torque_x,
            torque_y,
            torque_z,
            board.command_in_force,
            board.switches,
            board.state,
            board.fault,
            board.heat,
            board.saturated,
        )
        self.world.step(board.current, board.switches)
        # The foot is clamped at first, so that the hops do not depend on when the drop came.
        if self._release_at is not None and self._release_at - self._sequence > _SETTLE_TICKS:
            robot.foot, robot.foot_speed = robot.body - self._rig.robot.leg_length, 0.0
        self._sequence += 1
        return sample
