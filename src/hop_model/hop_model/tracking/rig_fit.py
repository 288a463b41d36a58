"""Measures the rig from one landing, by Newton's law. None of it depends on the ground's law.

The fall gives the rail's friction, and the body's recoil as the leg draws in gives the ratio of the
masses. The body's acceleration gives the motor's force. The foot's then gives the force that the
sensor should have read, and so its gain and its delay.
"""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import NDArray

from hop_model.board import PERIOD
from hop_model.tracking.calibration import Calibration, Measured, RigMeasurement
from hop_model.tracking.thresholds import Thresholds
from hop_model.tracking.trace import Floats, Trace

_MARGIN = 4  # samples left out beside an event
_FEWEST = 15  # samples
_SLIDING = 0.3  # of the least speed of an impact: from there the friction has a known direction
_LEAST_PULL = 0.15  # of gravity; a slower descent hangs on the lift
_SMOOTH = np.array([1.0, 2.0, 3.0, 2.0, 1.0]) / 9
_LONGEST_DELAY = 0.012  # s
_CLOSE_DELAY = 2e-4  # s
_PLAUSIBLE = (0.5, 2.0)  # a gain outside is a fault, which no calibration should hide


@dataclass(frozen=True)
class Events:
    """Indices into a trace. Each is None if it has not come, and so are those after it."""

    touchdown: int
    """The last sample before the ground was felt."""
    switch: int | None = None
    liftoff: int | None = None
    apex: int | None = None


def measure_rig(
    known: Calibration, thresholds: Thresholds, trace: Trace, events: Events
) -> RigMeasurement:
    """Return what this landing shows, as far as it has gone. ``known`` is from those before."""
    if not trace.whole(0, len(trace.ticks) - 1):
        return RigMeasurement()
    sliding = _SLIDING * thresholds.impact_speed * PERIOD
    rising = np.diff(trace.body) > sliding
    clear = trace.foot[1:] > trace.foot[events.liftoff or 0] + thresholds.still
    found = RigMeasurement(
        mass_ratio=_mass_ratio(trace, _run(rising & clear, events.liftoff, events.apex)),
        motor_gain=_motor_gain(known, trace, _run(rising, events.switch, events.liftoff)),
    )
    ratio, motor_gain = (
        new.value if new.error < 3 * old.error else old.value
        for new, old in zip(found[1:3], known.relative[1:3], strict=True)
    )
    gain, delay = _force_sensor(known, thresholds, trace, events, ratio, motor_gain)
    end = (
        events.touchdown - _MARGIN - round(max(delay.value, 0.0) / PERIOD if delay.error < 1 else 0)
    )
    fall = slice(end - _leading(np.diff(trace.body[:end])[::-1] < -sliding), end)
    friction = _rail_friction(known, trace, fall, ratio)
    return found._replace(rail_friction=friction, force_gain=gain, force_delay=delay)


def _rail_friction(known: Calibration, trace: Trace, fall: slice, mass_ratio: float) -> Measured:
    """The centre of mass falls at g (1 − f), whatever the leg does."""
    if fall.stop - fall.start < _FEWEST:
        return Measured()
    centre = trace.body[fall] - mass_ratio / (1 + mass_ratio) * trace.leg[fall]
    time = _times(len(centre))
    pull, error = _last_term(centre, time, -0.5 * known.stated.gravity * time**2)
    return Measured(1 - pull, error) if _LEAST_PULL < pull < 1.05 else Measured()


def _mass_ratio(trace: Trace, rise: slice) -> Measured:
    """The centre of mass rises on a parabola, and the body is m_f / m of the leg above it."""
    if rise.stop - rise.start < _FEWEST:
        return Measured()
    time = _times(rise.stop - rise.start)
    share, error = _last_term(trace.body[rise], time, time**2, trace.leg[rise])
    if not 10 * error < share < 0.95:
        return Measured()
    return Measured(share / (1 - share), error / (1 - share) ** 2)


def _motor_gain(known: Calibration, trace: Trace, push: slice) -> Measured:
    """Weight and friction are steady while the body rises, but the motor's force is not."""
    if push.stop - push.start < _FEWEST:
        return Measured()
    force = trace.pushing[push]
    speed = np.cumsum(force) - 0.5 * force
    travel = (np.cumsum(speed) - speed) * PERIOD**2 / known.stated.robot.body_mass
    time = _times(len(force))
    return _if_plausible(_last_term(trace.body[push], time, time**2, travel))


