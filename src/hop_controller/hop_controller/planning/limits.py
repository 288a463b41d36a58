"""The limits that a hop must keep within, and the margins to them."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from hop_controller.planning.plan import LEAST_CLEARANCE
from hop_model.demands import Demands
from hop_model.rig import Rig

_FORCE = 0.96  # of the force limit
_STROKE = 0.94  # of the stroke; the board faults at 0.97
_DEPTH = 0.8  # of the bed's
_HEAT = 0.9  # of the heat limit, by an estimate that errs high; the board faults at 0.95
_BRAKING = 0.8  # of the force limit, as in flight.py
_BRAKING_DELAY = 0.012  # s from liftoff: a batch, and the command's way to the board
_LEAST_INJECTED = 0.05  # of weight × stroke
_GRAZING = 0.02  # m/s; the board takes one encoder step per tick, half of this, for a standstill

# How flight.py draws the leg back, fitted to the simulator.
_DRAWING_LAG = 0.01  # s
_DRAWN = 0.7  # of the most that can be drawn in without pulling the rising body down
_DRAG = 260.0  # 1/s: the pull over the speed that it gives the falling leg, per kg
_SETTLING = 0.05  # s before touchdown


class Limit(IntEnum):
    """What stands in a hop's way."""

    NONE = 0
    FAILURE = 1
    FORCE = 2
    STROKE = 3
    DEPTH = 4
    LOOP = 5
    HEAT = 6
    GRAZING = 7
    STABILITY = 8
    SOFTER_GROUND = 9
    RESET = 10

    @property
    def text(self) -> str:
        """The same as a clause."""
        return _TEXTS[self]


_TEXTS = {
    Limit.NONE: "",
    Limit.FAILURE: "the robot would not get clear of the ground",
    Limit.FORCE: "the motor would reach its force limit",
    Limit.STROKE: "the leg would run out of stroke",
    Limit.DEPTH: "the foot would sink too near the bed's floor",
    Limit.LOOP: "the 1 kHz loop could not render the springs",
    Limit.HEAT: "the motor would overheat",
    Limit.GRAZING: "the switch would be too gentle to time",
    Limit.STABILITY: "the gait would be unstable or near a failing band",
    Limit.SOFTER_GROUND: "a hop onto softer ground would fail",
    Limit.RESET: "the flight would be too short to draw the leg back",
}


def energy_per_height(rig: Rig) -> float:
    """Return the touchdown energy that each metre of a fall gives, in N."""
    return rig.weight - rig.friction


def fails(rig: Rig, hops: Demands) -> NDArray[np.bool_]:
    """Return which hops do not get well clear of the ground."""
    return ~(hops.next_energy > LEAST_CLEARANCE * energy_per_height(rig))


def overloads(rig: Rig, hops: Demands) -> dict[Limit, NDArray[np.bool_]]:
    """Return which hops ask too much of the rig, for each of its limits."""
    motor, mass, speed = rig.motor, rig.robot.reduced_mass, hops.liftoff_speed
    braking = speed * _BRAKING_DELAY + 0.5 * mass * speed**2 / (_BRAKING * motor.force_limit)
    travel = np.maximum(hops.compression, hops.extension + braking)
    return {
        Limit.FORCE: hops.force > _FORCE * motor.force_limit,
        Limit.STROKE: travel > _STROKE * motor.stroke,
        Limit.DEPTH: hops.depth > _DEPTH * rig.bed.depth,
        Limit.LOOP: (hops.extension_stiffness > rig.stiffest_spring)
        | (hops.injected_energy < _LEAST_INJECTED * rig.weight * motor.stroke),
    }


def grazes(hops: Demands) -> NDArray[np.bool_]:
    """Return in which hops the board could switch many ticks before the model does."""
    return hops.closing_speed < _GRAZING


def lands_unsettled(
    rig: Rig, hops: Demands, *, settling: float = _SETTLING, late: float = 0.0
) -> NDArray[np.bool_]:
    """Return after which hops the leg is not back at mid-stroke ``settling`` s before touchdown.

    Commands reach the board ``late`` s after their batch.
    """
    robot = rig.robot
    drawing_time = np.maximum(_rise_time(rig, hops) - _DRAWING_LAG - late, 0.0)
    drawn = _DRAWN * 0.5 * (rig.weight + rig.friction) / robot.foot_mass * drawing_time**2
    left = hops.extension + late * hops.liftoff_speed - drawn
    speed = _BRAKING * rig.motor.force_limit / (_DRAG * robot.reduced_mass)
    return np.asarray((left > 0) & (left / speed + settling + late > _fall_time(rig, hops)))


def _steady_heat(rig: Rig, hops: Demands) -> NDArray[np.float64]:
    """Return the share of its heat limit that the motor settles at if each hop is repeated."""
    robot, speed = rig.robot, hops.liftoff_speed
    period = hops.stance_time + _rise_time(rig, hops) + _fall_time(rig, hops)
    # The foot is brought up to the body's speed, drawn in about as fast, and stopped again.
    resetting = _BRAKING * rig.motor.force_limit * robot.reduced_mass * 3 * speed
    return np.asarray((hops.heating + resetting) / period / rig.motor.continuous_force**2)


def overheats(rig: Rig, hops: Demands) -> NDArray[np.bool_]:
    """Return which hops cannot be repeated for ever."""
    return _steady_heat(rig, hops) > _HEAT


def _rise_time(rig: Rig, hops: Demands) -> NDArray[np.float64]:
    return hops.liftoff_speed * rig.robot.body_mass / (rig.weight + rig.friction)


def _fall_time(rig: Rig, hops: Demands) -> NDArray[np.float64]:
    momentum = np.sqrt(2 * rig.robot.mass * np.maximum(hops.next_energy, 0.0))
    return np.asarray(momentum / energy_per_height(rig))
