"""Holds each stated value against a measurement of it."""

from dataclasses import dataclass, replace
from enum import Enum
from math import exp, hypot, isfinite, nan, sqrt

import numpy as np

from hop_analysis.validation.evidence import Evidence
from hop_analysis.validation.force_over_depth import ForceOverDepth
from hop_analysis.validation.hops import Hops
from hop_analysis.validation.regression import Estimate, average
from hop_analysis.validation.stiffness_fit import BedFit

FRICTION_RESOLUTION = 1e-4
"""What the encoders' steps leave in the friction, however many falls there are."""

DEVIATIONS = 3.0
"""How many times its `uncertainty` a stated value may be off."""

LEAST_SHARE = 0.02
"""By so much a gain, a mass or a stiffness may be off, however exact the rig file claims to be."""

SLIGHT_DELAY = 0.5e-3
"""Likewise the force sensor's delay, in s."""

_MAP_ERROR = 0.01  # of the injected energy
_OWN_ERRORS = 2.0  # times the rms that noise and ripple should give
_RIPPLE_IN_RATIO = 2.0  # ripple moves both the force and the surface, and so force over depth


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


def check_rig(evidence: Evidence) -> dict[str, Check]:
    """Return each check of the rig file by name."""
    rig, robot, known = evidence.rig, evidence.rig.robot, evidence.rig.uncertainty

    def mean(name: str, resolution: float = 0.0, scale: float = 1.0) -> Estimate:
        return average((scale * getattr(one, name) for one in evidence.dynamics), resolution)

    def share(*uncertainties: float) -> float:
        return max(DEVIATIONS * hypot(*uncertainties), LEAST_SHARE)

    def gain(title: str, name: str, *uncertainties: float) -> Check:
        return Check(title, "", 1, share(*uncertainties), mean(name))

    friction, ratio = robot.rail_friction, robot.mass_ratio
    return {
        "friction": Check(
            "Rail friction, from the free falls",
            "",
            friction,
            max(max(DEVIATIONS * known.rail_friction, 0.05) * friction, 0.002),
            mean("friction", FRICTION_RESOLUTION),
        ),
        "mass_ratio": Check(
            "Foot over body mass, from the flight",
            "",
            ratio,
            share(sqrt(2) * known.mass) * ratio,
            mean("mass_ratio"),
        ),
        "sensed_gain": gain(
            "Motor's gain, by the force sensor",
            "sensed_gain",
            known.force_constant,
            known.force_gain,
        ),
        "pushing_gain": gain(
            "Motor's gain, by the body's acceleration",
            "pushing_gain",
            known.force_constant,
            known.mass,
        ),
        "force_gain": gain(
            "Force sensor's gain, by the motion", "force_gain", known.force_gain, known.mass
        ),
        "force_delay": Check(
            "Force sensor's delay, with its filter",
            "ms",
            0,
            1e3 * max(DEVIATIONS * known.force_delay, SLIGHT_DELAY),
            mean("force_delay", scale=1e3),
        ),
        "foot_weight": Check(
            "Foot's weight on the force sensor",
            "N",
            (robot.foot_mass - rig.sensors.mass_below_sensor) * rig.gravity,
            max(0.1, share(known.mass, known.force_gain)) * robot.foot_mass * rig.gravity,
            mean("sensed_weight", np.nan_to_num(mean("weight_resolution").value)),
        ),
    }


def check_map(hops: Hops, bed: BedFit, plain: ForceOverDepth) -> Check:
    """Return the check of the map's error.

    The bed may scatter, if force over depth shows the same spots to be stiff as the map does.
    """
    count, percent, expected = bed.stiffness.count, nan, bed.own_error
    if count > 2:  # one pair can always be fitted, and two nearly always
        logs = np.full((1, count), np.log(bed.stiffness.value))
        if plain.logs.size and plain.step is None:
            logs = np.vstack([logs, logs + np.clip(plain.logs - plain.logs.mean(), -2, 2)])
            expected = hypot(expected, _RIPPLE_IN_RATIO * plain.ripple * bed.slope)
        predicted = hops.predicted(np.exp(logs))
        for side in (-LEAST_SHARE, LEAST_SHARE):  # a hop may be just beside the edge of failure
            if not predicted.all():
                predicted = np.where(predicted == 0, hops.predicted(np.exp(logs + side)), predicted)
        squared = np.mean((predicted - hops.next_energy) ** 2, axis=1)
        percent = 100 * sqrt(squared.min()) / float(hops.injected_energy.mean())
    tolerance = 100 * max(_MAP_ERROR, _OWN_ERRORS * expected)
    error = Estimate(percent, percent, percent, count)
    return Check("Error of the map, rms over injected energy", "%", 0, tolerance, error)


def check_force_over_depth(bed: BedFit, plain: ForceOverDepth) -> Check:
    """Return the check of the fit. The two are compared hop by hop, so scatter cancels."""
    fit, measured = bed.stiffness, Estimate()
    if plain.logs.size:
        gap = average(plain.logs - bed.grounds)
        value, low, high = (
            fit.value * exp(min(end, 10.0)) for end in (gap.value, gap.low, gap.high)
        )
        measured = Estimate(value, low, high, gap.count)
        measured = measured if gap.count > 1 else replace(measured, low=nan, high=nan)
    share = LEAST_SHARE + 1.96 * bed.shared_error if isfinite(fit.high) else nan
    title = "Force over depth at the switch, against the fit"
    return Check(title, "N/m", fit.value, share * fit.value, measured)
