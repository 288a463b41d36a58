"""A table of the map over every energy, with knots at its kinks, jumps and turning points."""

import math

import numpy as np
from numpy.typing import NDArray

from hop_model._solver.jit import inlined
from hop_model.gaits.compiled.brackets import ONE_HOP, turning_point
from hop_model.gaits.compiled.linking import STALLED, cached, probe
from hop_model.params import MAX_ENERGY, Case

MAX_KNOTS = 16_384
"""The columns of a table. Its three rows are the energy, P (−∞ for NaN) and the branch."""


@inlined
def _next_on_grid(energy: float, case: Case, spacing: float) -> float:
    """Step evenly in log speed, and faster where the weight and ε_inj no longer count.

    There the stance only scales with the speed, so the map tends to a straight line.
    """
    speed = math.sqrt(energy)
    knee = math.sqrt(max(case[0], 25.0) * (1.0 + 1.0 / case[2]))
    speed += (speed + 0.5) * spacing * min(max(1.0, speed / knee), 16.0)
    return min(speed * speed, MAX_ENERGY)


@inlined
def _is_near_zero(first: float, second: float) -> bool:
    return min(abs(first), abs(second)) <= 2.0 * abs(first - second)


@inlined
def _must_split(table: NDArray[np.float64], left: int, right: int, tilt: float) -> bool:
    low, high, at_low, at_high = table[0, left], table[0, right], table[1, left], table[1, right]
    width = (high - low) / (high + 1e-3)
    if width < 1e-13:
        return False
    if math.isinf(at_low) != math.isinf(at_high):
        return True
    rise = abs(at_high - at_low)
    if rise > 0.05 * (1.0 + abs(at_low) + high) and width < 0.1:
        return True
    near = _is_near_zero(at_low - tilt * low, at_high - tilt * high)
    if table[2, left] == table[2, right]:
        return tilt != 0.0 and near and width > 4e-3
    if tilt != 0.0 and not near:
        return bool(width > 1e-3)
    return bool(width > 1e-6 or rise > 100.0 * (high - low))


@inlined
def _enter(table: NDArray[np.float64], column: int, energy: float, case: Case) -> bool:
    value, branch, _ = probe(energy, case)
    table[0, column], table[2, column] = energy, branch
    table[1, column] = -math.inf if math.isnan(value) else value
    return branch != STALLED


@cached
def survey(case: Case, tilt: float, table: NDArray[np.float64]) -> int:
    """Fill a table from 0 to `MAX_ENERGY`; return the number of knots, or `STALLED`.

    With a tilt of 0, P is monotonic from each knot to the next. With 1, P − ε is, but only where
    it is near 0, which is all that fixed points need and several times quicker.
    """
    spacing = 1.0 / 32.0 if tilt else 1.0 / 128.0
    # Finished knots grow from the front. Those still ahead wait on a stack at the back.
    end = table.shape[1]
    last, ahead = 0, end
    solved = _enter(table, last, 0.0, case)
    while table[0, last] < MAX_ENERGY:
        if not solved or ahead - last < 3:
            return STALLED
        if ahead == end:
            energy = _next_on_grid(table[0, last], case, spacing)
        elif _must_split(table, last, ahead, tilt):
            energy = 0.5 * (table[0, last] + table[0, ahead])
        else:
            last += 1
            for row in range(3):
                table[row, last] = table[row, ahead]
            ahead += 1
            continue
        ahead -= 1
        solved = _enter(table, ahead, energy, case)

    for i in range(1, last):
        low, best, high = table[0, i - 1], table[0, i], table[0, i + 1]
        here = table[1, i] - tilt * best
        before, after = here - table[1, i - 1] + tilt * low, here - table[1, i + 1] + tilt * high
        matters = not tilt or abs(here) <= 4.0 * abs(before + after)
        if 0.0 < before * after < math.inf and matters:
            sign = math.copysign(1.0, before)
            _enter(table, i, turning_point(low, best, high, case, ONE_HOP, tilt, sign), case)
    return last + 1
