"""One stance of a heavy foot: which domain follows which, from touchdown to liftoff."""

import math

import numpy as np
from numpy.typing import NDArray

from hop_model import law
from hop_model._solver import codes
from hop_model._solver.jit import inlined
from hop_model._solver.one_mass import leg_force, sink, slide
from hop_model._solver.state import Leg, Motion, Robot
from hop_model._solver.two_masses import sink_and_slide

MAX_STEPS = 2_000_000
"""The work allowed for one hop. The paper's rig needs about 25 steps."""

LOG_COLUMNS = 10
"""Event, time, the four of `Motion`, the two of `Leg`, the body's direction, and 1 if yielding."""

_extension_spring = inlined(law.extension_spring)


@inlined
def _direction_from_rest(force: float, robot: Robot) -> float:
    """Return the way that a body at rest goes under this leg force: 1, −1, or 0 if it sticks."""
    surplus = force - robot.body_mass
    return 0.0 if abs(surplus) <= robot.friction else math.copysign(1.0, surplus)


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
    log: NDArray[np.float64] | None,
) -> tuple[float, int, int]:
    """Return the next energy, the outcome and the number of events.

    Each event, and the domain that it opens, fills a row of ``log`` while there is room.
    """
    robot = Robot(1.0 / (1.0 + mass_ratio), mass_ratio / (1.0 + mass_ratio), friction)
    leg = Leg(stiffness_ratio, 0.0)
    speed = math.sqrt(2.0 * energy)
    motion = Motion(0.0, 0.0, -speed, -speed)
    direction = -1.0 if energy > 0.0 else _direction_from_rest(0.0, robot)
    # Friction holds the body back, so at first the leg lengthens and must not switch.
    watch_leg = -1.0 if friction > 0.0 else 1.0
    yielding = True
    event, outcome = codes.TOUCHDOWN, codes.UNFINISHED
    time, count, steps = 0.0, 0, MAX_STEPS

    while steps > 0:
        if log is not None and count < len(log):
            row = log[count]
            row[0], row[1] = event, time
            row[2], row[3], row[4], row[5] = motion
            row[6], row[7] = leg
            row[8], row[9] = direction, yielding
        count += 1
        steps -= 1
        if outcome != codes.UNFINISHED:
            next_energy = _energy_after_flight(motion, robot)
            return next_energy if outcome == codes.HOPPED else math.nan, outcome, count

        duration = 0.0
        if yielding and direction != 0.0:
            event, duration, motion, steps = sink_and_slide(
                motion, robot, leg, direction, watch_leg, steps
            )
        elif yielding:
            event, duration, motion = sink(motion, robot, leg)
        elif leg_force(motion, leg) + robot.foot_mass <= 0.0:
            event = codes.LIFTOFF
        elif direction == 0.0:
            event = codes.BODY_STOP
        else:
            event, duration, motion = slide(motion, robot, leg, direction)
        time += duration
        if event == codes.BODY_STOP and not yielding and watch_leg != 0.0:
            event = codes.SWITCH

        if event == codes.FOOT_STOP:
            yielding = False
            if friction == 0.0:
                rising = watch_leg == 0.0 and motion.body_velocity > 0.0
                direction = 1.0 if rising else -1.0
        elif event == codes.REYIELD:
            yielding, watch_leg = True, abs(watch_leg)
        elif event == codes.BODY_SLIP:
            direction = -1.0
        elif event == codes.LIFTOFF:
            outcome = codes.DESCENDING if motion.body_velocity < 0.0 else codes.HOPPED
        elif event == codes.BODY_STOP:
            if direction > 0.0 and not yielding:
                outcome = codes.FELL_BACK
            direction = _direction_from_rest(leg_force(motion, leg), robot)
        else:
            watch_leg = 0.0
            force = -force_ratio * motion.foot - robot.foot_mass
            if force <= 0.0:
                outcome = codes.NO_PUSH
                continue
            length = motion.body - motion.foot
            stored = injected + 0.5 * stiffness_ratio * length * length
            stiffness, compression = _extension_spring(force, stored)
            leg = Leg(stiffness, length + compression)
            if not yielding:
                yielding = force_ratio > 1.0
                direction = _direction_from_rest(force, robot)
        if outcome == codes.UNFINISHED and watch_leg == 0.0 and direction == 0.0 and not yielding:
            outcome = codes.AT_REST
    return math.nan, codes.UNFINISHED, count
