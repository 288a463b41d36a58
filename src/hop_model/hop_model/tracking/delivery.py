"""What the motor really did at the switch, as the controls of an ideal spring that does the same.

The real leg differs from the model's in three ways. The motor has a gain of its own, and a force
limit. And the board sees the leg turn about a tick late, when the body is already rising, so that
the foot is pushed less deep. What a stance loses depends on that depth, so the ideal spring is the
one that holds the same energy and digs as far.
"""

from dataclasses import replace
from math import inf, isfinite

from hop_model.board import Spring
from hop_model.records import HopSummary
from hop_model.rig import Rig

_STEP = 0.5e-3  # s
_STEPS = 400
_SECANTS = 3


def with_delivery(
    rig: Rig, summary: HopSummary, springs: tuple[Spring, Spring], length: float, delay: float
) -> HopSummary:
    """Return ``summary`` with the energy and the force ratio that were delivered.

    Args:
        rig: With the measured masses and friction.
        summary: With the measured peak force, depth and motor's gain.
        springs: As commanded, before the switch and after it.
        length: Of the leg at the switch, in m.
        delay: From the leg's turn to the switch, in s.
    """
    gain, robot = summary.motor_gain, rig.robot
    compression, extension = (one._replace(stiffness=gain * one.stiffness) for one in springs)
    limit = gain * rig.motor.force_limit - rig.motor.friction
    force, bearing = extension.force(length), summary.peak_force
    if not (min(force, limit, bearing, summary.depth_at_switch) > 0 and isfinite(bearing)):
        return summary
    stored = _energy_within(extension, length, limit)
    rising = (min(compression.force(length), limit) - rig.friction) / robot.body_mass - rig.gravity
    speed = max(rising * delay, 0.0)
    dug = _dig(rig, summary, force, extension.stiffness, limit=limit, body_speed=speed)
    ideal = _ideal_force(rig, summary, stored, dug, force) if dug > 0 else min(force, limit)
    return replace(
        summary,
        delivered_energy=stored - _energy_within(compression, length, limit),
        delivered_ratio=(ideal + robot.foot_mass * rig.gravity) / bearing,
    )


def _energy_within(spring: Spring, length: float, limit: float) -> float:
    """Return the work in J of a spring whose force is clipped at ``limit``."""
    excess = spring.force(length) - limit
    return spring.energy(length) - (excess**2 / (2 * spring.stiffness) if excess > 0 else 0.0)


def _ideal_force(rig: Rig, summary: HopSummary, energy: float, dug: float, asked: float) -> float:
    """Return the first force in N of the unclipped spring of this energy that digs as far."""

    def miss(force: float) -> float:
        return _dig(rig, summary, force, force**2 / (2 * energy)) - dug

    holds = summary.peak_force - rig.robot.foot_mass * rig.gravity
    old, old_miss, new = holds, -dug, asked
    for _ in range(_SECANTS):
        new_miss = miss(new)
        if new_miss == old_miss:
            break
        old, old_miss, new = new, new_miss, new - new_miss * (new - old) / (new_miss - old_miss)
    return max(holds, min(new, asked))


def _dig(
    rig: Rig,
    summary: HopSummary,
    force: float,
    stiffness: float,
    *,
    limit: float = inf,
    body_speed: float = 0.0,
) -> float:
    """Return how far a spring that starts with this force pushes the resting foot down, in m."""
    body_mass, foot_mass, gravity = rig.robot.body_mass, rig.robot.foot_mass, rig.gravity
    bearing, friction = summary.peak_force, rig.friction
    slope = bearing / summary.depth_at_switch
    risen = sunk = sinking = 0.0
    kick = 0.5 * _STEP  # leapfrog: the speeds are half a step ahead
    for _ in range(_STEPS):
        push = min(force - stiffness * (risen + sunk), limit)
        sinking += ((push - bearing - slope * sunk) / foot_mass + gravity) * kick
        if sinking <= 0:
            break
        body_speed = max(body_speed + ((push - friction) / body_mass - gravity) * kick, 0.0)
        risen, sunk, kick = risen + body_speed * _STEP, sunk + sinking * _STEP, _STEP
    return sunk
