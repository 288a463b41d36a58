"""Damped springs that hold the leg and land the robot, sized from the rig."""

from math import sqrt

from hop_model.board import PERIOD, Spring
from hop_model.rig import Rig

DRAW_SPEED = 0.3
"""In m/s, at which a newly enabled leg comes off its stop."""

_SAG = 0.15  # of the stroke, under the body's weight


def landing_spring(rig: Rig) -> Spring:
    """Return the spring that lands the robot without a bounce. It is also the safe state's."""
    robot = rig.robot
    stiffness = robot.body_mass * rig.gravity / (_SAG * rig.motor.stroke)
    damping = 2 * 0.7 * sqrt(stiffness * robot.body_mass)
    # More damping than this would make the free foot chatter at the board's rate.
    return Spring(stiffness, robot.leg_length, min(damping, 0.4 * robot.reduced_mass / PERIOD))


def flight_spring(rig: Rig, rate: float, load: float) -> Spring:
    """Return a spring that settles the free leg at mid-stroke.

    ``rate`` is its natural frequency in rad/s, and ``load`` the steady force in N with which the
    foot pulls on the leg.
    """
    mass = rig.robot.reduced_mass
    stiffness = mass * rate**2
    return Spring(stiffness, rig.robot.leg_length - load / stiffness, 2 * 0.85 * mass * rate)
