"""All that the gantry refuses. Each check raises `InterlockError`, or does nothing."""

from collections.abc import Iterable

from hop_model.board import BoardState, Fault, Sample
from hop_model.gantry.axes import AxesState
from hop_model.gantry.outcome import Code, InterlockError

_LONGEST_SILENCE = 1.0  # s
_LEAST_GAP = 0.5e-3  # m, under a foot that is clear of the bed


def require_samples(silence: float) -> None:
    """Nothing moves unseen. ``silence`` is the time since the last batch, in s."""
    if silence > _LONGEST_SILENCE:
        raise InterlockError(Code.NO_SAMPLES, "no samples are coming from the motor board")


def require_no_fault(samples: Iterable[Sample]) -> None:
    """What stops the motor also stops the gantry and the blower."""
    for sample in samples:
        if sample.fault:
            fault = Fault(sample.fault)
            code = Code.EMERGENCY_STOP if fault is Fault.EMERGENCY_STOP else Code.NOT_ARMED
            raise InterlockError(code, fault.text)


def require_armed(sample: Sample) -> None:
    """Nothing moves until the operator has armed the motor."""
    require_no_fault([sample])
    if sample.state != BoardState.ACTIVE:
        raise InterlockError(Code.NOT_ARMED, "the motor is not armed")


def require_no_problem(axes: AxesState) -> None:
    """The motion controller must be in working order."""
    if axes.problem:
        raise InterlockError(Code.DEVICE_FAULT, axes.problem)


def require_homed(axes: AxesState) -> None:
    """It must also know where it is."""
    require_no_problem(axes)
    if not axes.homed:
        raise InterlockError(Code.NOT_HOMED, "the gantry has not been homed")


def require_grip(axes: AxesState) -> None:
    """The gripper's switch must confirm its hold."""
    if not axes.gripping:
        raise InterlockError(Code.NO_GRIP, "the gripper does not hold the robot")


def require_foot_clear(gap: float, remedy: str = "fetch the robot first") -> None:
    """No travel and no blower with the foot down. ``gap`` is its height above the bed, in m."""
    if not gap > _LEAST_GAP:
        raise InterlockError(Code.FOOT_IN_BED, f"the foot is in the bed: {remedy}")


def require_within(what: str, value: float, low: float, high: float, unit: str = "m") -> None:
    """A value must be a number within its bounds."""
    if not low <= value <= high:
        raise InterlockError(
            Code.OUT_OF_BOUNDS,
            f"{what} ({value:g} {unit}) must lie between {low:g} and {high:g} {unit}",
        )
