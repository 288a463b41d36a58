"""How far time can advance before a sum of two sinusoids could possibly reach zero."""

import math
from typing import NamedTuple

from hop_model._solver.jit import inlined

MAX_ANGLE = 2.5
"""The most that the fast mode turns in one step, in radians."""

_COS = tuple((-1.0) ** n / math.factorial(2 * n) for n in range(13))
_SINC = tuple((-1.0) ** n / math.factorial(2 * n + 1) for n in range(13))


class Wave(NamedTuple):
    """A mode's velocity, ``now`` cos(ω t) + ``ahead`` sin(ω t), with t counted from now."""

    now: float
    ahead: float
    frequency: float
    amplitude: float


@inlined
def _series(c: tuple[float, ...], x: float) -> float:
    """Evaluate a polynomial of degree 12 by Estrin's scheme, whose products run side by side."""
    x2 = x * x
    x4 = x2 * x2
    low = (c[0] + c[1] * x) + x2 * (c[2] + c[3] * x)
    middle = (c[4] + c[5] * x) + x2 * (c[6] + c[7] * x)
    high = (c[8] + c[9] * x) + x2 * (c[10] + c[11] * x) + x4 * c[12]
    return (low + x4 * middle) + (x4 * x4) * high


@inlined
def advance(wave: Wave, step: float) -> Wave:
    """Return the wave a step later. Up to MAX_ANGLE the series are exact to rounding."""
    angle = wave.frequency * step
    cos = _series(_COS, angle * angle)
    sinc = _series(_SINC, angle * angle)
    return Wave(
        wave.now * cos + (wave.ahead * angle) * sinc,
        wave.ahead * cos - (wave.now * angle) * sinc,
        wave.frequency,
        wave.amplitude,
    )


@inlined
def safe_step(
    slow: Wave, fast: Wave, of_slow: float, of_fast: float, level: float, horizon: float
) -> float:
    """Return a step, at most ``horizon``, in which a guard provably stays below ``level``.

    The guard g = of_slow × slow + of_fast × fast is below the level now. Its fourth derivative
    never exceeds M = Σ amplitude × ω⁴, so by Taylor's theorem

        g(h) ≤ g + g′ h + h² (g″/2 + g‴ h/6 + M h²/24).

    The bracket is convex in h, so up to the horizon it is largest at one of the two ends. That
    leaves a parabola above the guard, and the step is to where the parabola meets the level.
    """
    slow_squared = slow.frequency * slow.frequency
    fast_squared = fast.frequency * fast.frequency
    slow_value, fast_value = of_slow * slow.now, of_fast * fast.now
    slow_slope = (of_slow * slow.frequency) * slow.ahead
    fast_slope = (of_fast * fast.frequency) * fast.ahead
    gap = level - slow_value - fast_value
    slope = slow_slope + fast_slope
    second = -0.5 * (slow_squared * slow_value + fast_squared * fast_value)
    third = (slow_squared * slow_slope + fast_squared * fast_slope) * (-1.0 / 6.0)
    fourth = (
        abs(of_slow) * slow.amplitude * slow_squared * slow_squared
        + abs(of_fast) * fast.amplitude * fast_squared * fast_squared
    ) * (1.0 / 24.0)
    bend = second + max(0.0, horizon * (third + horizon * fourth))

    discriminant = slope * slope + 4.0 * bend * gap
    if slope > 0.0:
        if discriminant >= 0.0:
            return min(horizon, 2.0 * gap / (slope + math.sqrt(discriminant)))
    elif horizon * (slope + horizon * bend) > gap:
        return (math.sqrt(discriminant) - slope) / (2.0 * bend)
    return horizon
