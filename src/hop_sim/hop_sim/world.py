"""All that is physical in the simulated rig. The simulator and the emulators both act on it."""

from typing import NamedTuple

from hop_model.board import PERIOD
from hop_model.rig import RigFile
from hop_sim.bed import Bed
from hop_sim.carriage import Carriage
from hop_sim.ground import Ground
from hop_sim.mechanics import Mechanics
from hop_sim.motor import Motor
from hop_sim.sensors import Sensors
from hop_sim.terrain import Terrain

_FLUIDIZING_POWER = 0.5  # of the blower's; less does not lift the grains
_LEVELLED = 0.5  # of `gantry.blower_run`, after which the craters are gone


class JumpedOn(NamedTuple):
    """A hop's number, and the stiffness in N/m of the ground that it met."""

    hop: int
    stiffness: float


class World:
    """Robot, motor, sensors, carriage and bed. The robot starts in the gripper, its leg slack."""

    def __init__(self, rig: RigFile) -> None:
        self._rig = rig
        self._motor = Motor(rig.simulation.motor)
        self._terrain = Terrain(rig)
        self._switches_seen = 0
        self._spot = (0.0, 0.0)
        self._in_bed = False
        self._blown = 0.0
        self.sensors = Sensors(rig, rig.simulation.seed)
        self.bed = Bed(rig)
        self.hop = 1
        """Number of the hop that the present ground is for."""
        self.jump: JumpedOn | None = None
        """Of the last switch. Landings and probes meet the ground too, but do not switch."""
        foot = rig.gantry.travel_clearance
        body = foot + rig.robot.leg_length + rig.motor.stroke
        self.robot = Mechanics(rig, self._ground(), body, foot)
        self.carriage = Carriage(self.robot, rig.gantry.acceleration)

    def step(self, current: float, switches: int) -> None:
        """Move on by one period with this motor current, in A. The board's count marks a hop."""
        robot, carriage = self.robot, self.carriage
        if carriage.moving:
            carriage.advance()
        if carriage.position[:2] != self._spot:
            self._renew_ground()
        if carriage.blower or self._blown:
            self._blow(carriage.blower)
        mean_force, robot.motor_force = self._motor.drive(current)
        robot.advance(mean_force, PERIOD)
        if robot.foot < robot.ground.surface:
            self._in_bed = True
            if switches != self._switches_seen and (not self.jump or self.jump.hop != self.hop):
                self.jump = JumpedOn(self.hop, robot.ground.stiffness)
        elif self._in_bed and robot.foot >= self.bed.surface + self._terrain.relief:
            self._in_bed = False
            self.hop += switches != self._switches_seen
            self._switches_seen = switches
            self._renew_ground()

    def level_bed(self, surface: float = 0.0) -> None:
        """Fill every crater, and leave the grains at this height in m."""
        self.bed.craters.clear()
        self.bed.surface = surface
        self.robot.ground = self._ground()

    def settle_motor(self, current: float) -> None:
        """Put the drive at this current in A, as if it had been commanded for ever."""
        self._motor = Motor(self._rig.simulation.motor)
        for _ in range(100):
            _, self.robot.motor_force = self._motor.drive(current)

    def _blow(self, power: float) -> None:
        self._blown = self._blown + PERIOD if power >= _FLUIDIZING_POWER else 0.0
        if self._blown >= _LEVELLED * self._rig.gantry.blower_run:
            self.level_bed()

    def _renew_ground(self) -> None:
        rise = self._terrain.height(self._spot, self.hop)
        self.bed.dent(self._spot, self.robot.ground.floor, rise)
        self._spot = self.carriage.position[:2]
        self.robot.ground = self._ground()

    def _ground(self) -> Ground:
        truth = self._rig.simulation
        rise = self._terrain.height(self._spot, self.hop)
        return Ground(
            stiffness=self._terrain.stiffness(self._spot, self.hop),
            surface=self.bed.surface + rise,
            floor=self.bed.floor(self._spot, rise),
            layer_depth=truth.surface_layer_depth,
            layer_ratio=truth.surface_layer_ratio,
            drag=truth.drag.density * self._rig.robot.foot_area if truth.drag.enabled else 0.0,
            added_mass=truth.added_mass.mass if truth.added_mass.enabled else 0.0,
            added_mass_depth=truth.added_mass.depth,
        )
