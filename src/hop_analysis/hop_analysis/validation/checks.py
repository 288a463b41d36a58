"""Holds each stated value against a measurement of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from math import isfinite, nan

from hop_analysis.validation.evidence import Evidence
from hop_analysis.validation.regression import Estimate, average
from hop_model.records import HopSummary

FRICTION_RESOLUTION = 1e-4
"""What the encoders' steps leave in the friction, however many falls there are."""


class Status(str, Enum):
    """How a check came out."""

    PASSED = "passed"
    FAILED = "failed"
    UNTESTED = "untested"


@dataclass(frozen=True)
class Check:
    """It fails if the whole interval of ``measured`` is beyond ``tolerance`` of ``expected``."""

    title: str
    unit: str
    expected: float
    tolerance: float
    measured: Estimate

    @property
    def status(self) -> Status:
        """Untested where there were too few measurements for an interval."""
        if not (isfinite(self.measured.low) and isfinite(self.expected + self.tolerance)):
            return Status.UNTESTED
        gap = max(self.measured.low - self.expected, self.expected - self.measured.high)
        return Status.FAILED if gap > self.tolerance else Status.PASSED


def run_checks(
    evidence: Evidence, fitted: Sequence[HopSummary], stiffness: Estimate, error_share: float
) -> dict[str, Check]:
    """Return each check by name. ``error_share`` is the rms error over the injected energy."""
    rig, robot = evidence.rig, evidence.rig.robot

    def mean(name: str, resolution: float = 0.0) -> Estimate:
        return average((getattr(one, name) for one in evidence.dynamics), resolution)

    friction, ratio = robot.rail_friction, robot.foot_mass / robot.body_mass
    weight = (robot.foot_mass - rig.sensors.mass_below_sensor) * rig.gravity
    # One pair can always be fitted, and two nearly always.
    percent = 100 * error_share if len(fitted) > 2 else nan
    error = Estimate(percent, percent, percent, len(fitted))
    vagueness = max(stiffness.high - stiffness.value, stiffness.value - stiffness.low)
    return {
        "map": Check("Error of the map, rms over injected energy", "%", 0, 1, error),
        "friction": Check(
            "Rail friction, from the free falls",
            "",
            friction,
            max(0.05 * friction, 0.002),
            mean("friction", FRICTION_RESOLUTION),
        ),
        "mass_ratio": Check(
            "Foot over body mass, from the flight", "", ratio, 0.05 * ratio, mean("mass_ratio")
        ),
        "sensed_gain": Check("Motor's gain, by the force sensor", "", 1, 0.02, mean("sensed_gain")),
        "pushing_gain": Check(
            "Motor's gain, by the body's acceleration", "", 1, 0.02, mean("pushing_gain")
        ),
        "foot_weight": Check(
            "Foot's weight on the force sensor",
            "N",
            weight,
            0.1 * robot.foot_mass * rig.gravity,
            mean("sensed_weight"),
        ),
        "force_over_depth": Check(
            "Force over depth at the switch, against the fit",
            "N/m",
            stiffness.value,
            0.02 * stiffness.value + vagueness,
            average(force_over_depth(fitted)),
        ),
    }


def force_over_depth(hops: Sequence[HopSummary]) -> list[float]:
    """Return the ground's force over the depth at each switch that has both, in N/m."""
    return [
        h.peak_force / h.depth_at_switch for h in hops if min(h.peak_force, h.depth_at_switch) > 0
    ]
