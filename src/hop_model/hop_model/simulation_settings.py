"""The rig file's `simulation` section. `default_rig.yaml` explains every value."""

import re
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field, field_validator, model_validator

from hop_model.section import Count, Number, OneOrMore, Section

SOFTEST_GROUND, STIFFEST_GROUND = 100.0, 1e6
"""In N/m."""

_Stiffness = Annotated[Number, Field(ge=SOFTEST_GROUND, le=STIFFEST_GROUND)]

_FAR = 1e9  # m


class SimulatedMotor(Section):
    """The simulated motor as it really is, which the rig's `motor` section may have wrong."""

    force_constant: Number = Field(gt=0, le=1000)
    friction: Number = Field(ge=0, le=100)
    current_lag: Number = Field(ge=0, le=0.02)


class SimulatedRobot(Section):
    """The robot as it really is. None is as the rig's `robot` section states."""

    body_mass: Number | None = Field(ge=0.01, le=400)
    foot_mass: Number | None = Field(ge=0.002, le=400)
    rail_friction: Number | None = Field(ge=0, lt=1)


class ForceSensor(Section):
    """The flaws of the force sensor. None is no flaw."""

    gain: Number | None = Field(ge=0.1, le=10)
    delay: Number | None = Field(ge=0, le=0.05)
    bandwidth: Number | None = Field(ge=0, le=1e5)


class LegEncoder(Section):
    """The flaws of the leg's encoder. None is no flaw."""

    jitter: Number | None = Field(ge=0, le=20)
    repeats: Number | None = Field(ge=0, le=0.5)


class CurveScale(Section):
    """Factors on a measured curve, to suit it to the robot."""

    depth: Number = Field(ge=0.001, le=1000)
    force: Number = Field(ge=0.001, le=1000)


class GroundCurve(Section):
    """A measured curve as depths in m and forces in N, and the file that it was read from."""

    source: str
    points: tuple[tuple[Number, Number], ...] = Field(max_length=1000)
    warnings: tuple[str, ...] = Field(max_length=100)

    @field_validator("points")
    @classmethod
    def _check_the_points(
        cls, points: tuple[tuple[float, float], ...]
    ) -> tuple[tuple[float, float], ...]:
        if not all(0 <= value <= _FAR for point in points for value in point):
            raise ValueError(f"should hold depths and forces from 0 to {_FAR:g}")
        if any(upper[0] >= lower[0] for upper, lower in pairwise(points)):
            raise ValueError("should have each depth greater than the one before")
        if points and not all(points[-1]):
            raise ValueError("should end with a depth and a force above 0")
        return points


class Patch(Section):
    """A rectangle of stiffer or softer ground. With only one edge it is a step."""

    ratio: Number = Field(ge=0.01, le=100)
    x_from: Number = -_FAR
    x_to: Number = _FAR
    y_from: Number = -_FAR
    y_to: Number = _FAR

    def covers(self, x: float, y: float) -> bool:
        """Whether this place, in m, is in the patch. Its lower edges are, its upper ones not."""
        return self.x_from <= x < self.x_to and self.y_from <= y < self.y_to

    @model_validator(mode="after")
    def _check_that_it_has_an_area(self) -> "Patch":
        if self.x_from >= self.x_to or self.y_from >= self.y_to:
            raise ValueError("should have x_from below x_to, and y_from below y_to")
        return self


class Uneven(Section):
    """A surface whose height differs from spot to spot."""

    enabled: bool
    height: Number = Field(ge=0, le=0.01)


class Drag(Section):
    """A force on the sinking foot that grows as the square of its speed."""

    enabled: bool
    density: Number = Field(ge=0, le=5000)


class AddedMass(Section):
    """Grains that jam under the sinking foot, and move with it."""

    enabled: bool
    mass: Number = Field(ge=0, le=20)
    depth: Number = Field(ge=0.005, le=1)


class Simulation(Section):
    """The simulator's truth."""

    physics: Literal["two_mass", "grains"]
    ground_stiffness: Annotated[tuple[_Stiffness, ...], OneOrMore] = Field(min_length=1)
    patches: Annotated[tuple[Patch, ...], OneOrMore] = Field(max_length=100)
    gradient_x: Number = Field(ge=-20, le=20)
    gradient_y: Number = Field(ge=-20, le=20)
    stride: Number = Field(ge=0, le=20)
    surface_layer_depth: Number = Field(ge=0, le=1)
    surface_layer_ratio: Number = Field(ge=0.05, le=20)
    uneven: Uneven
    drag: Drag
    added_mass: AddedMass
    ground_law: str = Field(max_length=200)
    ground_file: str = Field(max_length=4096)
    ground_file_scale: CurveScale
    ground_curve: GroundCurve
    rebound: Number | None = Field(ge=0, le=0.3)
    toe: Number | None = Field(ge=0, le=0.015)
    ripple: Number | None = Field(ge=0, le=0.3)
    scatter: Number | None = Field(ge=0, le=1)
    force_sensor: ForceSensor
    leg_encoder: LegEncoder
    robot: SimulatedRobot
    seed: Count = Field(ge=0, lt=2**63)
    motor: SimulatedMotor

    @property
    def on_grains(self) -> bool:
        """Whether the ground is simulated grain by grain, which is far slower than real time."""
        return self.physics == "grains"

    @property
    def measured(self) -> bool:
        """Whether the ground is a measured curve."""
        return bool(self.ground_file or self.ground_curve.points)

    @property
    def linear(self) -> bool:
        """Whether the force follows a line in depth, so that the ground has a true stiffness."""
        return self.physics == "two_mass" and not (self.ground_law or self.measured)

    @property
    def varies_with_place(self) -> bool:
        """Whether the bed's mean stiffness can be other than `ground_stiffness` lists."""
        return bool(self.patches or self.gradient_x or self.gradient_y)

    @field_validator("ground_law")
    @classmethod
    def _check_the_name(cls, law: str) -> str:
        if law and not re.fullmatch(r"\w+(\.\w+)*:\w+", law):
            raise ValueError("should name a class of your own as module:Class")
        return law

    @model_validator(mode="after")
    def _check_that_there_is_one_ground(self) -> "Simulation":
        if self.ground_law and self.measured:
            raise ValueError("should have a ground_law or a ground_file, not both")
        return self
