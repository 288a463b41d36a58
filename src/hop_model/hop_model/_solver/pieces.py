"""A whole stance as a list of pieces, for a heavy foot or a massless one."""

import math

import numpy as np

from hop_model._solver import codes
from hop_model._solver.kernel import log_stance, unfinished
from hop_model._solver.path import Piece
from hop_model._solver.stance import LOG_COLUMNS
from hop_model._solver.state import Leg, Motion
from hop_model.law import extension_spring
from hop_model.params import AnyParams, FixedSpring, to_case

_USUAL_EVENTS = 128
_MANY_EVENTS = 10_000  # Not worth listing for a hop that is bound to fail.


def heavy_stance(energy: float, params: AnyParams) -> tuple[float, int, list[Piece]]:
    """Return the next energy, the outcome and the pieces."""
    case = np.array([energy, *to_case(params)])
    log = np.empty((_USUAL_EVENTS, LOG_COLUMNS))
    next_energy, outcome, count = log_stance(case, False, log)
    give_up = outcome == codes.UNFINISHED or count > _MANY_EVENTS
    if give_up:
        next_energy, outcome, count = log_stance(case, True, log)
    if outcome == codes.UNFINISHED:
        raise unfinished(energy, params)
    if count > len(log):
        log = np.empty((count, LOG_COLUMNS))
        log_stance(case, give_up, log)
    return next_energy, outcome, [Piece.from_log(row) for row in log[:count].tolist()]


def massless_stance(energy: float, params: AnyParams) -> tuple[float, int, list[Piece]]:
    """Return the same for a massless foot, which moves in no time when it is overloaded."""
    leg = Leg(params.stiffness_ratio, 0.0)
    in_series = leg.stiffness / (1.0 + leg.stiffness)
    speed = math.sqrt(2.0 * energy)
    landing = Motion(0.0, 0.0, -speed, -speed * in_series)
    pieces = [Piece(codes.TOUCHDOWN, 0.0, landing, leg, -1.0, True)]

    frequency = math.sqrt(in_series)
    time = (math.pi - math.atan(speed * frequency)) / frequency
    depth = 1.0 + math.hypot(1.0, speed * frequency)
    body = -depth / in_series
    if isinstance(params, FixedSpring):
        stiffness, compression = params.extension_ratio, depth / leg.stiffness
        force = stiffness * compression
    else:
        force = params.force_ratio * depth
        stored = params.injected + 0.5 * depth * depth / leg.stiffness
        stiffness, compression = extension_spring(force, stored)
    leg = Leg(stiffness, body + depth + compression)
    pieces.append(Piece(codes.SWITCH, time, Motion(body, -depth, 0.0, 0.0), leg, 1.0, True))

    swing = 2.0 * max(force - depth, 0.0) / (1.0 + stiffness)
    foot, force = -depth - swing, force - stiffness * swing
    motion = Motion(body, foot, 0.0, 0.0)
    pieces.append(Piece(codes.FOOT_STOP, time, motion, leg, math.copysign(1.0, force - 1.0), False))

    def finish(event: int, angle: float, rise: float, velocity: float) -> None:
        motion = Motion(body + rise, foot, velocity, 0.0)
        pieces.append(Piece(event, time + angle / math.sqrt(stiffness), motion, leg, 1.0, False))

    if force >= 2.0:
        velocity = math.sqrt(force * (force - 2.0) / stiffness)
        finish(codes.LIFTOFF, math.acos(-1.0 / (force - 1.0)), force / stiffness, velocity)
    elif force <= 0.0:
        finish(codes.LIFTOFF, 0.0, 0.0, 0.0)
    elif force == 1.0:
        return math.nan, codes.AT_REST, pieces
    else:
        angle = math.pi if force > 1.0 else 2.0 * math.pi
        finish(codes.BODY_STOP, angle, 2.0 * max(force - 1.0, 0.0) / stiffness, 0.0)
        return math.nan, codes.FELL_BACK, pieces
    end = pieces[-1].motion
    return end.body + 0.5 * end.body_velocity**2, codes.HOPPED, pieces
