"""The rig file's `gantry` section."""

from pydantic import Field, model_validator

from hop_model.gantry.grbl_settings import Grbl
from hop_model.section import Number, Section


class Gantry(Section):
    """The motion controller that moves the rail, the lift, the gripper and the blower."""

    port: str = ""
    lift_low: Number = Field(default=-0.1, ge=-5, le=5)
    lift_high: Number = Field(default=0.8, gt=0, le=10)
    travel_clearance: Number = Field(default=0.02, ge=0.005, le=1)
    travel_speed: Number = Field(default=0.2, ge=0.005, le=2)
    lift_speed: Number = Field(default=0.2, ge=0.005, le=2)
    acceleration: Number = Field(default=1.0, ge=0.01, le=5)
    probe_speed: Number = Field(default=0.008, ge=0.0005, le=0.02)
    probe_height: Number = Field(default=0.008, ge=0.002, le=0.2)
    probe_depth: Number = Field(default=0.03, gt=0, le=1)
    blower_run: Number = Field(default=7.0, gt=0, le=600)
    blower_ramp: Number = Field(default=10.0, ge=0, le=600)
    grbl: Grbl = Grbl()

    @model_validator(mode="after")
    def _check_the_lift(self) -> "Gantry":
        if self.lift_low >= self.lift_high:
            raise ValueError(
                f"gantry.lift_low ({self.lift_low:g} m) must be less than gantry.lift_high "
                f"({self.lift_high:g} m)"
            )
        return self
