"""What the controller keeps from plan to plan. Without a target it never loads the solver."""

from dataclasses import replace
from math import isfinite, isnan, nan
from typing import TYPE_CHECKING

from hop_controller.planning.plan import LEAST_CLEARANCE, Plan
from hop_model.errors import RigError
from hop_model.records import GroundEstimate, HopSummary
from hop_model.rig import Controls, Rig
from hop_model.tracking.calibration import Calibration

if TYPE_CHECKING:
    from hop_controller.planning.planner import Planner


class Pilot:
    """Holds the newest estimate and the newest plan."""

    def __init__(self, rig: Rig) -> None:
        self._rig = rig
        self._planner: Planner | None = None
        self.estimate = GroundEstimate()
        self.plan: Plan | None = None
        self._map_over_plain = 1.0  # the map's estimate over force over depth
        self._amended: Plan | None = None
        self._by_ground: dict[float, Plan] = {}
        if rig.controls.target_height:
            self.load()

    @property
    def loaded(self) -> bool:
        """Whether a plan would take only milliseconds."""
        return self._planner is not None

    @property
    def newest(self) -> Plan | None:
        """The plan, as its stance has amended it."""
        return self._amended or self.plan

    def load(self) -> "Planner":
        """Return the planner. The first call takes a second, or ten if it must compile."""
        if self._planner is None:
            from hop_controller.planning.planner import Planner

            self._planner = Planner(self._rig)
        return self._planner

    def replan(
        self, wishes: Controls, hop: int, from_height: float, calibration: Calibration
    ) -> None:
        """Plan the hop of this number, which falls ``from_height`` m, if there is a target.

        Raises:
            RigError: No controls are safe on the ground as it is known.
        """
        self._by_ground, self._amended = {}, None
        if not wishes.target_height:
            self.plan = None
            return
        if from_height < LEAST_CLEARANCE and self.estimate.hop:
            raise RigError(f"a hop of {1e3 * from_height:.1f} mm is too low to go on from")
        fall = max(from_height, LEAST_CLEARANCE)
        target, style = wishes.target_height, wishes.style
        try:
            plan = self.load().plan(target, style, self.estimate, fall, self.plan, calibration)
        except RigError:
            self.plan = None
            # This rig may be made for other ground than is assumed: let its own controls find out.
            if self.estimate.hops_used:
                raise
        else:
            self.plan = replace(plan, hop=hop)
            if isnan(plan.stiffness):
                self._by_ground = self.load().by_ground(self.plan, fall, calibration)

    def take_estimate(self, estimate: GroundEstimate) -> None:
        """Note what is known of the ground."""
        plain = estimate.force_over_depth
        if estimate.used and plain > 0 and isfinite(estimate.stiffness_high):
            self._map_over_plain = estimate.stiffness / plain
        elif not estimate.used:  # it may have to stand in for the map's estimate
            estimate = replace(estimate, force_over_depth=self._map_over_plain * plain)
        self.estimate = estimate

    def take_hop(self, hop: HopSummary) -> None:
        """Note how a hop came out."""
        if self._planner and self.plan and self.plan.hop == hop.hop and not hop.flags:
            self._planner.trim.add(self.plan, hop)

    def on_meeting(self, stiffness: float) -> Plan | None:
        """Return a plan for the ground that the stance shows, in N/m, if none was known before."""
        below = [ground for ground in self._by_ground if ground <= stiffness]
        return self._by_ground.get(max(below, default=min(self._by_ground, default=nan)))

    def took(self, plan: Plan | None, hop: int) -> None:
        """Note the plan that the hop of this number carried out, as its stance amended it."""
        if plan is not None and plan.hop == hop:
            self._amended = plan
