"""Names each value of the rig file that the hops contradict."""

from collections.abc import Iterator
from math import hypot, log, sqrt

from hop_model.records import HopSummary
from hop_model.rig import Rig

_DEVIATIONS = 3.0
_MASSES_SOONER = 0.8  # an error in one mass is only 0.7 of that in their ratio
_SLIGHT = 0.005  # share; less is not worth a word, however exact the file claims to be
_SLIGHT_DELAY = 0.5e-3  # s


def rig_warnings(stated: Rig, hop: HopSummary) -> Iterator[str]:
    """Yield a line for each measurement in ``hop`` that is beyond the rig's `uncertainty`."""
    known, friction = stated.uncertainty, stated.robot.rail_friction
    yield from _masses(stated, hop)
    if _beyond(
        hop.rail_friction - friction, known.rail_friction * friction, hop.rail_friction_error
    ):
        yield (
            f"robot.rail_friction is too {'low' if hop.rail_friction > friction else 'high'}: the "
            f"falls show {hop.rail_friction:.3f}, not {friction:g}. The estimate allows for that."
        )
    if _beyond(hop.motor_gain - 1, known.force_constant, hop.motor_gain_error, hop.mass_error):
        constant = stated.motor.force_constant
        yield (
            f"the motor is {'weaker' if hop.motor_gain < 1 else 'stronger'} than "
            f"motor.force_constant says: the body's acceleration shows "
            f"{hop.motor_gain * constant:.2f} N/A, not {constant:g}. The estimate allows for that; "
            "'hop calibrate motor' mends the hops."
        )
    if _beyond(hop.force_gain - 1, known.force_gain, hop.force_gain_error, hop.mass_error):
        yield (
            f"the force sensor reads too {'high' if hop.force_gain > 1 else 'low'}: by "
            f"{abs(hop.force_gain - 1):.1%}, against the robot's motion. The estimate allows for "
            "that; check board.gauge_matrix."
        )
    if _beyond(hop.force_delay, known.force_delay, hop.force_delay_error, slight=_SLIGHT_DELAY):
        yield (
            f"the force sensor {'lags' if hop.force_delay > 0 else 'leads'} the encoders: by "
            f"{1e3 * abs(hop.force_delay):.1f} ms, with its filter. The estimate allows for that."
        )


def _masses(stated: Rig, hop: HopSummary) -> Iterator[str]:
    """The flight shows only their ratio. The motor and the sensor may tell which one is off."""
    robot, known = stated.robot, stated.uncertainty.mass
    masses = {"body": (hop.body_mass, robot.body_mass), "foot": (hop.foot_mass, robot.foot_mass)}
    off = {part: log(measured / given) for part, (measured, given) in masses.items()}
    if not _beyond(off["foot"] - off["body"], _MASSES_SOONER * sqrt(2) * known):
        return
    wrong = [part for part in masses if _beyond(off[part], known, hop.mass_error)]
    if len(wrong) == 1:
        measured, given = masses[wrong[0]]
        yield (
            f"robot.{wrong[0]}_mass is too {'low' if measured > given else 'high'}: the hops show "
            f"{measured:.3f} kg, not {given:g}. The estimate allows for that."
        )
    else:
        yield (
            "robot.body_mass or robot.foot_mass is wrong: the flight shows a ratio of "
            f"{hop.foot_mass / hop.body_mass:.4f}, not {robot.mass_ratio:.4f}. Weigh them again."
        )


def _beyond(gap: float, *errors: float, slight: float = _SLIGHT) -> bool:
    return abs(gap) > max(_DEVIATIONS * hypot(*errors), slight)
