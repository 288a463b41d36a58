"""The description of a rig, in SI units. `default_rig.yaml` explains every value."""

import re
from enum import Enum
from typing import Literal

from pydantic import Field, field_validator, model_validator

from hop_model.board_settings import Board
from hop_model.gantry.settings import Gantry
from hop_model.section import Number, Section
from hop_model.simulation_settings import Simulation

LOWEST_DROP = 0.005
"""In m. A shorter fall is too short to measure."""

HIGHEST_DROP = 1.0
"""In m."""

FIXED_ENERGY, FIXED_SPRING = "fixed_energy", "fixed_spring"
"""The names of the laws that are built in."""

LONGEST_LAG = 0.003
"""In s. The most of a current loop's lag that the board can make up for."""


class Robot(Section):
    """The body, the foot and the rail."""

    body_mass: Number = Field(ge=0.05, le=200)
    foot_mass: Number = Field(ge=0.01, le=200)
    foot_area: Number = Field(gt=0, le=1)
    rail_friction: Number = Field(ge=0, lt=1)
    leg_length: Number = Field(gt=0, le=2)

    @property
    def mass(self) -> float:
        """Total mass, in kg."""
        return self.body_mass + self.foot_mass

    @property
    def mass_ratio(self) -> float:
        """μ, the foot's mass over the body's."""
        return self.foot_mass / self.body_mass

    @property
    def reduced_mass(self) -> float:
        """The mass that the leg's spring moves in flight, in kg."""
        return self.body_mass * self.foot_mass / self.mass


class Motor(Section):
    """The linear motor between body and foot."""

    force_limit: Number = Field(gt=0, le=1e5)
    stroke: Number = Field(ge=0.02, le=1)
    force_constant: Number = Field(gt=0, le=1000)
    friction: Number = Field(ge=0, le=100)
    current_lag: Number = Field(ge=0, le=LONGEST_LAG)
    continuous_force: Number = Field(gt=0, le=1e5)
    thermal_time: Number = Field(ge=1, le=1e4)


class Sensors(Section):
    """The encoders and the force sensor."""

    force_noise: Number = Field(ge=0, le=100)
    mass_below_sensor: Number = Field(ge=0)
    body_encoder_step: Number = Field(gt=0, le=1e-4)
    leg_encoder_step: Number = Field(gt=0, le=1e-4)


class Uncertainty(Section):
    """How well the rig's values are known: one standard deviation, as a share or in s."""

    mass: Number = Field(ge=0, le=0.2)
    rail_friction: Number = Field(ge=0, le=1)
    force_constant: Number = Field(ge=0, le=0.2)
    force_gain: Number = Field(ge=0, le=0.2)
    force_delay: Number = Field(ge=0, le=0.01)


class Bed(Section):
    """The bed of grains."""

    depth: Number = Field(gt=0, le=5)
    length: Number = Field(ge=0, le=20)
    width: Number = Field(ge=0, le=20)
    spot_spacing: Number = Field(ge=0.01, le=20)
    keeps_craters: bool

    @property
    def spots(self) -> tuple[tuple[float, float], ...]:
        """The x and y in m of each spot that the bed has room for, in a serpentine."""
        columns, rows = (
            int(side / self.spot_spacing + 1e-9) + 1 for side in (self.length, self.width)
        )
        return tuple(
            (round(column * self.spot_spacing, 9), round(row * self.spot_spacing, 9))
            for row in range(rows)
            for column in range(columns)[:: -1 if row % 2 else 1]
        )


class Style(Enum):
    """Which of the safe gaits at a height the planner takes."""

    CRUISE = "cruise"
    """The most efficient."""
    SPORT = "sport"
    """The one that converges fastest."""


class Controls(Section):
    """What the controller is asked to do in each hop."""

    injected_energy: Number = Field(gt=0, le=1e4)
    force_ratio: Number = Field(gt=0, le=20)
    leg_stiffness: Number = Field(gt=0, le=1e6)
    drop_height: Number = Field(ge=LOWEST_DROP, le=HIGHEST_DROP)
    target_height: Number = Field(ge=0, le=HIGHEST_DROP)
    style: Style


