"""The G-code for each thing that the gantry does, and what must be true once it is done."""

from dataclasses import dataclass

from hop_driver.grbl.replies import Vector
from hop_model.gantry.grbl_settings import Grbl

_RAMP_STEPS = 5  # more would not fit GRBL's receive buffer beside the M5


@dataclass(frozen=True)
class Order:
    """One batch of lines."""

    name: str
    lines: tuple[str, ...]
    dwell: float = 0.0
    """How long GRBL stands still over it, in s."""
    target: Vector | None = None
    """The machine position at its end, in mm, if it is a move."""
    word: str = ""
    """An output's word that must be in force at its end."""

    @property
    def blows(self) -> bool:
        """Whether it runs the blower."""
        return self.word == "M5"


HOMING = Order("homing", ("$H",))


def to_machine(grbl: Grbl, x: float, y: float, z: float) -> Vector:
    """Return the machine position in mm of a place on the rig in m."""
    return (
        round(1000 * (x + grbl.bed_origin_x), 3),
        round(1000 * (y + grbl.bed_origin_y), 3),
        round(1000 * (z + grbl.lift_zero), 3),
    )


def to_rig(grbl: Grbl, position: Vector) -> Vector:
    """Return the place on the rig in m of a machine position in mm."""
    x, y, z = (length / 1000 for length in position)
    return (
        round(x - grbl.bed_origin_x, 6),
        round(y - grbl.bed_origin_y, 6),
        round(z - grbl.lift_zero, 6),
    )


def move(target: Vector, speed: float) -> Order:
    """Go to a machine position in mm at ``speed`` m/s, whatever modes and offsets GRBL has."""
    x, y, z = target
    line = f"G21G90G94G53G1X{x:.3f}Y{y:.3f}Z{z:.3f}F{60_000 * speed:.1f}"
    return Order("a move", (line, "G4P0.01"), target=target)  # a dwell waits for the move


def switch_gripper(grbl: Grbl, *, opened: bool) -> Order:
    """Switch the flood coolant output, which opens the gripper, and wait for the jaws."""
    name, word = ("opening the gripper", "M8") if opened else ("closing the gripper", "M9")
    return Order(name, (f"{word}G4P{grbl.gripper_time:.2f}",), grbl.gripper_time, word=word)


def blow(grbl: Grbl, run: float, ramp: float) -> Order:
    """Run the spindle output at the blower's power, step it down, and switch it off; in s."""
    lines = [f"M3S{grbl.blower_power}G4P{run:.2f}"]
    for step in range(_RAMP_STEPS if ramp else 0):
        power = grbl.blower_power * (1 - (step + 0.5) / _RAMP_STEPS)
        lines.append(f"S{power:.0f}G4P{ramp / _RAMP_STEPS:.2f}")
    return Order("the blower's run", (*lines, "M5"), run + ramp, word="M5")
