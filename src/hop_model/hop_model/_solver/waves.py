"""The velocities of the two normal modes, and how they advance in time."""

import math
from typing import NamedTuple

from hop_model._solver.jit import inlined

MAX_ANGLE = 1.0
"""The most that the fast mode turns in one step, in radians."""

_COS = tuple((-1.0) ** n / math.factorial(2 * n) for n in range(9))
_SINC = tuple((-1.0) ** n / math.factorial(2 * n + 1) for n in range(9))


class Wave(NamedTuple):
    """A mode's velocity, ``now`` cos(ω t) + ``ahead`` sin(ω t), with t counted from now."""

    now: float
    ahead: float
    frequency: float


@inlined
def _series(c: tuple[float, ...], x: float) -> float:
    """Evaluate a polynomial of degree 8 by Estrin's scheme, whose products run side by side."""
    x2 = x * x
    x4 = x2 * x2
    low = (c[0] + c[1] * x) + x2 * (c[2] + c[3] * x)
    high = (c[4] + c[5] * x) + x2 * (c[6] + c[7] * x) + x4 * c[8]
    return low + x4 * high


@inlined
def advance(wave: Wave, step: float) -> Wave:
    """Return the wave a step later. Up to MAX_ANGLE the series are exact to rounding."""
    angle = wave.frequency * step
    squared = angle * angle
    if squared < 1e-10:  # The last step to a root, which is worth hurrying.
        cos, sin = 1.0 - 0.5 * squared, angle
    else:
        cos, sin = _series(_COS, squared), _series(_SINC, squared) * angle
    return Wave(
        wave.now * cos + wave.ahead * sin, wave.ahead * cos - wave.now * sin, wave.frequency
    )
