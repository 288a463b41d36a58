"""The simulator's motion controller."""

from math import nan

from hop_model.board import PERIOD
from hop_model.gantry.axes import AxesState
from hop_model.rig import Rig
from hop_sim.carriage import Point
from hop_sim.plant import Plant

_RUN_UP = 0.1e-3  # m, above the ground, from where a descent is never skipped


class SimulatedAxes:
    """Fills `hop_model.gantry.axes.Axes` at the rig's speeds. Like a real one it starts unhomed."""

    def __init__(self, rig: Rig, plant: Plant) -> None:
        self._gantry = rig.gantry
        self._world = plant.world
        self._carriage = plant.world.carriage
        self._origin = self._carriage.position
        self._homed = False
        self._way_home: list[Point] | None = None
        self._blow_left = self._ramp = 0.0

    @property
    def state(self) -> AxesState:
        """The present state."""
        carriage = self._carriage
        x, y, z = carriage.position if self._homed else (nan, nan, nan)
        blowing = self._blow_left > 0
        busy = carriage.moving or blowing or self._way_home is not None
        return AxesState(x, y, z, self._homed, busy, carriage.gripping, blowing)

    def home(self) -> None:
        """Rise, then return to where the carriage started: its limit switches are there."""
        x, y, _ = self._carriage.position
        self._homed, self._way_home = False, [(x, y, self._origin[2]), self._origin]

    def move_to(self, x: float, y: float, z: float, speed: float) -> None:
        """Go there in a straight line: m and m/s."""
        self._carriage.move_to(x, y, z, speed)

    def halt(self) -> None:
        """Brake, and end the blower."""
        self._carriage.stop()
        self._way_home = None
        self._blow_left = self._carriage.blower = 0.0

    def open_gripper(self) -> None:
        """Let go."""
        self._carriage.set_gripper(opened=True)

    def close_gripper(self) -> None:
        """Close, on the body if that is there."""
        self._carriage.set_gripper(opened=False)

    def run_blower(self, run: float, ramp: float) -> None:
        """Blow for ``run`` seconds, then down to nothing over ``ramp`` seconds."""
        self._blow_left, self._ramp = run + ramp, max(ramp, PERIOD)

    def tick(self) -> None:
        """Move on by one period."""
        if self._blow_left > 0:
            self._blow_left = max(self._blow_left - PERIOD, 0.0)
            self._carriage.blower = min(self._blow_left / self._ramp, 1.0)
        if self._way_home is not None and not self._carriage.moving:
            if self._way_home:
                self.move_to(*self._way_home.pop(0), self._gantry.lift_speed)
            else:
                self._homed, self._way_home = True, None


class InstantAxes(SimulatedAxes):
    """Skips the blower's run and all motion, except that of the foot into the ground.

    Goals come when they come. So each order to a held robot settles its leg and restarts the
    sensors' noise, and what follows does not depend on how long it has waited.
    """

    def __init__(self, rig: Rig, plant: Plant) -> None:
        super().__init__(rig, plant)
        self._plant = plant
        self._releases = 0

    def move_to(self, x: float, y: float, z: float, speed: float) -> None:
        """Be there at once, or as far along as the foot is free."""
        robot, carriage = self._world.robot, self._carriage
        if not robot.held:
            carriage.teleport(x, y, z)
            return
        self._plant.settle_leg()
        touching = robot.ground.contact_height + robot.body - robot.foot
        carriage.teleport(x, y, max(z, min(touching + _RUN_UP, robot.body)))
        self._forget(2 * self._releases)
        carriage.move_to(x, y, z, speed)

    def open_gripper(self) -> None:
        """Let go, from the same state every time."""
        if self._carriage.gripping:
            self._forget(2 * self._releases + 1)
            self._releases += 1
        super().open_gripper()

    def run_blower(self, run: float, ramp: float) -> None:  # noqa: ARG002 - they take no time
        """Level the bed at once."""
        self._world.level_bed()

    def _forget(self, noise: int) -> None:
        self._plant.settle_leg()
        self._world.sensors.restart(noise)
