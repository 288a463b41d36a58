"""All that is physical in the simulated rig. The simulator and the emulators both act on it."""

from hop_model.board import PERIOD
from hop_model.rig import RigFile
from hop_sim.bed import Bed
from hop_sim.carriage import Carriage
from hop_sim.jump import ApexWatch, Jump
from hop_sim.motor import Motor
from hop_sim.physics import FootForces, make_physics
from hop_sim.sensors import Sensors

_FLUIDIZING_POWER = 0.5  # of the blower's; less does not lift the grains
_LEVELLED = 0.5  # of `gantry.blower_run`, after which the craters are gone


class World:
    """Robot, motor, sensors, carriage and bed. The robot starts in the gripper, its leg slack."""

    def __init__(self, rig: RigFile) -> None:
        self._rig = rig
        self._motor = Motor(rig.simulation.motor)
        self._motor_force = 0.0
        self._switches_seen = self._watched_hop = 0
        self._watch: ApexWatch | None = None
        self._spot = (0.0, 0.0)
        self._in_bed = False
        self._blown = 0.0
        self.sensors = Sensors(rig)
        self.bed = Bed(rig)
        self.hop = 1
        """Number of the hop that the present ground is for."""
        self.jump: Jump | None = None
        """The last to pass its apex. Landings and probes meet the ground too, but do not switch."""
        foot = rig.gantry.travel_clearance
        body = foot + rig.robot.leg_length + rig.motor.stroke
        self.robot = make_physics(rig, self.bed.ground(self._spot, self.hop), body, foot)
        self.carriage = Carriage(self.robot, rig.gantry.acceleration)

    def forces_on_foot(self) -> FootForces:
        """Return the true forces at this instant."""
        return self.robot.forces_on_foot(self._motor_force)

    def step(self, current: float, switches: int) -> None:
        """Move on by one period with this motor current, in A. The board's count marks a hop."""
        carriage = self.carriage
        if carriage.moving:
            carriage.advance()
        if carriage.position[:2] != self._spot:
            self._renew_ground()
        if carriage.blower or self._blown:
            self._blow(carriage.blower)
        mean_force, self._motor_force = self._motor.drive(current)
        self.sensors.feel(self.robot.advance(mean_force, PERIOD))
        self._follow_hop(switches)

    def level_bed(self, surface: float = 0.0) -> None:
        """Fluidize the bed at once, and leave the grains at this height in m."""
        self.bed.fluidize(surface)
        self.robot.set_ground(self.bed.ground(self._spot, self.hop))

    def settle_motor(self, current: float) -> None:
        """Put the drive at this current in A, as if it had been commanded for ever."""
        self._motor = Motor(self._rig.simulation.motor)
        for _ in range(100):
            _, self._motor_force = self._motor.drive(current)

    def _follow_hop(self, switches: int) -> None:
        robot, ground = self.robot, self.robot.ground
        if self._watch and (jump := self._watch.look()):
            self.jump, self._watch = jump, None
            low = self._rig.simulation.toe and jump.hop == self.hop
            if low and robot.foot >= self.bed.highest_surface:  # it will not clear the toe
                self._leave_ground(switches)
        if robot.foot < ground.surface + ground.toe:
            self._in_bed = True
            if switches != self._switches_seen and self._watched_hop != self.hop:
                self._watch, self._watched_hop = ApexWatch(self._rig, robot, self.hop), self.hop
        elif self._in_bed and robot.foot >= self.bed.highest_surface + ground.toe:
            self._leave_ground(switches)

    def _leave_ground(self, switches: int) -> None:
        self._in_bed = False
        self.hop += switches != self._switches_seen
        self._switches_seen = switches
        self._renew_ground()

    def _blow(self, power: float) -> None:
        before = self._blown
        self._blown = before + PERIOD if power >= _FLUIDIZING_POWER else 0.0
        if before <= _LEVELLED * self._rig.gantry.blower_run < self._blown:
            self.level_bed()

    def _renew_ground(self) -> None:
        self.bed.dent(self._spot, self.robot.ground.floor)
        self._spot = self.carriage.position[:2]
        self.robot.set_ground(self.bed.ground(self._spot, self.hop))
