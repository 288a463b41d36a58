"""The domains in which body and foot both move, where events must be searched for."""

import math

from hop_model._solver import codes
from hop_model._solver.jit import inlined
from hop_model._solver.modes import normal_modes
from hop_model._solver.safe_step import MAX_ANGLE, Wave, advance, safe_step
from hop_model._solver.state import Leg, Motion, Robot

# A guard fires at this share of the motion's speed above zero: too little to matter, yet well
# above rounding. A guard that starts on a zero of any order thus starts strictly below its level.
_LEVEL = 2e-13

_normal_modes = inlined(normal_modes)


@inlined
def _wave(offset: float, velocity: float, frequency: float) -> Wave:
    ahead = -frequency * offset
    return Wave(velocity, ahead, frequency, math.sqrt(velocity * velocity + ahead * ahead))


@inlined
def sink_and_slide(
    motion: Motion, robot: Robot, leg: Leg, direction: float, watch_leg: float, steps: int
) -> tuple[int, float, Motion, int]:
    """Follow the motion to its first event: a foot stop, a body stop or the switch.

    Args:
        motion: Where the domain starts.
        robot: Masses and friction.
        leg: The spring in force.
        direction: The sign of the body's velocity.
        watch_leg: 1 to watch for the switch; −1 to wait until the leg shortens, and watch from
            then on; 0 after the switch.
        steps: How many steps may still be taken.

    Returns:
        The event, the time taken, the motion then, and the steps left. With no step left, the
        other three mean nothing.
    """
    modes = _normal_modes(leg.stiffness, robot.body_mass, robot.foot_mass)
    foot_in_slow, body_in_fast = modes.foot_in_slow, modes.body_in_fast
    balance_force = robot.body_mass + robot.friction * direction
    foot_centre = -balance_force - robot.foot_mass
    body_centre = foot_centre + leg.rest - balance_force / leg.stiffness
    body, foot = motion.body - body_centre, motion.foot - foot_centre
    scale = 1.0 / (1.0 - foot_in_slow * body_in_fast)
    slow = _wave(
        scale * (body - body_in_fast * foot),
        scale * (motion.body_velocity - body_in_fast * motion.foot_velocity),
        modes.slow,
    )
    fast = _wave(
        scale * (foot - foot_in_slow * body),
        scale * (motion.foot_velocity - foot_in_slow * motion.body_velocity),
        modes.fast,
    )

    level = _LEVEL * (slow.amplitude + fast.amplitude * (1.0 - body_in_fast))
    reached = 0.5 * level
    watch_body = -direction if robot.friction > 0.0 else 0.0
    longest = horizon = MAX_ANGLE / modes.fast
    time = 0.0
    event = codes.FOOT_STOP
    while True:
        body_velocity = slow.now + body_in_fast * fast.now
        foot_velocity = foot_in_slow * slow.now + fast.now
        if foot_velocity >= reached or steps <= 0:
            foot_velocity = 0.0
            break
        if watch_leg * (body_velocity - foot_velocity) >= reached:
            if watch_leg > 0.0:
                event = codes.SWITCH
                break
            watch_leg, horizon = 1.0, longest
        if watch_body * body_velocity >= reached:
            event, body_velocity = codes.BODY_STOP, 0.0
            break

        step = safe_step(slow, fast, foot_in_slow, 1.0, level, horizon)
        if watch_leg != 0.0:
            of_slow, of_fast = watch_leg * (1.0 - foot_in_slow), watch_leg * (body_in_fast - 1.0)
            step = min(step, safe_step(slow, fast, of_slow, of_fast, level, horizon))
        if watch_body != 0.0:
            of_fast = watch_body * body_in_fast
            step = min(step, safe_step(slow, fast, watch_body, of_fast, level, horizon))
        slow, fast = advance(slow, step), advance(fast, step)
        time += step
        steps -= 1
        # A near horizon tightens the bound, which is what makes the last steps converge fast.
        horizon = min(longest, 2.0 * step)

    slow_offset, fast_offset = -slow.ahead / modes.slow, -fast.ahead / modes.fast
    body = body_centre + slow_offset + body_in_fast * fast_offset
    foot = foot_centre + foot_in_slow * slow_offset + fast_offset
    return event, time, Motion(body, foot, body_velocity, foot_velocity), steps
