"""The rig file's `simulation` section. `default_rig.yaml` explains every value."""

from typing import Annotated

from pydantic import Field, model_validator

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
    seed: Count = Field(ge=0, lt=2**63)
    motor: SimulatedMotor

    @property
    def varies_with_place(self) -> bool:
        """Whether a hop's stiffness can be other than `ground_stiffness` lists."""
        return bool(self.patches or self.gradient_x or self.gradient_y)
