"""Reads the pattern of failed checks, and names the likely cause."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isfinite

from hop_analysis.validation.checks import DEVIATIONS, LEAST_SHARE, Check, Status
from hop_analysis.validation.force_over_depth import ForceOverDepth
from hop_model.rig import Rig
from hop_model.tracking.calibration import Calibration, Measured, RigMeasurement

_WITH_THE_BODY = {"mass_ratio", "pushing_gain", "force_gain"}  # a wrong body's mass moves each


@dataclass(frozen=True)
class Suspect:
    """A likely cause. ``key`` names it for programs: where there is one, as the rig file does."""

    key: str
    text: str


def find_suspects(
    rig: Rig, checks: Mapping[str, Check], plain: ForceOverDepth
) -> tuple[Suspect, ...]:
    """Return the fewest causes that explain the failed checks."""
    failed = {name for name, check in checks.items() if check.status is Status.FAILED}
    suspects = tuple(_faults_of_the_rig(rig, checks, failed))
    if (step := plain.step) and "map" in failed:
        text = (
            f"The ground changed during the run: force over depth is {step.before:.0f} N/m in the "
            f"first {step.hops_before} of the fitted hops, and {step.after:.0f} N/m in the rest."
        )
        return (*suspects, Suspect("ground", text))
    # A fault of the rig may also spoil the map and the fit, so those speak only if none is found.
    if suspects or not failed:
        return suspects
    if checks["friction"].status is Status.UNTESTED and not plain.logs.size:
        text = (
            "No single ground gives these pairs. Without samples the cause cannot be told: the bed "
            "may scatter. Check the units, the controls, the masses and the friction, and mark "
            "saturated drops."
        )
        return (Suspect("model", text),)
    text = (
        "No fault shows in the rig, so the ground may not be the model's: its force may not be "
        "proportional to depth, or may depend on speed. 'hop calibrate ground' shows the first."
    )
    return (Suspect("ground", text),)


def _faults_of_the_rig(
    rig: Rig, checks: Mapping[str, Check], failed: set[str]
) -> Iterator[Suspect]:
    value = {name: check.measured.value for name, check in checks.items()}
    if "friction" in failed:
        stated = rig.robot.rail_friction
        yield _misstated("rail_friction", stated, value["friction"], "free falls show")
    if "force_delay" in failed:
        yield Suspect(
            "force_delay",
            f"{describe_delay(value['force_delay'])} That is beyond uncertainty.force_delay: "
            "check its filter and its link.",
        )
    of_the_forces = list(_masses_and_gains(rig, checks, failed))
    yield from of_the_forces
    if "foot_weight" in failed and not any(one.key.endswith("mass") for one in of_the_forces):
        yield Suspect(
            "foot_weight",
            f"The resting foot weighs {value['foot_weight']:.2f} N on the force sensor, not "
            f"{checks['foot_weight'].expected:.2f} N. Check sensors.mass_below_sensor and the "
            "sensor's zero, and run 'hop calibrate motor' for the motor's friction and lag.",
        )


def describe_delay(delay: float) -> str:
    """Return a sentence for the force sensor's delay in ms."""
    return (
        f"The force sensor {'lags' if delay > 0 else 'leads'} the encoders by {abs(delay):.1f} ms."
    )


def _masses_and_gains(rig: Rig, checks: Mapping[str, Check], failed: set[str]) -> Iterator[Suspect]:
    """Motion shows three ratios of four stated values. One that the others outvote is wrong."""
    robot, known = rig.robot, rig.uncertainty
    ratio, pushing, sensing = (
        checks[name].measured.value for name in ("mass_ratio", "pushing_gain", "force_gain")
    )
    scale = _body_mass_share(rig, ratio, pushing, sensing) if failed & _WITH_THE_BODY else 1.0
    if abs(scale - 1) > max(DEVIATIONS * known.mass, LEAST_SHARE / 2):
        measured = scale * robot.body_mass
        yield _misstated("body_mass", robot.body_mass, measured, "flight and the forces show")
    else:
        scale = 1.0
    # Each gain's distance from 1, in tolerances.
    motor, sensor = pushing * scale - 1, sensing / scale - 1
    motor_off = abs(motor) / checks["pushing_gain"].tolerance
    sensor_off = abs(sensor) / checks["force_gain"].tolerance
    together = "sensed_gain" in failed
    if motor_off > 1 if "pushing_gain" in failed else together and motor_off >= sensor_off:
        yield Suspect(
            "motor.force_constant",
            f"The motor is {abs(motor):.1%} {'weak' if motor < 0 else 'strong'}, by the body's "
            "acceleration. Run 'hop calibrate motor'.",
        )
    if sensor_off > 1 if "force_gain" in failed else together and sensor_off > motor_off:
        yield Suspect(
            "force_sensor",
            f"The force sensor reads {sensor:+.1%} against the robot's motion. Check "
            "board.gauge_matrix.",
        )
    of_the_foot = checks["mass_ratio"]
    if "mass_ratio" in failed and abs(ratio * scale - of_the_foot.expected) > of_the_foot.tolerance:
        measured = ratio * scale * robot.body_mass
        yield _misstated("foot_mass", robot.foot_mass, measured, "flight shows")


def _body_mass_share(rig: Rig, ratio: float, pushing: float, sensing: float) -> float:
    """Return the body's mass over its stated one, by the controller's own vote."""
    found = (
        Measured(one, 0.0) if isfinite(one) else Measured() for one in (ratio, pushing, sensing)
    )
    # A file that claims exact masses must still be open to a wrong one.
    known = rig.uncertainty.model_copy(update={"mass": max(rig.uncertainty.mass, 1e-3)})
    calibration = Calibration(rig.model_copy(update={"uncertainty": known}))
    return calibration.after(RigMeasurement(Measured(), *found)).mass_scale.value


def _misstated(key: str, stated: float, measured: float, witness: str) -> Suspect:
    name, unit = key.replace("_", " "), " kg" if key.endswith("mass") else ""
    return Suspect(
        f"robot.{key}",
        f"The stated {name} is too {'high' if stated > measured else 'low'}: robot.{key} is "
        f"{stated:g}{unit}, but the {witness} {measured:.3f}{unit}.",
    )
