"""The rig file's `gantry.grbl` section. `default_rig.yaml` explains every value."""

from pydantic import Field

from hop_model.section import Count, Number, Section


class Grbl(Section):
    """Where the bed lies in GRBL's machine coordinates, which are negative, and its timing."""

    bed_origin_x: Number = Field(ge=-50, le=50)
    bed_origin_y: Number = Field(ge=-50, le=50)
    lift_zero: Number = Field(ge=-50, le=50)
    blower_power: Count = Field(ge=10, le=99_999)
    gripper_time: Number = Field(ge=0.01, le=10)
    homing_timeout: Number = Field(ge=1, le=1000)
