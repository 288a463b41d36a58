"""What the controller keeps from plan to plan. Without a target it never loads the solver."""

from dataclasses import replace
from typing import TYPE_CHECKING

from hop_controller.planning.plan import Plan
from hop_model.errors import RigError
from hop_model.records import GroundEstimate
from hop_model.rig import LOWEST_DROP, Controls, Rig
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
        if rig.controls.target_height:
            self.load()

    @property
    def loaded(self) -> bool:
        """Whether a plan would take only milliseconds."""
        return self._planner is not None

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
        if not wishes.target_height:
            self.plan = None
            return
        fall = max(from_height, 0.5 * LOWEST_DROP)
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

    def controls(self, wishes: Controls) -> Controls:
        """Return the controls to hop with: the newest plan's, however old, or the fixed ones."""
        return self.plan.applied_to(wishes) if self.plan and wishes.target_height else wishes
