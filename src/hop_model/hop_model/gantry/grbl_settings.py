"""The rig file's `gantry.grbl` section: how the gantry's GRBL controller is set up."""

from pydantic import Field

from hop_model.section import Count, Number, Section


class Grbl(Section):
    """The link, and where the bed lies in GRBL's machine coordinates, which are negative."""

    baud: Count = Field(default=115200, ge=9600, le=2_000_000)
    bed_origin_x: Number = Field(default=-1.0, ge=-50, le=50)
    """Machine X, in m, with the foot above the bed's first spot."""
    bed_origin_y: Number = Field(default=-0.5, ge=-50, le=50)
    """Machine Y, in m, with the foot above the bed's first spot."""
    lift_zero: Number = Field(default=-0.81, ge=-50, le=50)
    """Machine Z, in m, at which the gripper would hold the body at a height of 0."""
    blower_power: Count = Field(default=1000, ge=10, le=99_999)
    """The spindle speed, GRBL's S word, that fluidizes the bed."""
    gripper_time: Number = Field(default=0.2, ge=0.01, le=10)
    """How long the gripper takes to open or close, in s."""
    homing_timeout: Number = Field(default=120.0, ge=1, le=1000)
    """The longest that homing may take, in s. GRBL is silent meanwhile."""
