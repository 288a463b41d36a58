"""What GRBL's own `$` settings say about the machine."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from hop_driver.grbl.orders import to_machine
from hop_driver.grbl.replies import Vector
from hop_model.rig import Rig

_REPORT_ROUNDING = 0.003  # mm, the last digit of a report in inches
_COARSE_STEPS = 20.0  # per mm
_Z_BIT = 4  # in a mask of axes
_ORIGIN_KEYS = ("bed_origin_x", "bed_origin_y", "lift_zero")


@dataclass(frozen=True)
class Machine:
    """The answer to `$$`, by number. FluidNC leaves some out, so each has a default."""

    settings: Mapping[int, float]

    def enabled(self, number: int) -> bool:
        """Whether a setting that is a switch is on."""
        return bool(int(self.settings.get(number, 0)) & 1)  # grblHAL has options in the other bits

    def objection(self, rig: Rig) -> str:
        """Return which setting makes the machine unfit for ``rig``, or an empty string."""
        power = rig.gantry.grbl.blower_power
        if not self.enabled(22):
            return "GRBL has homing switched off: set $22=1"
        if int(self.settings.get(23, 0)) & _Z_BIT:
            return "GRBL would home the lift downwards, into the bed: subtract 4 from $23"
        if self.settings.get(32):
            return "GRBL is in laser mode, in which the blower cannot run: set $32=0"
        if self.settings.get(30, math.inf) < power:
            return (
                f"gantry.grbl.blower_power ({power}) exceeds GRBL's top spindle speed "
                f"($30={self.settings[30]:g}): lower it, or raise $30"
            )
        lowest = to_machine(rig.gantry.grbl, 0, 0, rig.gantry.lift_low)
        highest = to_machine(rig.gantry.grbl, rig.bed.length, rig.bed.width, rig.gantry.lift_high)
        for axis, (low, high) in enumerate(zip(lowest, highest, strict=True)):
            travel = self.settings.get(130 + axis, math.inf)
            if low < -travel or high > 0:
                return (
                    f"the rig needs {'XYZ'[axis]} from {low:g} to {high:g} mm, but GRBL travels "
                    f"from {-travel:g} to 0: check gantry.grbl.{_ORIGIN_KEYS[axis]} in the rig "
                    f"file, and ${130 + axis}"
                )
        return ""

    def agree(self, one: Vector, other: Vector) -> bool:
        """Whether two positions in mm lie within a motor step of each other."""
        return all(
            abs(one[axis] - other[axis])
            <= 1 / (self.settings.get(100 + axis) or _COARSE_STEPS) + _REPORT_ROUNDING
            for axis in range(3)
        )
