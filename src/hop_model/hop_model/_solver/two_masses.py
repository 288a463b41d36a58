"""The domains in which body and foot both move, where events must be searched for."""

from hop_model._solver import codes
from hop_model._solver.guards import amplitude, has_fired, make_guard
from hop_model._solver.jit import inlined
from hop_model._solver.modes import Modes
from hop_model._solver.search import first_event
from hop_model._solver.state import Leg, Motion, Regime, Robot
from hop_model._solver.waves import Wave

# A guard fires at this share of the motion's speed above zero: too little to matter, yet well
# above rounding. A guard that starts on a zero of any order thus starts strictly below its level.
_LEVEL = 2e-13


@inlined
def sink_and_slide(
    motion: Motion, regime: Regime, robot: Robot, leg: Leg, modes: Modes, steps: int
) -> tuple[int, float, Motion, int]:
    """Follow the motion to a foot stop, a body stop or the switch.

    Returns the event, the time taken, the motion then, and how many of the ``steps`` are left.
    With no step left, the other three mean nothing.
    """
    foot_in_slow, body_in_fast = modes.foot_in_slow, modes.body_in_fast
    balance_force = robot.body_mass + robot.friction * regime.direction
    foot_centre = -balance_force - robot.foot_mass
    body_centre = foot_centre + leg.rest - balance_force / leg.stiffness
    body, foot = motion.body - body_centre, motion.foot - foot_centre
    scale = 1.0 / (1.0 - foot_in_slow * body_in_fast)
    slow = Wave(
        scale * (motion.body_velocity - body_in_fast * motion.foot_velocity),
        scale * modes.slow * (body_in_fast * foot - body),
        modes.slow,
    )
    fast = Wave(
        scale * (motion.foot_velocity - foot_in_slow * motion.body_velocity),
        scale * modes.fast * (foot_in_slow * body - foot),
        modes.fast,
    )

    foot_level = _LEVEL * (foot_in_slow * amplitude(slow) + amplitude(fast))
    body_level = _LEVEL * (amplitude(slow) - body_in_fast * amplitude(fast))
    leg_level = foot_level + body_level
    on_leg = 0.0 if regime.extending else 1.0
    on_body = -regime.direction if robot.friction > 0.0 else 0.0
    foot_stop = make_guard(slow, fast, foot_in_slow, 1.0, foot_level)
    switch = make_guard(
        slow, fast, on_leg * (1.0 - foot_in_slow), on_leg * (body_in_fast - 1.0), leg_level
    )
    body_stop = make_guard(slow, fast, on_body, on_body * body_in_fast, body_level)
    slow, fast, time, armed, steps = first_event(
        slow, fast, foot_stop, switch, body_stop, regime.armed, steps
    )

    body_velocity = slow.now + body_in_fast * fast.now
    foot_velocity = foot_in_slow * slow.now + fast.now
    if has_fired(foot_stop, slow, fast):
        event, foot_velocity = codes.FOOT_STOP, 0.0
    elif armed and not regime.extending:  # The body cannot stop before the leg does.
        event = codes.SWITCH
    else:
        event, body_velocity = codes.BODY_STOP, 0.0
    slow_offset, fast_offset = slow.ahead * (-1.0 / modes.slow), fast.ahead * (-1.0 / modes.fast)
    body = body_centre + slow_offset + body_in_fast * fast_offset
    foot = foot_centre + foot_in_slow * slow_offset + fast_offset
    return event, time, Motion(body, foot, body_velocity, foot_velocity), steps
