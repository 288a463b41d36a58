"""The rig file's `gantry` section."""

from hop_model.section import Section


class Gantry(Section):
    """The motion controller that moves the rail, the lift, the gripper and the blower."""

    port: str = ""
