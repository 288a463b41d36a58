"""Keeps a planned hop from failing on a spot that is far from the one it was planned for.

The plan is made in flight, for the bed's mean. The stance then shows the spot itself. On ground
like that of the plan nothing here acts, and it never acts on fixed controls.
"""

from dataclasses import replace
from math import isclose

from hop_controller.forecast import STILL_FALLING, SwitchState
from hop_controller.planning.outlook import HARD, SOFTEST, Outlook
from hop_controller.planning.pilot import Pilot
from hop_controller.planning.plan import Plan
from hop_model.rig import Rig
from hop_model.tracking.ground_curve import GroundCurve

_LIFTS_OFF = 1.12  # times the least thrust that takes the foot off the ground
_AS_PLANNED = 0.97  # of the planned load; a plan may come nearer to that least thrust
_GIVES_WAY = 1.2  # more, where the foot takes much of the spring's travel
_CURVED = 0.13  # share by which the force's slope differs from force over depth
_SPARES_A_CRUST = 0.78  # force ratio; a brief impact shows the bearing force only roughly
_SHORT_OF_THE_STOP = 0.4  # of the stroke
_SOFT = 1.15  # times the softest ground that is expected
_UNSETTLED = 0.02  # of the stroke
_SHORT = 0.92  # of the peak force that the plan expects
_FADES = 0.6  # of a steady thrust's digging: the spring weakens as the foot sinks
_RESCUED = 0.6  # of the planned height


class Safeguards:
    """For one stance under ``plan``."""

    def __init__(self, rig: Rig, pilot: Pilot, plan: Plan) -> None:
        self._rig, self._pilot, self._plan = rig, pilot, plan
        self._noisy = Outlook.of(pilot.estimate).noisy
        foot_weight = rig.robot.foot_mass * rig.gravity
        # However much energy it holds, a weaker spring lets the body stop before it has gone slack.
        least_thrust = 2 * (rig.weight + rig.friction) - foot_weight
        planned = _AS_PLANNED * plan.force_ratio * plan.peak_force
        self._least_load = min(_LIFTS_OFF * least_thrust + foot_weight, planned)

    def amend(self, curve: GroundCurve, state: SwitchState, landed_with: float) -> Plan | None:
        """Return the plan for a switch in this state; None if the leg should not switch yet.

        ``landed_with`` is the leg's length at touchdown, in m.
        """
        peak, depth = state.peak_force, max(curve.surface - state.foot, 1e-6)
        if not peak > 0:
            return None
        curved = abs(curve.slope * depth / peak - 1) > _CURVED
        unsettled = landed_with - self._rig.robot.leg_length > _UNSETTLED * self._rig.motor.stroke
        short = self._noisy and peak < _SHORT * self._plan.peak_force
        unforeseen = curved or unsettled or short
        if unforeseen and state.body_speed < -STILL_FALLING * self._rig.gravity:
            return None  # the foot has met a soft stretch, and runs ahead of the body
        gives_way = curved and peak < self._least_load
        absorbed = curve.work(state.foot)
        stiffness = peak**2 / (2 * absorbed) if curved and absorbed > 0 else peak / depth
        stiffness = min(stiffness, curve.slope) if gives_way else stiffness
        plan = self._plan
        if stiffness > HARD or (curved and stiffness < _SOFT * SOFTEST):
            plan = self._pilot.on_meeting(stiffness) or plan

        load, least = plan.force_ratio * peak, self._least_load
        if max(stiffness, peak / depth) > HARD:  # it may be a crust, which a hard push would break
            gentle = max(_SPARES_A_CRUST * peak, self._load_within_stroke(plan, state))
            load = min(load, gentle, plan.force_ratio * plan.peak_force)
        elif gives_way:
            least *= _GIVES_WAY
        ratio = max(load, least) / peak

        lost = absorbed - peak**2 / (2 * plan.stiffness) if plan.stiffness > 0 else 0.0
        spare = (1 - _RESCUED) * plan.next_height * (self._rig.weight - self._rig.friction)
        slope = max(curve.slope, 0.5 * peak / depth)
        dug = _digging(ratio, peak, slope) - _digging(plan.force_ratio, peak, slope)
        if isclose(ratio, plan.force_ratio) and lost <= spare:
            return plan
        energy = plan.injected_energy + max(lost - spare, 0.0) + max(dug, 0.0)
        return replace(plan, injected_energy=energy, force_ratio=ratio)

    def _load_within_stroke(self, plan: Plan, state: SwitchState) -> float:
        """Return the least load in N under which the spring goes slack well short of the stop."""
        rig = self._rig
        squeezed = rig.robot.leg_length - state.leg_length
        energy = plan.injected_energy + 0.5 * plan.leg_stiffness * squeezed**2
        travel = squeezed + _SHORT_OF_THE_STOP * rig.motor.stroke
        return 2 * energy / travel + rig.robot.foot_mass * rig.gravity


def _digging(ratio: float, peak: float, slope: float) -> float:
    """Return the work in J of a steady thrust on ground that bears ``peak`` N and ``slope`` N/m."""
    return 2 * max(ratio - 1, 0.0) * ratio * peak**2 / slope * _FADES
