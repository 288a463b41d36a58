"""The simulated rig, as the motor board shows it. It knows nothing of ROS."""

from hop_model.board import PERIOD, Sample
from hop_model.rig import RigFile
from hop_sim.board import Board
from hop_sim.world import World

_STILL = 5e-3  # m/s


class Plant:
    """Board, sensors, robot and ground. The robot starts disabled, hanging from the lift."""

    def __init__(self, rig: RigFile) -> None:
        self._rig = rig
        self._sequence = 0
        self.board = Board(rig)
        self.world = World(rig)

    @property
    def time(self) -> float:
        """That of the next sample, in s."""
        return self._sequence * PERIOD

    @property
    def at_rest(self) -> bool:
        """Whether the robot hangs from a lift that has stopped, or stands still."""
        robot = self.world.robot
        if robot.held:
            return not self.world.carriage.moving
        return max(abs(robot.body_speed), abs(robot.foot_speed)) < _STILL

    def settle_leg(self) -> None:
        """Put a hanging leg at rest on the board's spring, so that its past leaves no trace."""
        rig, robot, spring = self._rig, self.world.robot, self.board.spring
        if spring is None or not spring.stiffness:
            return
        strength = rig.simulation.motor.force_constant / rig.motor.force_constant
        pull = rig.true_robot.foot_mass * rig.gravity / strength
        length = spring.rest_length + pull / spring.stiffness
        if abs(length - rig.robot.leg_length) > rig.motor.stroke:
            return
        if robot.body - length <= robot.ground.contact_height:
            return
        robot.place_foot(robot.body - length)
        self.board.settle(self.world.sensors.steady_length(robot))
        self.world.settle_motor(-pull / rig.motor.force_constant)

    def tick(self) -> Sample:
        """Sample the sensors, run the board, and move on by one period."""
        world, board = self.world, self.board
        body_height, leg_length = world.sensors.lengths(world.robot)
        wrench = world.sensors.wrench(world.forces_on_foot())
        force_x, force_y, force_z, torque_x, torque_y, torque_z = wrench
        motor_force = board.tick(leg_length)
        sample = Sample(
            self._sequence,
            self.time,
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
        world.step(board.current, board.switches)
        self._sequence += 1
        return sample
