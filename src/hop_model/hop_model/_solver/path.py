"""The analytic solution between two events, for drawing a stance and checking it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hop_model._solver.modes import normal_modes
from hop_model._solver.state import Leg, Motion, Robot


class Piece(NamedTuple):
    """An event, and the equations that hold from it to the next."""

    event: int
    time: float
    motion: Motion
    leg: Leg
    direction: float
    yielding: bool

    @classmethod
    def from_log(cls, row: list[float]) -> "Piece":
        """Read a row of `run_stance`'s log."""
        return cls(int(row[0]), row[1], Motion(*row[2:6]), Leg(*row[6:8]), row[8], bool(row[9]))


def follow(piece: Piece, robot: Robot, times: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the four values of `Motion` as rows, with a column for each time."""
    stiffness, rest = piece.leg
    body, foot, *velocity = piece.motion
    force = stiffness * (rest - body + foot)
    acceleration = np.zeros(2)
    if piece.direction:
        acceleration[0] = (force - robot.friction * piece.direction) / robot.body_mass - 1.0
    if piece.yielding and robot.foot_mass:
        acceleration[1] = -(foot + force) / robot.foot_mass - 1.0

    frequencies, shapes = _modes(piece, robot)
    to_modes = np.linalg.pinv(shapes)
    if not robot.foot_mass:
        to_modes = np.array([[1.0, 0.0]])  # The body alone has inertia.
    speed = (to_modes @ velocity)[:, None]
    push = (to_modes @ acceleration)[:, None] / frequencies
    angle = frequencies * (times - piece.time)
    travel = (speed * np.sin(angle) + push * 2.0 * np.sin(0.5 * angle) ** 2) / frequencies
    heights = np.array([[body], [foot]]) + shapes @ travel
    return np.vstack([heights, shapes @ (speed * np.cos(angle) + push * np.sin(angle))])


def _modes(piece: Piece, robot: Robot) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return a column of frequencies, and each mode's (body, foot) shape as a column."""
    stiffness = piece.leg.stiffness
    if not piece.yielding:
        frequencies, shapes = [math.sqrt(stiffness / robot.body_mass)], [(1.0, 0.0)]
    elif not robot.foot_mass:
        in_series = stiffness / (1.0 + stiffness)
        frequencies, shapes = [math.sqrt(in_series)], [(1.0, in_series)]
    elif not piece.direction:
        frequencies, shapes = [math.sqrt((1.0 + stiffness) / robot.foot_mass)], [(0.0, 1.0)]
    else:
        modes = normal_modes(stiffness, robot.body_mass, robot.foot_mass)
        frequencies = [modes.slow, modes.fast]
        shapes = [(1.0, modes.foot_in_slow), (modes.body_in_fast, 1.0)]
    return np.array(frequencies)[:, None], np.array(shapes).T
