"""Where the energy of a hop goes."""

from dataclasses import dataclass
from itertools import pairwise

from hop_model._solver import codes
from hop_model._solver.path import Piece
from hop_model._solver.state import Robot


@dataclass(frozen=True)
class EnergyBooks:
    """The dimensionless energies of one hop, each worked out from the motion on its own.

    ``touchdown + injected = ground + friction + reset + remaining``, up to rounding.

    Attributes:
        touchdown: The kinetic energy at touchdown.
        injected: The rise of the spring's energy at the switch; 0 if there was none.
        ground: The work of making the crater.
        friction: The work against the rail, in stance and in the flight that follows.
        reset: What is lost at liftoff, when the leg is reset and the foot joins the body.
        remaining: The next energy or, if the hop failed, all that the robot holds at that moment.
    """

    touchdown: float
    injected: float
    ground: float
    friction: float
    reset: float
    remaining: float

    @property
    def imbalance(self) -> float:
        """What came in less what is accounted for."""
        spent = self.ground + self.friction + self.reset
        return self.touchdown + self.injected - spent - self.remaining


def keep_books(
    energy: float, next_energy: float | None, pieces: list[Piece], robot: Robot
) -> EnergyBooks:
    """Return the books of a stance; ``next_energy`` is None if it failed."""
    injected = travel = 0.0
    for before, after in pairwise(pieces):
        travel += abs(after.motion.body - before.motion.body)
        if after.event == codes.SWITCH:
            injected = _spring_energy(after) - _spring_energy(after._replace(leg=before.leg))

    body, foot, body_velocity, foot_velocity = pieces[-1].motion
    height = robot.body_mass * body + robot.foot_mass * foot
    kinetic = 0.5 * (robot.body_mass * body_velocity**2 + robot.foot_mass * foot_velocity**2)
    spring = _spring_energy(pieces[-1])
    if next_energy is None:
        reset, remaining = 0.0, height + kinetic + spring
    else:
        reset, remaining = robot.foot_mass * kinetic + spring, next_energy
        rise = robot.body_mass * kinetic / (1.0 + robot.friction)
        # The fall is to the undisturbed surface, so it counts as negative from inside the crater.
        travel += rise + (height + rise)
    return EnergyBooks(energy, injected, 0.5 * foot**2, robot.friction * travel, reset, remaining)


def _spring_energy(piece: Piece) -> float:
    return 0.5 * piece.leg.stiffness * (piece.leg.rest - piece.motion.body + piece.motion.foot) ** 2
