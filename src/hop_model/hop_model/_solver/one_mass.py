"""The domains in which one mass moves. Each is one sinusoid, whose events have closed forms."""

import math

from hop_model._solver import codes
from hop_model._solver.jit import inlined
from hop_model._solver.state import Leg, Motion, Robot


@inlined
def leg_force(motion: Motion, leg: Leg) -> float:
    """Return the force with which the leg pushes body and foot apart."""
    return leg.stiffness * (leg.rest - motion.body + motion.foot)


@inlined
def _swing(
    offset: float, speed: float, frequency: float, mark: float
) -> tuple[bool, float, float, float]:
    """Follow an oscillator forwards until it passes a mark or, short of that, stops.

    ``offset`` and ``mark`` are measured from the centre, in the direction of travel. Returns
    whether it passed the mark, the distance, the time taken and the speed at the end. The
    compiler drops the arc tangent wherever nobody asks for the time.
    """
    lead = speed / frequency
    mark = max(mark, offset)
    lead_squared = lead * lead - (mark - offset) * (mark + offset)
    passed = lead_squared > 0.0 or mark < 0.0
    if passed:
        end, end_lead = mark, math.sqrt(max(lead_squared, 0.0))
    else:
        end, end_lead = math.sqrt(offset * offset + lead * lead), 0.0
    angle = math.atan2(abs(end * lead - offset * end_lead), end * offset + lead * end_lead)
    return passed, end - offset, angle / frequency, end_lead * frequency


@inlined
def slide(motion: Motion, robot: Robot, leg: Leg, direction: float) -> tuple[int, float, Motion]:
    """Move the body over a foot at rest; return the event, the time taken and the motion then."""
    balance_force = robot.body_mass + robot.friction * direction
    compliance = direction / leg.stiffness
    # The ground gives way at a load equal to the depth, and lets go at a load of zero.
    event_force = -robot.foot_mass - (motion.foot if direction < 0.0 else 0.0)
    passed, distance, time, speed = _swing(
        (balance_force - leg_force(motion, leg)) * compliance,
        abs(motion.body_velocity),
        math.sqrt(leg.stiffness / robot.body_mass),
        (balance_force - event_force) * compliance,
    )
    event = codes.BODY_STOP
    if passed:
        event = codes.REYIELD if direction < 0.0 else codes.LIFTOFF
    body = motion.body + direction * distance
    return event, time, Motion(body, motion.foot, direction * speed, 0.0)


@inlined
def sink(motion: Motion, robot: Robot, leg: Leg) -> tuple[int, float, Motion]:
    """Move the foot under a stuck body; return the event, the time taken and the motion then."""
    force = leg_force(motion, leg)
    offset = -(motion.foot + force + robot.foot_mass) / (1.0 + leg.stiffness)
    # The leg only relaxes here, so the body can only slip downwards.
    to_slip = (force - robot.body_mass + robot.friction) / leg.stiffness
    passed, distance, time, speed = _swing(
        offset,
        abs(motion.foot_velocity),
        math.sqrt((1.0 + leg.stiffness) / robot.foot_mass),
        offset + to_slip,
    )
    event = codes.BODY_SLIP if passed else codes.FOOT_STOP
    return event, time, Motion(motion.body, motion.foot - distance, 0.0, -speed)
