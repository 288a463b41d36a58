"""What hops demand of a rig, by the exact solver: force, stroke, depth and heat. All is in SI.

It is made for a few hundred hops at a time in a control loop, so nothing here checks its arguments.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_model._solver import codes
from hop_model._solver.jit import cached, inlined
from hop_model._solver.kernel import log_stance
from hop_model._solver.modes import normal_modes
from hop_model._solver.stance import LOG_COLUMNS
from hop_model.rig import Rig

_Array = NDArray[np.float64]

_EVENTS = 128  # a hop with more counts as failed: no 1 kHz loop would follow it
_LOOK_BACK = 0.004  # s
_LOOKS = 5
_TOLERANCE = 1e-4  # of the next energy
_SECANTS = 8
_FAILURES = 2  # after which more energy is taken to be no cure

_normal_modes = inlined(normal_modes)


class Demands(NamedTuple):
    """One array for each quantity, shaped like the hops. All are NaN where a hop fails."""

    injected_energy: _Array
    next_energy: _Array
    force: _Array
    """N, the motor's largest."""
    compression: _Array
    """m, the most by which the leg is shorter than at mid-stroke."""
    extension: _Array
    """m, by which it is longer at liftoff."""
    liftoff_speed: _Array
    """m/s, of the body."""
    depth: _Array
    """m, of the crater."""
    extension_stiffness: _Array
    """N/m."""
    closing_speed: _Array
    """m/s, the leg's least from 20 to 4 ms before the switch. Near 0 the switch only grazes."""
    stance_time: _Array
    """s."""
    heating: _Array
    """N² s, the squared force over the stance, taking each spring's as a quarter of a sine."""
    peak_force: _Array
    """N, what the ground bears at the switch."""


_COLUMNS = len(Demands._fields)


def demands(
    rig: Rig,
    touchdown_energy: ArrayLike,
    ground_stiffness: ArrayLike,
    injected_energy: ArrayLike,
    force_ratio: ArrayLike,
    leg_stiffness: ArrayLike,
    *,
    reach: ArrayLike = math.nan,
) -> Demands:
    """Return the demands of hops. All arguments broadcast.

    Given a next energy to ``reach``, solve for the injected energy, from the one given as a guess.
    """
    given = (touchdown_energy, ground_stiffness, injected_energy, force_ratio, leg_stiffness, reach)
    shape = np.broadcast(*given).shape
    hops = np.empty((*shape, len(given)))
    for column, values in enumerate(given):
        hops[..., column] = values
    out = np.full((_COLUMNS, *shape), np.nan)
    robot = rig.robot
    _measure_all(
        hops.reshape(-1, len(given)),
        (robot.mass, rig.weight, robot.mass_ratio, float(robot.rail_friction)),
        out.reshape(_COLUMNS, -1),
        np.empty(6),
        np.empty((_EVENTS, LOG_COLUMNS)),
    )
    return Demands(*out)


@cached
def _measure_all(
    hops: _Array, robot: tuple[float, float, float, float], out: _Array, case: _Array, log: _Array
) -> None:
    mass, weight, case[4], case[5] = robot
    for i in range(len(hops)):
        ground = hops[i, 1]
        length, time = weight / ground, math.sqrt(mass / ground)
        energy = weight * length
        case[0], case[1] = hops[i, 0] / energy, hops[i, 2] / energy
        case[2], case[3] = hops[i, 3], hops[i, 4] / ground
        reached, count = _solve(case, hops[i, 5] / energy, log)
        if math.isnan(reached) or count > len(log):
            continue
        switch, last = 1, count - 1
        while log[switch, 0] != codes.SWITCH:
            switch += 1
        squeeze = push = 0.0
        for row in range(count):
            squeeze = max(squeeze, log[row, 3] - log[row, 2])
            push = max(push, log[row, 6] * (log[row, 7] - log[row, 2] + log[row, 3]))
        switch_time, stance_time = log[switch, 1], log[last, 1]
        squeezing = case[3] * (log[switch, 3] - log[switch, 2])
        heating = squeezing**2 * switch_time + push**2 * (stance_time - switch_time)
        out[0, i], out[1, i] = case[1] * energy, reached * energy
        out[2, i], out[3, i] = max(push, squeezing) * weight, squeeze * length
        out[4, i], out[5, i] = (log[last, 2] - log[last, 3]) * length, log[last, 4] * length / time
        out[6, i], out[7, i] = -log[last, 3] * length, log[switch, 6] * ground
        out[8, i] = _least_closing_speed(case, log, switch, _LOOK_BACK / time) * length / time
        out[9, i], out[10, i] = stance_time * time, 0.5 * heating * weight**2 * time
        out[11, i] = -log[switch, 3] * weight


@inlined
def _solve(case: _Array, wanted: float, log: _Array) -> tuple[float, int]:
    """Log a hop; unless ``wanted`` is NaN, after secant steps on the case's injected energy."""
    slope, before, missed_before = 0.6, math.nan, math.nan
    failures = 0
    for _ in range(_SECANTS):
        # A literal True would give `log_stance` a second signature.
        reached, _outcome, count = log_stance(case, np.bool_(True), log)  # type: ignore[arg-type]
        missed = reached - wanted
        if math.isnan(wanted) or abs(missed) <= _TOLERANCE * wanted:
            return reached, count
        failures += math.isnan(missed)
        if failures == _FAILURES:
            break
        secant = (missed - missed_before) / (case[1] - before)
        slope = secant if secant > 0.0 else slope
        before, missed_before = case[1], missed
        step = before if math.isnan(missed) else -missed / slope
        case[1] += min(max(step, -0.7 * before), 2.0 * before)
    return math.nan, 0


@inlined
def _least_closing_speed(case: _Array, log: _Array, switch: int, interval: float) -> float:
    stiffness, body_mass = case[3], 1.0 / (1.0 + case[4])
    foot_mass = 1.0 - body_mass
    slow, fast, foot_in_slow, body_in_fast = _normal_modes(stiffness, body_mass, foot_mass)
    least, row = math.inf, switch
    for look in range(1, _LOOKS + 1):
        when = max(log[switch, 1] - look * interval, 0.0)
        while log[row, 1] > when:
            row -= 1
        since, body_speed, foot_speed = when - log[row, 1], log[row, 4], log[row, 5]
        force = stiffness * (log[row, 3] - log[row, 2])
        body_gain = (force - case[5] * log[row, 8]) / body_mass - 1.0
        if log[row, 9]:
            foot_gain = -(log[row, 3] + force) / foot_mass - 1.0
            in_slow = (body_speed - body_in_fast * foot_speed, body_gain - body_in_fast * foot_gain)
            in_fast = (foot_speed - foot_in_slow * body_speed, foot_gain - foot_in_slow * body_gain)
            speed = (1.0 - foot_in_slow) * _swing(in_slow, slow, since)
            speed += (body_in_fast - 1.0) * _swing(in_fast, fast, since)
            speed /= 1.0 - foot_in_slow * body_in_fast
        else:
            speed = _swing((body_speed, body_gain), math.sqrt(stiffness / body_mass), since)
        least = min(least, -speed)
    return least


@inlined
def _swing(start: tuple[float, float], rate: float, time: float) -> float:
    """Return the speed of an oscillator that began with this speed and acceleration."""
    return start[0] * math.cos(rate * time) + start[1] / rate * math.sin(rate * time)
