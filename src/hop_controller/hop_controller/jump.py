"""The springs of one jump, and the check that the board applied them in time."""

from dataclasses import replace
from math import inf, nan

from hop_controller.forecast import forecast_switch
from hop_controller.laws import FixedEnergyLaw, Law, Switch
from hop_controller.planning.pilot import Pilot
from hop_controller.planning.plan import Plan
from hop_controller.safeguards import Safeguards
from hop_model.board import BATCH, Sample, Spring
from hop_model.records import HopFlag, HopSummary
from hop_model.rig import Controls, Rig
from hop_model.tracking.delivery import with_delivery
from hop_model.tracking.measurement import MeasuredHop
from hop_model.tracking.stance import Stance

_LEAST_COMPRESSION = 0.004  # of the stroke; rail friction stretches the leg just after touchdown
_ON_TIME = 2 * BATCH  # samples, the age of a command that has not been held up
_OLDEST_FORECAST = 18  # samples; an older one misses by more than 1% of the injected energy
_TOLERANCE = 0.03  # of the controls; the switch's own jitter stays within half of this
_CHANGEOVER = 15  # samples after touchdown in which the approach spring does no harm


class Jump:
    """One stance under one set of controls."""

    def __init__(self, rig: Rig, wishes: Controls, law: Law, pilot: Pilot) -> None:
        """With a target height in ``wishes``, the controls are the newest plan's, however old."""
        plan = pilot.plan if wishes.target_height else None
        controls = plan.applied_to(wishes) if plan else wishes
        self._safeguards = plan and Safeguards(rig, pilot, plan)
        self._plans: dict[Spring | None, Plan | None] = {}  # behind each armed spring
        self._law = law
        self._rig = rig
        self._controls = controls
        self._foot_weight = rig.robot.foot_mass * rig.gravity
        self._armed = False
        self._flags = HopFlag(0)
        self._held_up_at = -inf  # the last sample whose command was old
        self._peak_seen = nan  # N, at the switch, as it looked then
        self.compression = Spring(controls.leg_stiffness, rig.robot.leg_length)
        self.extension: Spring | None = None
        """The spring that the board took up, once it has switched."""

    def spring_to_arm(self, stance: Stance) -> Spring | None:
        """Return the extension spring for a switch within the next few ticks, if one may come."""
        squeezed = self.compression.rest_length - stance.readings[-1].leg
        self._armed |= squeezed > _LEAST_COMPRESSION * self._rig.motor.stroke
        if not self._armed or (curve := stance.curve()) is None:
            return None
        if (state := forecast_switch(stance, curve, self.compression)) is None:
            return None
        controls, plan = self._controls, None
        if self._safeguards:
            if (plan := self._safeguards.amend(curve, state, stance.touchdown.leg)) is None:
                return None
            controls = plan.applied_to(controls)
        spring = self._law.extension(
            Switch(
                leg_length=state.leg_length,
                peak_force=state.peak_force,
                compression=self.compression,
                controls=controls,
            )
        )
        self._plans[spring] = plan
        return spring

    def take_up(self, stance: Stance, spring: Spring | None) -> Plan | None:
        """Note that the board has switched to this spring. Return the plan behind it, if any."""
        self.extension = spring
        if curve := stance.curve():
            self._peak_seen = curve.bearing(stance.deepest)
        if plan := self._plans.get(spring):
            self._controls = plan.applied_to(self._controls)
        return plan

    def check_in_force(self, stance: Stance, sample: Sample, spring: Spring | None) -> None:
        """Note whether ``spring``, which the board applied in this sample, was the one due."""
        since_touchdown = sample.sequence - stance.touchdown.sample.sequence
        if sample.sequence - sample.command > _ON_TIME:
            self._held_up_at = sample.sequence
        if spring != self.compression and (
            spring is None or spring.damping > 0 or since_touchdown > _CHANGEOVER
        ):
            self._flags |= (
                HopFlag.LATE_COMMAND if self._held_up(sample) else HopFlag.EARLY_TOUCHDOWN
            )

    def complete(self, stance: Stance, hop: MeasuredHop) -> HopSummary:
        """Return the hop with its controls, and flagged if a delay made the board apply others."""
        summary = replace(
            hop.summary,
            force_ratio=self._controls.force_ratio,
            leg_stiffness=self.compression.stiffness,
            flags=hop.summary.flags | self._flags,
        )
        if stance.switch is None or self.extension is None:
            return summary
        length, sample = stance.switch.leg, stance.switch.sample
        injected = self.extension.energy(length) - self.compression.energy(length)
        load = self.extension.force(length) + self._foot_weight
        late = sample.sequence - sample.command > _OLDEST_FORECAST
        if isinstance(self._law, FixedEnergyLaw):
            missed = abs(injected / self._controls.injected_energy - 1) > _TOLERANCE
            ratio = load / self._peak_seen
            missed |= abs(ratio / self._controls.force_ratio - 1) > _TOLERANCE + 2 * summary.ripple
            late |= missed and self._held_up(sample)
        else:  # it was asked for neither, but with both the map describes any spring
            summary = replace(summary, force_ratio=load / summary.peak_force)
        flags = summary.flags | HopFlag.LATE_COMMAND * late
        springs = (self.compression, self.extension)
        summary = with_delivery(stance.calibration.rig, summary, springs, length, hop.switch_delay)
        return replace(summary, injected_energy=injected, flags=flags)

    def _held_up(self, sample: Sample) -> bool:
        return sample.sequence - self._held_up_at <= _OLDEST_FORECAST
