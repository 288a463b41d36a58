"""Reads the pattern of failed checks, and names the likely cause."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hop_analysis.validation.checks import Check, Status, force_over_depth
from hop_model.records import HopSummary
from hop_model.rig import Rig

_UNEVEN = 0.05  # standard deviation of force over depth, as a share of its mean


@dataclass(frozen=True)
class Suspect:
    """A likely cause. ``key`` names it for programs: where there is one, as the rig file does."""

    key: str
    text: str


def find_suspects(
    rig: Rig, checks: Mapping[str, Check], fitted: Sequence[HopSummary]
) -> tuple[Suspect, ...]:
    """Return the fewest causes that explain the failed checks."""
    failed = {name for name, check in checks.items() if check.status is Status.FAILED}
    # A fault of the rig also spoils the map and the fit, so those two speak only if none is found.
    suspects = tuple(_faults_of_the_rig(rig, checks, failed))
    if suspects or not failed:
        return suspects
    ratios = force_over_depth(fitted)
    if ratios and np.std(ratios) > _UNEVEN * np.mean(ratios):
        text = (
            "The ground was not the same for every hop: force over depth runs from "
            f"{min(ratios):.0f} to {max(ratios):.0f} N/m."
        )
        return (Suspect("ground", text),)
    if checks["friction"].status is Status.UNTESTED:
        text = (
            "No single ground gives these pairs. Without samples the cause cannot be told: check "
            "the units, the controls, the masses and the friction, and mark saturated drops."
        )
        return (Suspect("model", text),)
    text = (
        "The rig is as stated, so the ground may not be the model's: its force may not be "
        "proportional to depth, or may depend on speed. 'hop calibrate ground' shows the first."
    )
    return (Suspect("ground", text),)


def _faults_of_the_rig(
    rig: Rig, checks: Mapping[str, Check], failed: set[str]
) -> Iterator[Suspect]:
    robot = rig.robot
    value = {name: check.measured.value for name, check in checks.items()}
    sensed, pushing = value["sensed_gain"], value["pushing_gain"]
    if "friction" in failed:
        yield _misstated("rail_friction", robot.rail_friction, value["friction"], "free falls show")
    # A body that is heavier than stated gains less speed from the motor, but reads the same force.
    agree = abs(sensed - pushing) < checks["sensed_gain"].tolerance
    body_mass = robot.body_mass
    if failed & {"sensed_gain", "pushing_gain"} and agree:
        yield Suspect(
            "motor.force_constant",
            f"The motor is {100 * abs(pushing - 1):.1f}% {'weak' if pushing < 1 else 'strong'}, by "
            "the force sensor and by the body's acceleration. Run 'hop calibrate motor'.",
        )
    elif "pushing_gain" in failed:
        body_mass *= sensed / pushing
        yield _misstated("body_mass", robot.body_mass, body_mass, "body's acceleration shows")
    elif "sensed_gain" in failed:
        yield Suspect(
            "force_sensor",
            f"The force sensor reads {100 * (sensed - 1):+.1f}% against both the motor and the "
            "body's acceleration. Check board.gauge_matrix.",
        )
    foot_mass = value["mass_ratio"] * body_mass
    if "mass_ratio" in failed and abs(foot_mass / robot.foot_mass - 1) > 0.05:
        yield _misstated("foot_mass", robot.foot_mass, foot_mass, "flight shows")
    elif "foot_weight" in failed:
        yield Suspect(
            "foot_weight",
            f"The resting foot weighs {value['foot_weight']:.2f} N on the force sensor, not "
            f"{checks['foot_weight'].expected:.2f} N. Check sensors.mass_below_sensor and the "
            "sensor's zero, and run 'hop calibrate motor' for the motor's friction and lag.",
        )


def _misstated(key: str, stated: float, measured: float, witness: str) -> Suspect:
    name, unit = key.replace("_", " "), " kg" if key.endswith("mass") else ""
    return Suspect(
        f"robot.{key}",
        f"The stated {name} is too {'high' if stated > measured else 'low'}: robot.{key} is "
        f"{stated:g}{unit}, but the {witness} {measured:.3f}{unit}.",
    )
