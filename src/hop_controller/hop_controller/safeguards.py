"""Keeps a planned hop from failing on a spot that is far from the one it was planned for.

The plan is made in flight, for the bed's mean. The stance then shows the spot itself. On ground
like that of the plan nothing here acts, and it never acts on fixed controls.
"""

from dataclasses import replace

from hop_controller.forecast import STILL_FALLING, SwitchState
from hop_controller.planning.outlook import HARD, Outlook
from hop_controller.planning.pilot import Pilot
from hop_controller.planning.plan import Plan
from hop_model.rig import Rig
from hop_model.tracking.ground_curve import GroundCurve

_LIFTS_OFF = 1.12  # times the least thrust that takes the foot off the ground
_GIVES_WAY = 1.2  # more, where the foot takes much of the spring's travel
_CURVED = 0.13  # share by which the force's slope differs from force over depth
_SHORT = 0.92  # of the peak force that the plan expects
_RESCUED = 0.6  # of the planned height


class Safeguards:
    """For one stance under ``plan``."""

    def __init__(self, rig: Rig, pilot: Pilot, plan: Plan) -> None:
        self._rig, self._pilot, self._plan = rig, pilot, plan
        self._noisy = Outlook.of(pilot.estimate).noisy
        foot_weight = rig.robot.foot_mass * rig.gravity
        # However much energy it holds, a weaker spring lets the body stop before it has gone slack.
        least_thrust = 2 * (rig.weight + rig.friction) - foot_weight
        self._least_load = _LIFTS_OFF * least_thrust + foot_weight

    def amend(self, curve: GroundCurve, state: SwitchState) -> Plan | None:
        """Return the plan for a switch in this state; None if the leg should not switch yet."""
        peak, depth = state.peak_force, max(curve.surface - state.foot, 1e-6)
        if not peak > 0:
            return None
        curved = abs(curve.slope * depth / peak - 1) > _CURVED
        unforeseen = curved or (self._noisy and peak < _SHORT * self._plan.peak_force)
        if unforeseen and state.body_speed < -STILL_FALLING * self._rig.gravity:
            return None  # the foot has met a soft stretch, and runs ahead of the body
        absorbed = curve.work(state.foot)
        stiffness = peak**2 / (2 * absorbed) if curved and absorbed > 0 else peak / depth
        if peak < self._least_load:  # the thrust will push the foot deeper
            stiffness = min(stiffness, curve.slope)
        plan = self._plan
        if curved or stiffness > HARD:
            plan = self._pilot.on_meeting(stiffness) or plan
        ratio, least_load = plan.force_ratio, self._least_load
        if stiffness > HARD:  # it may be a crust, which a harder push would break
            ratio *= min(plan.peak_force / peak, 1.0)
        elif curved and peak < least_load:
            least_load *= _GIVES_WAY
        ratio = max(ratio, least_load / peak)
        lost = absorbed - peak**2 / (2 * plan.stiffness) if plan.stiffness > 0 else 0.0
        spare = (1 - _RESCUED) * plan.next_height * (self._rig.weight - self._rig.friction)
        if ratio == plan.force_ratio and lost <= spare:
            return plan
        energy = plan.injected_energy + max(lost - spare, 0.0)
        return replace(plan, injected_energy=energy, force_ratio=ratio)
