"""Carries out a campaign's drops, and judges each. It knows nothing of ROS."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from hop_controller.campaign.schema import Campaign, Drop
from hop_controller.experiments.cooling import Cooling, Thermometer
from hop_model.errors import RigError
from hop_model.records import HopFlag, HopSummary, describe_flags
from hop_model.rig import Rig

# The apparatus is to blame for these. A saturated or failed hop is a result.
_SPOILT = (
    HopFlag.LATE_COMMAND
    | HopFlag.SAMPLES_LOST
    | HopFlag.DISTURBED_GROUND
    | HopFlag.UNSETTLED_LEG
    | HopFlag.EARLY_TOUCHDOWN
)
_GIVEN_UP_IN_A_ROW = 2  # drops; one more means that the rig needs its operator


class Robot(Thermometer, Protocol):
    """What a campaign needs of `hop_controller.experiments.hopper.Hopper`."""

    rig: Rig

    def set_controls(self, **controls: float) -> None:
        """Change the controller's parameters."""

    def fetch(self) -> None:
        """Grip the robot, and raise it."""

    def fluidize(self) -> None:
        """Make every spot fresh."""

    def move(self, x: float, y: float) -> None:
        """Travel to a spot."""

    def find_surface(self) -> float:
        """Touch the bed."""

    def drop(self, clearance: float) -> HopSummary:
        """Drop the robot, and let it jump once and land."""


@dataclass(frozen=True)
class Attempt:
    """One try at a drop. One that is ``kept`` despite a ``reason`` was the last allowed."""

    drop: Drop
    number: int
    spot: tuple[float, float]
    hop: HopSummary
    reason: str
    kept: bool


class Runner:
    """Takes the robot from spot to spot over a bed that is fresh at the start."""

    def __init__(self, campaign: Campaign, robot: Robot, tell: Callable[[str], None]) -> None:
        self._campaign = campaign
        self._robot = robot
        self._cooling = Cooling(robot.rig.motor, robot, tell)
        self._spots_used = 0
        self._controls: dict[str, float] = {}
        self._given_up = 0

    def attempts(self, drops: Iterable[Drop]) -> Iterator[Attempt]:
        """Do these drops, and yield each attempt once the robot has landed."""
        for drop in drops:
            if drop.controls != self._controls:
                self._controls = drop.controls
                self._robot.set_controls(**drop.controls)
            yield from self._insist(drop)

    def _insist(self, drop: Drop) -> Iterator[Attempt]:
        allowed = self._campaign.attempts
        begins_a_set = (drop.number - 1) % self._campaign.fluidize_every == 0
        for number in range(1, allowed + 1):
            spot = self._go_to_fresh_ground(fluidize=begins_a_set and number == 1)
            hop = self._robot.drop(drop.clearance)
            reason = describe_flags(hop.flags & _SPOILT)
            kept = not reason or (number == allowed and self._given_up < _GIVEN_UP_IN_A_ROW)
            yield Attempt(drop, number, spot, hop, reason, kept)
            if kept:
                self._given_up = self._given_up + 1 if reason else 0
                return
        raise RigError(
            f"every attempt at {_GIVEN_UP_IN_A_ROW + 1} drops in a row was spoilt: {reason}"
        )

    def _go_to_fresh_ground(self, *, fluidize: bool) -> tuple[float, float]:
        robot, spots = self._robot, self._campaign.spots
        robot.fetch()
        if self._spots_used == len(spots) or (fluidize and self._spots_used):
            robot.fluidize()
            self._spots_used = 0
        self._cooling.before_drop()
        spot = spots[self._spots_used]
        self._spots_used += 1
        robot.move(*spot)
        robot.find_surface()
        return spot
