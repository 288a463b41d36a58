"""All that is physical in the simulated rig. The simulator and the emulators both act on it."""

from hop_model.board import PERIOD
from hop_model.rig import RigFile
from hop_sim.ground import Ground
from hop_sim.mechanics import Mechanics
from hop_sim.motor import Motor
from hop_sim.sensors import Sensors


class World:
    """Robot, motor, sensors and bed. The robot starts hanging from the lift, its leg slack."""

    def __init__(self, rig: RigFile) -> None:
        self._rig = rig
        self._motor = Motor(rig.simulation.motor)
        self._switches_seen = 0
        self.sensors = Sensors(rig, rig.simulation.seed)
        self.hop = 1
        """Number of the hop that the present ground is for."""
        foot = rig.controls.drop_height
        body = foot + rig.robot.leg_length + rig.motor.stroke
        self.robot = Mechanics(rig, self._fresh_ground(), body, foot)

    def step(self, current: float, switches: int) -> None:
        """Move on by one period with this motor current, in A. The board's count marks a hop."""
        robot = self.robot
        mean_force, robot.motor_force = self._motor.drive(current)
        robot.advance(mean_force, PERIOD)
        if robot.ground.floor < robot.ground.surface < robot.foot:
            self.hop += switches != self._switches_seen
            self._switches_seen = switches
            robot.ground = self._fresh_ground()

    def _fresh_ground(self) -> Ground:
        stiffnesses = self._rig.simulation.ground_stiffness
        return Ground(stiffnesses[min(self.hop, len(stiffnesses)) - 1])