class Extension(Section):
    """The law that chooses the spring at the switch. Reading this section imports nothing."""

    law: str = Field(max_length=200)
    stiffness: Number = Field(gt=0, le=1e6)
    settings: dict[str, Number] = Field(max_length=100)

    def __hash__(self) -> int:
        return hash((self.law, self.stiffness, frozenset(self.settings.items())))

    @field_validator("law")
    @classmethod
    def _check_the_name(cls, law: str) -> str:
        if law in {FIXED_ENERGY, FIXED_SPRING} or re.fullmatch(r"\w+(\.\w+)*:\w+", law):
            return law
        raise ValueError(f"should be {FIXED_ENERGY}, {FIXED_SPRING}, or your own as module:Class")


class Rig(Section):
    """All that a controller may know about the rig."""

    version: Literal[1]
    gravity: Number = Field(gt=0, le=30)
    robot: Robot
    motor: Motor
    sensors: Sensors
    uncertainty: Uncertainty
    bed: Bed
    controls: Controls
    extension: Extension
    board: Board
    gantry: Gantry

    @property
    def weight(self) -> float:
        """The robot's weight, in N."""
        return self.robot.mass * self.gravity

    @property
    def friction(self) -> float:
        """The rail's Coulomb force, in N."""
        return self.robot.rail_friction * self.weight

    @property
    def stiffest_spring(self) -> float:
        """In N/m. The board holds each force for 1 ms: a faster spring is no longer a spring."""
        return self.robot.reduced_mass * 300.0**2

    @model_validator(mode="after")
    def _check_that_the_law_fits(self) -> "Rig":
        law, stiffness, controls = self.extension.law, self.extension.stiffness, self.controls
        if controls.target_height and law != FIXED_ENERGY:
            raise ValueError(
                f"a target height needs the law {FIXED_ENERGY}, whose hops the planner can "
                f"predict, but extension.law is {law}"
            )
        if law == FIXED_SPRING and not controls.leg_stiffness < stiffness <= self.stiffest_spring:
            raise ValueError(
                f"extension.stiffness ({stiffness:g} N/m) must be above controls.leg_stiffness "
                f"({controls.leg_stiffness:g} N/m), or the leg adds no energy, and at most "
                f"{self.stiffest_spring:.0f} N/m"
            )
        return self

    @model_validator(mode="after")
    def _check_that_the_parts_fit(self) -> "Rig":
        robot, motor, gantry = self.robot, self.motor, self.gantry
        body_weight = robot.body_mass * self.gravity
        stiffest = self.stiffest_spring
        softest = body_weight / motor.stroke
        if self.sensors.mass_below_sensor >= robot.foot_mass:
            raise ValueError(
                f"sensors.mass_below_sensor ({self.sensors.mass_below_sensor:g} kg) must be "
                f"less than robot.foot_mass ({robot.foot_mass:g} kg)"
            )
        if motor.stroke >= robot.leg_length:
            raise ValueError(
                f"motor.stroke ({motor.stroke:g} m) must be less than robot.leg_length "
                f"({robot.leg_length:g} m)"
            )
        if motor.force_limit <= self.weight:
            raise ValueError(
                f"motor.force_limit ({motor.force_limit:g} N) must exceed the robot's weight "
                f"({self.weight:.4g} N)"
            )
        if gantry.lift_low >= gantry.lift_high:
            raise ValueError(
                f"gantry.lift_low ({gantry.lift_low:g} m) must be less than gantry.lift_high "
                f"({gantry.lift_high:g} m)"
            )
        if not softest < self.controls.leg_stiffness <= stiffest:
            raise ValueError(
                f"controls.leg_stiffness ({self.controls.leg_stiffness:g} N/m) must lie between "
                f"{softest:.0f} N/m, which just carries the body within motor.stroke, and "
                f"{stiffest:.0f} N/m, the most that a 1 kHz loop renders with these masses"
            )
        return self


class RigFile(Rig):
    """A whole rig file: the rig, and the world that the simulator puts it in."""

    simulation: Simulation

    @property
    def true_robot(self) -> Robot:
        """The simulated robot: as stated, but for what `simulation.robot` sets."""
        return self.robot.model_copy(update=self.simulation.robot.model_dump(exclude_none=True))

    @model_validator(mode="after")
    def _check_that_the_true_foot_fits(self) -> "RigFile":
        if self.sensors.mass_below_sensor >= self.true_robot.foot_mass:
            raise ValueError(
                f"sensors.mass_below_sensor ({self.sensors.mass_below_sensor:g} kg) must be "
                f"less than simulation.robot.foot_mass ({self.true_robot.foot_mass:g} kg)"
            )
        return self

    def without_simulation(self) -> Rig:
        """Return what the controller and the estimator may know."""
        return Rig.model_validate(self.model_dump(exclude={"simulation"}))
