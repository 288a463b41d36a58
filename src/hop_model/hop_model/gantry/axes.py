"""What a motion controller does for the gantry. The simulator and the GRBL driver both fill it."""

from dataclasses import dataclass
from math import nan
from typing import Protocol


@dataclass(frozen=True)
class AxesState:
    """The motion controller at one instant. The position is NaN unless it is homed."""

    x: float = nan
    """Along the bed, in m."""
    y: float = nan
    """Across the bed, in m."""
    z: float = nan
    """The body's height if the gripper has it, in m."""
    homed: bool = False
    busy: bool = False
    """True from the call that gives an order until the order is confirmed finished, or failed."""
    gripping: bool = False
    """Whether the gripper's switch confirms its hold."""
    blowing: bool = False
    problem: str = ""
    """Why the axes cannot be used. Being unhomed is no problem; an order that failed is one."""


class Axes(Protocol):
    """Takes one order at a time, in the rig's coordinates. No call blocks or raises.

    Only `halt` is called while the axes are busy, and only `halt` and `home` while they have a
    problem. The axes check nothing: the interlocks are in `hop_model.gantry.interlocks`.
    """

    @property
    def state(self) -> AxesState:
        """The newest that is known. It is read for every batch of samples, so it must be cheap."""

    def home(self) -> None:
        """Clear any problem that can be cleared, raise the lift to its top, then find x and y."""

    def move_to(self, x: float, y: float, z: float, speed: float) -> None:
        """Go there in a straight line: m and m/s."""

    def halt(self) -> None:
        """Brake at once without losing the position, drop the order, and end the blower.

        The axes stay busy until they stand still. A gripper that holds the robot keeps its hold.
        """

    def open_gripper(self) -> None:
        """Let go, and stay open so that the body can pass."""

    def close_gripper(self) -> None:
        """Close. Once this is finished, `AxesState.gripping` tells whether it caught the body."""

    def run_blower(self, run: float, ramp: float) -> None:
        """Blow at full power for ``run`` seconds, then down to nothing over ``ramp`` seconds."""
