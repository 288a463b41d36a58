"""What each event does: to the discrete state, to the leg, and to the hop's outcome."""

import math

from hop_model import law
from hop_model._solver import codes
from hop_model._solver.jit import inlined
from hop_model._solver.one_mass import leg_force
from hop_model._solver.state import Leg, Motion, Regime, Robot

_extension_spring = inlined(law.extension_spring)


@inlined
def direction_from_rest(force: float, robot: Robot) -> float:
    """Return the way that a body at rest goes under this leg force: 1, −1, or 0 if it sticks."""
    surplus = force - robot.body_mass
    return 0.0 if abs(surplus) <= robot.friction else math.copysign(1.0, surplus)


@inlined
def switch(
    motion: Motion, regime: Regime, robot: Robot, leg: Leg, injected: float, force_ratio: float
) -> tuple[Regime, Leg, int]:
    """Apply the switching law; return the new regime, the new spring and the outcome so far.

    A ``force_ratio`` of 0 selects the fixed spring, whose stiffness is then in ``injected``.
    """
    length = motion.body - motion.foot
    if force_ratio == 0.0:
        stiffness, compression = injected, -length
        force = stiffness * compression
        overloaded = force + robot.foot_mass > -motion.foot
    else:
        force = -force_ratio * motion.foot - robot.foot_mass
        stiffness, compression = _extension_spring(
            force, injected + 0.5 * leg.stiffness * length * length
        )
        overloaded = force_ratio > 1.0
    if force <= 0.0:
        return regime, leg, codes.NO_PUSH
    yielding, direction = regime.yielding, regime.direction
    if not yielding:
        yielding, direction = overloaded, direction_from_rest(force, robot)
    outcome = codes.UNFINISHED if yielding or direction != 0.0 else codes.AT_REST
    return Regime(yielding, direction, True, True), Leg(stiffness, length + compression), outcome


@inlined
def is_too_weak(motion: Motion, robot: Robot, leg: Leg) -> bool:
    """Return whether the energy left provably cannot stretch the leg enough to lift the foot.

    Liftoff needs a leg force 1 short of the body's weight. The energy for it comes from the
    present motion and spring, and from sinking to depth 1, below which sinking costs energy.
    """
    kinetic = robot.body_mass * motion.body_velocity**2 + robot.foot_mass * motion.foot_velocity**2
    sinking = max(0.0, 1.0 + motion.foot) ** 2
    surplus = leg_force(motion, leg) - robot.body_mass
    return leg.stiffness * (kinetic + sinking) + surplus * surplus < 1.0


@inlined
def react(event: int, motion: Motion, regime: Regime, robot: Robot, leg: Leg) -> tuple[Regime, int]:
    """Return the regime after any event but the switch, and the outcome so far."""
    yielding, direction, armed, extending = regime
    outcome = codes.UNFINISHED
    if event == codes.FOOT_STOP:
        yielding = False
        if robot.friction == 0.0:  # Nothing has watched the body turn.
            direction = 1.0 if extending and motion.body_velocity > 0.0 else -1.0
    elif event == codes.REYIELD:
        yielding, armed = True, True
    elif event == codes.BODY_SLIP:
        direction = -1.0
    elif event == codes.LIFTOFF:
        outcome = codes.DESCENDING if motion.body_velocity < 0.0 else codes.HOPPED
    elif direction > 0.0 and not yielding:
        outcome = codes.FELL_BACK
    else:
        direction = direction_from_rest(leg_force(motion, leg), robot)
    if extending and direction == 0.0 and not yielding:
        outcome = codes.AT_REST
    return Regime(yielding, direction, armed, extending), outcome
