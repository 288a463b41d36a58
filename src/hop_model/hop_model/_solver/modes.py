"""The two normal modes of a sliding body and a sinking foot."""

import math
from typing import NamedTuple


class Modes(NamedTuple):
    """Angular frequencies, and shapes scaled to (1, foot_in_slow) and (body_in_fast, 1)."""

    slow: float
    fast: float
    foot_in_slow: float
    body_in_fast: float


def normal_modes(stiffness: float, body_mass: float, foot_mass: float) -> Modes:
    """Return the modes of the body on a leg of this stiffness, with the foot on yielding ground.

    No root is found by subtracting nearly equal numbers, so a very light foot loses no digits.
    """
    body = stiffness / body_mass
    coupling = stiffness / foot_mass
    half_gap = 0.5 * ((1.0 + stiffness) / foot_mass - body)
    radius = math.sqrt(half_gap * half_gap + body * coupling)
    excess = radius + half_gap if half_gap >= 0.0 else body * coupling / (radius - half_gap)
    fast_squared = body + excess
    slow = math.sqrt(body / (foot_mass * fast_squared))
    return Modes(slow, math.sqrt(fast_squared), coupling / excess, -body / excess)
