"""Gives the simulator a lab's flaws: what `--realistic` does to a rig."""

from collections.abc import Mapping
from math import exp
from random import Random
from typing import Any

from hop_model.rig import RigFile
from hop_model.rig_file import change_rig

_SOURCE = "the realistic rig"
_GROUND = {"rebound": 0.01, "toe": 0.003, "ripple": 0.03, "scatter": 0.1}
_LEG_ENCODER = {"jitter": 0.5, "repeats": 0.001}
_FORCE_DELAY, _FORCE_BANDWIDTH = 0.001, 200.0  # s and Hz
_MOST_FRICTION = 0.99


def with_flaws(rig: RigFile, scale: float = 1.0) -> RigFile:
    """Return ``rig`` with every flaw that it does not set itself.

    Args:
        rig: Its `uncertainty` and `simulation.seed` give the true masses, friction and gains.
        scale: Multiplies each flaw's size, the filter's time constant among them.
    """
    truth = _draw(rig, scale)
    bandwidth = _FORCE_BANDWIDTH / scale if scale else 0.0
    truth["force_sensor"] |= {"delay": scale * _FORCE_DELAY, "bandwidth": bandwidth}
    truth["leg_encoder"] = {name: scale * size for name, size in _LEG_ENCODER.items()}
    ground = {} if rig.simulation.on_grains else _GROUND  # grains bring their own
    return _fill_in(rig, truth | {name: scale * size for name, size in ground.items()})


def with_true_rig(rig: RigFile, scale: float = 1.0) -> RigFile:
    """Return ``rig`` with only the true masses, friction, gains and sensor delay drawn.

    Args:
        rig: Its `uncertainty` and `simulation.seed` give them. What it sets itself is kept.
        scale: Multiplies each standard deviation.
    """
    return _fill_in(rig, _draw(rig, scale))


def _draw(rig: RigFile, scale: float) -> dict[str, Any]:
    random, known, robot = Random(f"true rig {rig.simulation.seed}"), rig.uncertainty, rig.robot

    def near(stated: float, share: float) -> float:
        return float(f"{stated * exp(random.gauss(0.0, scale * share)):.6g}")

    return {
        "robot": {
            "body_mass": near(robot.body_mass, known.mass),
            "foot_mass": near(robot.foot_mass, known.mass),
            "rail_friction": min(near(robot.rail_friction, known.rail_friction), _MOST_FRICTION),
        },
        "motor": {"force_constant": near(rig.motor.force_constant, known.force_constant)},
        "force_sensor": {
            "gain": near(1.0, known.force_gain),
            "delay": round(abs(random.gauss(0.0, scale * known.force_delay)), 7),
        },
    }


def _fill_in(rig: RigFile, truth: Mapping[str, Any]) -> RigFile:
    given = rig.simulation.model_dump()
    # This key always has a value, so it counts as set only where it differs from the stated one.
    if rig.simulation.motor.force_constant == rig.motor.force_constant:
        given["motor"]["force_constant"] = None
    return change_rig(rig, {"simulation": _unset(truth, given)}, _SOURCE)


def _unset(values: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Return those of ``values`` for which ``given`` has None."""
    return {
        name: _unset(value, given[name]) if isinstance(value, Mapping) else value
        for name, value in values.items()
        if isinstance(value, Mapping) or given[name] is None
    }
