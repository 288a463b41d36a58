"""The rig file's `hardware` section: how the motor board and its sensors are wired."""

from hop_model.section import Section


class Hardware(Section):
    """What only the board's driver needs to know."""

    board_port: str = ""
