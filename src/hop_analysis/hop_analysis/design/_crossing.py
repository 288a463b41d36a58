"""Bisection of many brackets at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from hop_analysis.sweeps._axes import Floats


def narrow(
    holds: Callable[[Floats], NDArray[np.bool_]], outside: Floats, inside: Floats, halvings: int
) -> tuple[Floats, Floats]:
    """Shrink brackets that have ``holds`` false at ``outside`` and true at ``inside``."""
    for _ in range(halvings):
        middle = 0.5 * (outside + inside)
        held = holds(middle)
        outside, inside = np.where(held, outside, middle), np.where(held, middle, inside)
    return outside, inside
