"""The values that the solver passes from one domain to the next."""

from typing import NamedTuple


class Robot(NamedTuple):
    """The two masses, which sum to 1, and the rail's friction."""

    body_mass: float
    foot_mass: float
    friction: float


class Leg(NamedTuple):
    """The spring that the motor imitates. It pushes with stiffness × (rest − body + foot)."""

    stiffness: float
    rest: float


class Motion(NamedTuple):
    """Heights and upward velocities."""

    body: float
    foot: float
    body_velocity: float
    foot_velocity: float


class Regime(NamedTuple):
    """The discrete state, which selects the equations and the events to watch for."""

    yielding: bool
    direction: float  # Of the body: 1, −1, or 0 while it sticks.
    armed: bool  # The leg has shortened, so that it may switch.
    extending: bool
