"""The rig file's `gantry` section. `default_rig.yaml` explains every value."""

from pydantic import Field

from hop_model.gantry.grbl_settings import Grbl
from hop_model.section import Count, Number, Section


class Gantry(Section):
    """The motion controller that moves the rail, the lift, the gripper and the blower."""

    port: str
    baud: Count = Field(ge=9600, le=2_000_000)
    lift_low: Number = Field(ge=-5, le=5)
    lift_high: Number = Field(gt=0, le=10)
    travel_clearance: Number = Field(ge=0.005, le=1)
    travel_speed: Number = Field(ge=0.005, le=2)
    lift_speed: Number = Field(ge=0.005, le=2)
    acceleration: Number = Field(ge=0.01, le=5)
    probe_speed: Number = Field(ge=0.0005, le=0.02)
    probe_height: Number = Field(ge=0.002, le=0.2)
    probe_depth: Number = Field(gt=0, le=1)
    blower_run: Number = Field(gt=0, le=600)
    blower_ramp: Number = Field(ge=0, le=600)
    grbl: Grbl