def _force_sensor(
    known: Calibration,
    thresholds: Thresholds,
    trace: Trace,
    events: Events,
    mass_ratio: float,
    motor_gain: float,
) -> tuple[Measured, Measured]:
    """Return the gain and the delay that bring the sensor's readings onto the foot's motion."""
    rig = known.stated
    foot_mass = mass_ratio * rig.robot.body_mass
    share = min(rig.sensors.mass_below_sensor / foot_mass, 0.95)
    acceleration = np.pad(np.diff(trace.foot, 2), 1) / PERIOD**2
    # A second difference straddles a tick, so it feels the motor's force on either side.
    ground = motor_gain * (trace.pushing + np.roll(trace.pushing, 1)) / 2
    ground += foot_mass * (rig.gravity + acceleration)
    due = np.convolve((1 - share) * ground + share * motor_gain * trace.pushed, _SMOOTH, "same")
    delay = known.force_delay.value
    for _ in range(4):
        sinking, resting = _smooth_stretches(thresholds, trace, events, delay)
        # An impact that is over within a few samples cannot be timed by them.
        timed = (due[sinking] > thresholds.contact).sum() >= _MARGIN
        sinking &= timed | (due < thresholds.felt)
        rows = sinking | resting
        if (due[rows] > thresholds.contact).sum() < _MARGIN:
            return Measured(), Measured()
        read = np.convolve(trace.sensed_on_time(delay), _SMOOTH, "same")
        rate = np.gradient(read, PERIOD)
        # At rest the sensor sees the steps of the motor's force, which gives it another delay.
        terms = np.array([due, -rate * sinking, -rate * resting, np.ones_like(due)])[:, rows]
        (gain, step, *_), spreads, left = _regress(read[rows], terms)
        step *= timed
        delay = min(max(delay + step, -_LONGEST_DELAY), _LONGEST_DELAY)
        if abs(step) < _CLOSE_DELAY:
            noise = max(rig.sensors.force_noise, float(left.std()))
            if (found := _if_plausible(Measured(gain, noise * spreads[0]))).error < 1:
                return found, Measured(delay, noise * spreads[1]) if timed else Measured()
            break
    return Measured(), Measured()


def _smooth_stretches(
    thresholds: Thresholds, trace: Trace, events: Events, delay: float
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Return where the foot falls before the switch, and where it rests after it.

    The force steps at a foot stop and at the switch, and samples cannot tell when within a tick.
    """
    late = round(max(delay, 0.0) / PERIOD)
    step = np.diff(trace.foot, append=np.nan)
    index = np.arange(len(step))
    switch = len(step) - late if events.switch is None else events.switch
    sinking = (step < -thresholds.jitter) & (index < switch)
    resting = (np.abs(step) < 1.5 * thresholds.jitter) & (index > switch + late)
    resting &= index < (events.liftoff or 0)
    return _within(sinking), _within(resting)


def _within(holds: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Return where something holds, and has a margin to either side."""
    window = np.ones(2 * _MARGIN - 1)
    return np.asarray(np.convolve(holds, window, "same") == len(window))


def _run(holds: NDArray[np.bool_], after: int | None, before: int | None) -> slice:
    """Return the first stretch between two events in which something holds."""
    if after is None or before is None:
        return slice(0, 0)
    start = after + _MARGIN
    start += _leading(~holds[start:before])
    return slice(start, start + _leading(holds[start:before]))


def _times(samples: int) -> Floats:
    return np.arange(samples, dtype=np.float64) * PERIOD


def _leading(holds: NDArray[np.bool_]) -> int:
    return len(holds) if holds.all() else int(holds.argmin())


def _if_plausible(gain: Measured) -> Measured:
    return gain if _PLAUSIBLE[0] < gain.value < _PLAUSIBLE[1] else Measured()


def _last_term(values: Floats, *terms: Floats) -> Measured:
    """Return the weight of the last term, in a fit of ``values`` by all and a constant."""
    rows = np.array([np.ones_like(values), *terms])
    weights, spreads, left = _regress(values - values[0], rows)
    # What the fit has left out is smooth, unlike noise, and so does not average out.
    smoothness = 2 * float(left @ left) / (float(np.diff(left) @ np.diff(left)) + 1e-30)
    error = left.std(ddof=len(rows)) * spreads[-1] * sqrt(min(max(smoothness, 1.0), len(values)))
    return Measured(weights[-1], float(error))


def _regress(values: Floats, terms: Floats) -> tuple[list[float], list[float], Floats]:
    """Return each row's weight, its error for a unit of noise, and what is left of ``values``."""
    sizes = np.linalg.norm(terms, axis=1) + 1e-30
    terms = terms / sizes[:, None]
    inverse = np.linalg.inv(terms @ terms.T + 1e-14 * np.eye(len(terms)))
    weights = inverse @ (terms @ values)
    spreads = np.sqrt(np.abs(inverse.diagonal())) / sizes
    return (weights / sizes).tolist(), spreads.tolist(), values - weights @ terms
