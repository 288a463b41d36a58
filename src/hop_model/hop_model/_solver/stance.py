"""One stance of a heavy foot: domain after domain, from touchdown to liftoff."""

import math

import numpy as np
from numpy.typing import NDArray

from hop_model._solver import codes
from hop_model._solver.jit import inlined
from hop_model._solver.modes import normal_modes
from hop_model._solver.one_mass import leg_force, sink, slide
from hop_model._solver.state import Leg, Motion, Regime, Robot
from hop_model._solver.transitions import direction_from_rest, is_too_weak, react, switch
from hop_model._solver.two_masses import sink_and_slide

MAX_STEPS = 2_000_000
"""The work allowed for one hop. The paper's rig needs about 20 steps."""

LOG_COLUMNS = 10
"""Event, time, the four of `Motion`, the two of `Leg`, the body's direction, and 1 if yielding."""

_normal_modes = inlined(normal_modes)


@inlined
def _foot_at_rest(
    motion: Motion, regime: Regime, robot: Robot, leg: Leg
) -> tuple[int, float, Motion]:
    """Return the event that ends a domain on static ground, the time taken and the motion then."""
    if leg_force(motion, leg) + robot.foot_mass <= 0.0:
        return codes.LIFTOFF, 0.0, motion
    if regime.direction == 0.0:
        return codes.SWITCH, 0.0, motion
    event, time, motion = slide(motion, robot, leg, regime.direction)
    if event == codes.BODY_STOP and not regime.extending:
        event = codes.SWITCH
    return event, time, motion


@inlined
def _energy_after_flight(motion: Motion, robot: Robot) -> float:
    height = robot.body_mass * motion.body + robot.foot_mass * motion.foot
    speed = robot.body_mass * motion.body_velocity
    return (height + 0.5 * speed * speed / (1.0 + robot.friction)) * (1.0 - robot.friction)


@inlined
def run_stance(
    energy: float,
    injected: float,
    force_ratio: float,
    stiffness_ratio: float,
    mass_ratio: float,
    friction: float,
    give_up: bool,
    log: NDArray[np.float64] | None,
) -> tuple[float, int, int, int, float]:
    """Return the next energy, the outcome, the number of events, their hash, and Δ at the switch.

    Each event, and the domain that it opens, fills a row of ``log`` while there is room.
    With ``give_up``, a hop that is bound to fail ends at the switch: as the extension force nears
    0 the leg softens, and the number of foot stops before the failure grows without limit.
    """
    robot = Robot(1.0 / (1.0 + mass_ratio), mass_ratio / (1.0 + mass_ratio), friction)
    leg = Leg(stiffness_ratio, 0.0)
    modes = _normal_modes(leg.stiffness, robot.body_mass, robot.foot_mass)
    speed = math.sqrt(2.0 * energy)
    motion = Motion(0.0, 0.0, -speed, -speed)
    direction = -1.0 if energy > 0.0 else direction_from_rest(0.0, robot)
    # Friction holds the body back, so at first the leg lengthens and must not switch.
    regime = Regime(True, direction, friction == 0.0, False)
    event, outcome = codes.TOUCHDOWN, codes.UNFINISHED
    time, count, steps = 0.0, 0, MAX_STEPS
    history, compression = 0, 0.0

    while steps > 0:
        if log is not None and count < len(log):
            row = log[count]
            row[0], row[1] = event, time
            row[2], row[3], row[4], row[5] = motion
            row[6], row[7] = leg
            row[8], row[9] = regime.direction, regime.yielding
        count += 1
        steps -= 1
        history = 31 * history + event
        if outcome != codes.UNFINISHED:
            next_energy = _energy_after_flight(motion, robot)
            next_energy = next_energy if outcome == codes.HOPPED else math.nan
            return next_energy, outcome, count, history, compression

        if not regime.yielding:
            event, duration, motion = _foot_at_rest(motion, regime, robot, leg)
        elif regime.direction == 0.0:
            event, duration, motion = sink(motion, robot, leg)
        else:
            event, duration, motion, steps = sink_and_slide(
                motion, regime, robot, leg, modes, steps
            )
            # An event that slips to the foot's next vibration is a jump, though the order holds.
            history = 31 * history + int(min(duration * modes.fast * (1.0 / math.pi), 100.0))
        time += duration

        if event == codes.SWITCH:
            compression = motion.foot - motion.body
            regime, leg, outcome = switch(motion, regime, robot, leg, injected, force_ratio)
            if give_up and outcome == codes.UNFINISHED and is_too_weak(motion, robot, leg):
                outcome = codes.TOO_WEAK
            modes = _normal_modes(leg.stiffness, robot.body_mass, robot.foot_mass)
        else:
            regime, outcome = react(event, motion, regime, robot, leg)
    return math.nan, codes.UNFINISHED, count, history, compression
