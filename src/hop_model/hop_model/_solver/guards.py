"""Proofs that a guard, a weighted sum of the two waves, does not reach its level too soon.

Each rests on one fact: the guard's n-th derivative never exceeds M_n = Σ amplitude × ωⁿ.
"""

import math
from typing import NamedTuple

from hop_model._solver.jit import inlined
from hop_model._solver.waves import Wave


class Guard(NamedTuple):
    """The weights of the two waves, the level at which the event fires, and M_2 and M_4."""

    of_slow: float
    of_fast: float
    level: float
    max_second: float
    max_fourth: float


@inlined
def amplitude(wave: Wave) -> float:
    """Return the largest velocity that the wave reaches."""
    return math.sqrt(wave.now * wave.now + wave.ahead * wave.ahead)


@inlined
def make_guard(slow: Wave, fast: Wave, of_slow: float, of_fast: float, level: float) -> Guard:
    """Return a guard. With both weights 0 it never fires and limits no step."""
    slow_squared, fast_squared = slow.frequency * slow.frequency, fast.frequency * fast.frequency
    slow_bound = abs(of_slow) * slow_squared * amplitude(slow)
    fast_bound = abs(of_fast) * fast_squared * amplitude(fast)
    fourth = slow_bound * slow_squared + fast_bound * fast_squared
    return Guard(of_slow, of_fast, level, slow_bound + fast_bound, fourth)


@inlined
def taylor(guard: Guard, slow: Wave, fast: Wave) -> tuple[float, float, float, float]:
    """Return the gap up to the level, and the Taylor coefficients of h, h² and h³."""
    slow_1, fast_1 = guard.of_slow * slow.frequency, guard.of_fast * fast.frequency
    slow_2, fast_2 = slow_1 * slow.frequency * -0.5, fast_1 * fast.frequency * -0.5
    slow_3, fast_3 = slow_2 * slow.frequency * (1 / 3), fast_2 * fast.frequency * (1 / 3)
    return (
        guard.level - guard.of_slow * slow.now - guard.of_fast * fast.now,
        slow_1 * slow.ahead + fast_1 * fast.ahead,
        slow_2 * slow.now + fast_2 * fast.now,
        slow_3 * slow.ahead + fast_3 * fast.ahead,
    )


@inlined
def has_fired(guard: Guard, slow: Wave, fast: Wave) -> bool:
    """Return whether the guard is nearer to its level than to zero."""
    return guard.of_slow * slow.now + guard.of_fast * fast.now > 0.5 * guard.level


@inlined
def is_clear(guard: Guard, start: tuple[Wave, Wave], end: tuple[Wave, Wave], step: float) -> bool:
    """Return whether the guard provably stays below its level between two points.

    The cubic with the guard's values and slopes at both ends errs by at most M_4 t² (h − t)² / 24.
    Adding M_4 h⁴ / 72 to its third Bézier point covers that, and a Bézier curve stays below the
    highest of its points.
    """
    if guard.max_second == 0.0:
        return True
    gap, slope, _, _ = taylor(guard, start[0], start[1])
    end_gap, end_slope, _, _ = taylor(guard, end[0], end[1])
    third = step * (1 / 3)
    slack = guard.max_fourth * (step * step * step * step * (1 / 72))
    return min(gap - third * slope, end_gap, end_gap + third * end_slope - slack) > 0.0


@inlined
def is_convex(guard: Guard, start: tuple[Wave, Wave], end: tuple[Wave, Wave], step: float) -> bool:
    """Return whether the guard is provably convex, so that once it has risen it cannot return."""
    lowest = min(taylor(guard, start[0], start[1])[2], taylor(guard, end[0], end[1])[2])
    return lowest > guard.max_fourth * (step * step * (1 / 16))


@inlined
def safe_step(guard: Guard, slow: Wave, fast: Wave, horizon: float) -> float:
    """Return a step, at most ``horizon``, in which the guard provably stays below its level.

    By Taylor's theorem g(h) ≤ g + c_1 h + h² (c_2 + c_3 h + M_4 h² / 24). The bracket is convex
    in h, so up to the horizon it is largest at one of the two ends. That leaves a parabola above
    the guard, and the step is to where the parabola meets the level.
    """
    if guard.max_second == 0.0:
        return horizon
    gap, slope, second, third = taylor(guard, slow, fast)
    bend = second + max(0.0, horizon * (third + horizon * guard.max_fourth * (1 / 24)))
    discriminant = slope * slope + 4.0 * bend * gap
    if slope > 0.0:
        if discriminant >= 0.0:
            return min(horizon, 2.0 * gap / (slope + math.sqrt(discriminant)))
    elif horizon * (slope + horizon * bend) > gap:
        return (math.sqrt(discriminant) - slope) / (2.0 * bend)
    return horizon


@inlined
def is_cornered(guard: Guard, slow: Wave, fast: Wave, other: Guard, another: Guard) -> bool:
    """Return whether the guard has one root just ahead, and provably no other guard has any.

    "Just ahead" is within twice Newton's step, over which the slope changes by less than half.
    """
    gap, slope, _, _ = taylor(guard, slow, fast)
    if not (slope > 0.0 and 4.0 * guard.max_second * gap < slope * slope):
        return False
    window = 2.0 * gap / slope
    for rival in (other, another):
        gap, slope, _, _ = taylor(rival, slow, fast)
        if gap <= 0.0 or window * (slope + 0.5 * window * rival.max_second) >= gap:
            return False
    return window * fast.frequency < 0.5


@inlined
def step_to_root(guard: Guard, slow: Wave, fast: Wave) -> float:
    """Return the step, forwards or back, to a cornered root. Convergence is of fourth order."""
    gap, slope, second, third = taylor(guard, slow, fast)
    squared, cross = slope * slope, gap * second
    # Householder's method of order three.
    return gap * (squared + cross) / (slope * (squared + 2.0 * cross) + gap * gap * third)
