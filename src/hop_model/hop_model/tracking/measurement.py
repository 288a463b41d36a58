"""Works out a hop from its trace, for the controller and for a recorded bag alike."""

from dataclasses import dataclass
from math import nan

import numpy as np

from hop_model.board import PERIOD
from hop_model.records import HopFlag, HopSummary
from hop_model.tracking.calibration import Calibration
from hop_model.tracking.ground_curve import fit_ground
from hop_model.tracking.parabola import fit_parabola
from hop_model.tracking.rig_fit import Events
from hop_model.tracking.thresholds import Thresholds
from hop_model.tracking.trace import Trace

_FALL_SAMPLES = 20  # the lowest drop, of 5 mm, falls for 35
_LEG_SAMPLES = 8
_SETTLED_LENGTH = 0.004  # of the stroke
_SETTLED_SPEED = 0.3  # strokes per second
_EARLIEST_TURN = -3.0  # ticks from the switch


@dataclass(frozen=True)
class MeasuredHop:
    """A hop without its number and its controls, which samples do not hold."""

    summary: HopSummary
    switch_delay: float = 0.0
    """In s, from the instant at which the leg turned until the board switched."""


def measure_hop(
    calibration: Calibration,
    thresholds: Thresholds,
    trace: Trace,
    events: Events,
    expected_surface: float = 0.0,
) -> MeasuredHop:
    """Return the hop in ``trace``. Without an apex, it failed on the ground.

    A foot that meets the ground well below both the bed's nominal surface and ``expected_surface``,
    in m, may be in a crater.
    """
    rig, count = calibration.rig, len(trace.ticks)
    end = count if events.switch is None else events.switch + 1
    curve = fit_ground(calibration, thresholds, trace, events.touchdown + 1, end)
    flags, surface = HopFlag(0), curve.surface
    # A crust also meets the foot with a step in force, but not below the level of the bed.
    if min(curve.missing, max(expected_surface, 0.0) - surface) > thresholds.crater:
        flags |= HopFlag.DISTURBED_GROUND
        surface = min(surface + curve.missing, max(expected_surface, 0.0) + thresholds.crater)
    elif expected_surface - surface > thresholds.crater > surface - curve.anchor:
        flags |= HopFlag.DISTURBED_GROUND  # a deep crater's floor stops the foot at once
    fall = slice(max(curve.onset - _FALL_SAMPLES, 0), max(curve.onset, 3))
    centre = trace.centre(rig)
    arc = fit_parabola(trace.ticks[fall], centre[fall])
    leg = fit_parabola(trace.ticks[fall][-_LEG_SAMPLES:], trace.leg[fall][-_LEG_SAMPLES:])
    if (
        abs(leg.position - rig.robot.leg_length) > _SETTLED_LENGTH * rig.motor.stroke
        or abs(leg.speed) > _SETTLED_SPEED * rig.motor.stroke + 0.3 * thresholds.jitter / PERIOD
    ):
        flags |= HopFlag.UNSETTLED_LEG
    if not trace.whole(fall.start, events.apex or count - 1):
        flags |= HopFlag.SAMPLES_LOST
    height = nan if events.apex is None else float(centre[events.liftoff :].max()) - surface
    if not height > 0:
        flags |= HopFlag.FAILED
    deepest = trace.foot[: events.liftoff].copy()
    deepest[curve.onset :] = np.minimum.accumulate(deepest[curve.onset :])
    turn, at_turn = 0.0, nan
    if events.switch is not None:
        turn = _turn(trace, events.switch)
        at_turn = float(np.interp(events.switch + turn, np.arange(end), deepest[:end]))
    summary = HopSummary(
        touchdown_energy=0.5 * rig.robot.mass * arc.speed_squared_at(surface),
        next_energy=(rig.weight - rig.friction) * height,
        height=height,
        surface=surface,
        depth_at_switch=surface - at_turn,
        depth=surface - float(deepest[-1]),
        peak_force=curve.bearing(at_turn),
        flags=int(flags),
        ripple=curve.ripple,
        rebound=_rebound(thresholds, trace, events, surface),
    )
    return MeasuredHop(calibration.noted_in(summary), -turn * PERIOD)


def _rebound(thresholds: Thresholds, trace: Trace, events: Events, surface: float) -> float:
    """Take the foot at the last sample in which the leg still pushed."""
    if events.switch is None or events.liftoff is None:
        return nan
    extension = slice(events.switch, events.liftoff)
    foot = trace.foot[extension][trace.pushed[extension] > 0]
    if not foot.size or (deepest := float(foot.min())) >= surface:
        return nan
    return max(float(foot[-1]) - deepest - thresholds.jitter, 0.0) / (surface - deepest)


def _turn(trace: Trace, switch: int) -> float:
    """Return when the leg stopped compressing, in ticks from the switch."""
    last = slice(switch + 1 - _LEG_SAMPLES, switch + 1)
    leg = fit_parabola(trace.ticks[last], trace.leg[last])
    if leg.acceleration <= 0:
        return 0.0
    return min(max(-leg.speed / leg.acceleration / PERIOD, _EARLIEST_TURN), 0.0)
