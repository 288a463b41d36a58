"""What a script can do with the robot."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hop_controller.experiments.hopper import Hopper
    from hop_controller.planning.plan import Plan
    from hop_model.records import GroundEstimate, HopSummary
    from hop_model.rig import Rig


class Robot:
    """The robot that `session` yields. Lengths are in m.

    Each call returns when it is done. A bad control raises `InputError`, and a refusal, a fault or
    a dead node `RigError`.
    """

    def __init__(self, hopper: "Hopper", bag: Path) -> None:
        self._hopper, self._bag = hopper, bag

    @property
    def rig(self) -> "Rig":
        """The rig file's values, without the simulator's."""
        return self._hopper.rig

    @property
    def bag(self) -> Path:
        """The folder of the recording."""
        return self._bag

    @property
    def estimate(self) -> "GroundEstimate":
        """The ground's stiffness, from all hops so far."""
        return self._hopper.estimate

    @property
    def plan(self) -> "Plan | None":
        """The newest plan, if there has been a target."""
        return self._hopper.plan

    def set_controls(self, **controls: float) -> None:
        """Set ``injected_energy`` (J), ``force_ratio`` or ``leg_stiffness`` (N/m); end a target."""
        self._hopper.set_controls(**controls)

    def set_target(self, height: float, *, style: str = "cruise") -> None:
        """Let the planner choose each hop's controls to hold ``height``; 0 ends that."""
        self._hopper.set_target(height, style=style)

    def go_to_fresh_ground(self) -> None:
        """Go to an unused spot and find its surface. Cool the motor or fluidize if need be."""
        self._hopper.go_to_fresh_ground()

    def drop(self, clearance: float, *, hops: int = 1) -> "HopSummary":
        """Lift, release, hop and land. Return the last hop; one that failed has its flag."""
        return self._hopper.drop(clearance, hops=hops)

    def fetch(self) -> None:
        """Grip the robot where it stands, and raise it to travelling height."""
        self._hopper.fetch()

    def move(self, x: float, y: float) -> None:
        """Travel to a spot on the bed."""
        self._hopper.move(x, y)

    def find_surface(self) -> float:
        """Touch the bed, and return its height here."""
        return self._hopper.find_surface()

    def intrude(self, depth: float, speed: float) -> None:
        """Press the foot this deep into the bed, or as deep as is safe, at ``speed`` in m/s."""
        self._hopper.intrude(depth, speed)

    def lift(self, clearance: float) -> None:
        """Hold the foot this far above the surface."""
        self._hopper.lift(clearance)

    def release(self) -> None:
        """Let go of the robot."""
        self._hopper.release()

    def fluidize(self) -> None:
        """Level and loosen the whole bed, which makes every spot fresh."""
        self._hopper.fluidize()

    def sample(self) -> Any:
        """Return a `hop_msgs.msg.Sample` from now."""
        return self._hopper.sample()

    def pause(self, seconds: float) -> None:
        """Let this much time pass on the wall clock, and keep watch on the rig meanwhile."""
        self._hopper.pause(seconds)
