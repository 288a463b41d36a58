"""Hop after hop from one touchdown energy, and where that ends."""

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from hop_model._solver.kernel import unfinished
from hop_model.gaits import compiled
from hop_model.params import MAX_ENERGY, AnyParams, as_count, as_energy, to_case

MAX_HOPS = 1_000_000_000
"""The most hops in one call. `iterate` needs 8 bytes for each."""

_CHUNK = 4096  # Hops per compiled call; Ctrl-C is heard between calls.
_ROUND = 1024  # Hops between two looks at whether an orbit has settled.
_ROUNDS = 64
_LONGEST_PERIOD = 256


class Fate(Enum):
    """Where an orbit ends."""

    PERIODIC = "periodic"
    CHAOTIC = "chaotic"
    FAILS = "fails"
    ESCAPES = "escapes"  # The energy grows past 1e12.
    UNSETTLED = "unsettled"  # Neither repeating nor chaotic after 65,536 hops.


@dataclass(frozen=True)
class Attractor:
    """What `attractor` found.

    Attributes:
        fate: Its kind.
        period: The hops after which it repeats, 1 for a gait; None unless it is periodic.
        energies: One period in the order of hopping, lowest first; or the last 1,024 touchdowns
            of an orbit that does not repeat; or none if it fails or escapes.
        lyapunov: The mean of log |dP/dε| over ``energies``; NaN if there are none.
    """

    fate: Fate
    period: int | None
    energies: tuple[float, ...]
    lyapunov: float


def iterate(energy: float, params: AnyParams, hops: int) -> NDArray[np.float64]:
    """Return ``hops + 1`` touchdown energies, starting with this one.

    A failed hop gives NaN or a negative energy, as in `hop_map`, and NaN follows. Infinity follows
    an energy above 1e12.

    Raises:
        InputError: The energy is not from 0 to 1e12, or ``hops`` not from 0 to 1e9.
    """
    energies = np.empty(as_count("hops", hops, 0, MAX_HOPS) + 1)
    energies[0] = as_energy(energy)
    case = to_case(params)
    for start in range(0, hops, _CHUNK):
        stalled = compiled.orbit(energies[start], case, energies[start + 1 : start + 1 + _CHUNK])
        if stalled >= 0:
            raise unfinished(energies[start + stalled], params)
    return energies


def lyapunov(energy: float, params: AnyParams, *, hops: int = 4000, transient: int = 1000) -> float:
    """Return the mean of log |dP/dε| over ``hops`` hops, after ``transient`` that do not count.

    It is positive in chaos, log |Λ| on a stable gait, and NaN if the orbit fails or escapes.

    Raises:
        InputError: The energy is not from 0 to 1e12, or a count is out of range.
    """
    hops = as_count("hops", hops, 1, MAX_HOPS)
    total, energy, case = 0.0, as_energy(energy), to_case(params)
    for count, weight in ((as_count("transient", transient, 0, MAX_HOPS), 0.0), (hops, 1.0)):
        for done in range(0, count, _CHUNK):
            energies = iterate(energy, params, min(_CHUNK, count - done))
            energy = float(energies[-1])
            if not 0.0 <= energy <= MAX_ENERGY:
                return math.nan
            if weight:
                total += compiled.mean_log_slope(energies[:-1], case) * (len(energies) - 1)
    return total / hops


def attractor(energy: float, params: AnyParams) -> Attractor:
    """Hop from this energy until the orbit repeats, fails, escapes or proves chaotic.

    Raises:
        InputError: The energy is not from 0 to 1e12.
    """
    case = to_case(params)
    for turn in range(1, _ROUNDS + 1):
        energies = iterate(energy, params, _ROUND)[1:]
        energy = float(energies[-1])
        if not 0.0 <= energy <= MAX_ENERGY:
            return Attractor(Fate.ESCAPES if energy > 0.0 else Fate.FAILS, None, (), math.nan)
        if period := _period(energies):
            cycle = np.roll(energies[-period:], -energies[-period:].argmin())
            exponent = compiled.mean_log_slope(cycle, case)
            return Attractor(Fate.PERIODIC, period, tuple(cycle.tolist()), exponent)
        # Chaos can be a long transient, so it is given time to end.
        if turn % 8 == 0 and (exponent := compiled.mean_log_slope(energies, case)) > 0.005:
            return Attractor(Fate.CHAOTIC, None, tuple(energies.tolist()), exponent)
    return Attractor(Fate.UNSETTLED, None, tuple(energies.tolist()), exponent)


def _period(energies: NDArray[np.float64]) -> int | None:
    """Return the least period of the last energies, or None if they do not repeat yet."""
    gaps = np.abs(energies[-2 : -2 - _LONGEST_PERIOD : -1] - energies[-1]) / (1.0 + energies[-1])
    repeats = np.flatnonzero(gaps < 1e-11) + 1
    if not repeats.size:
        return None
    # An error that alternates as it dies out closes twice the period before the period itself.
    return next(n for n in range(1, repeats[0] + 1) if repeats[0] % n == 0 and gaps[n - 1] < 1e-7)
