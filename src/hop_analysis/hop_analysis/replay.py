"""Feeds a bag's hops to the estimator again."""

from collections import deque
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from hop_analysis.bags import Bag
from hop_analysis.bags.stated_rig import stated_rig
from hop_analysis.estimator import GroundEstimator, Spot
from hop_analysis.estimator.bed_map import Position
from hop_model.errors import InputError
from hop_model.records import GroundEstimate, HopSummary

_Stamp = tuple[int, int]

_MEASURED = ("body_mass", "foot_mass", "rail_friction")


@dataclass(frozen=True)
class Replay:
    """A bag's hops, the new estimate after each, those that were recorded, and the new map."""

    hops: tuple[HopSummary, ...]
    estimates: tuple[GroundEstimate, ...]
    recorded: tuple[GroundEstimate, ...]
    bed_map: tuple[Spot, ...]


def replay(bag: Bag, rig_file: Path | None = None) -> Replay:
    """Estimate the ground afresh, on the bag's own rig with ``rig_file`` laid over it."""
    if (rig := stated_rig(bag, rig_file)) is None:
        raise InputError(f"{bag.path} does not say which rig it is from: name one with --rig")
    estimator = GroundEstimator(rig)
    hops, recorded = [], []
    stamps: dict[int, _Stamp] = {}
    # The gantry's status and a hop may reach the recorder in another order than the estimator.
    # So a hop's position is the one that the estimator used: the last of the map sent with it.
    positions: dict[_Stamp | None, Position] = {}
    for part in bag.parts():
        hops += part.records(HopSummary, "hops")
        recorded += [each for each in part.records(GroundEstimate, "ground_estimate") if each.hop]
        stamps |= {each.hop: _stamp(each) for each in part.messages("ground_estimate")}
        maps = (each for each in part.messages("bed_map") if len(each.x) and len(each.y))
        positions |= {_stamp(each): (float(each.x[-1]), float(each.y[-1])) for each in maps}
    # What the user states anew overrules what the hops measured.
    before = bag.run.rig.robot if bag.run else rig.robot
    stated = {name: getattr(rig.robot, name) for name in _MEASURED}
    changed = {name: value for name, value in stated.items() if value != getattr(before, name)}
    estimates = tuple(
        estimator.update(replace(hop, **changed), position=positions.get(stamps.get(hop.hop)))
        for hop in hops
    )
    return Replay(tuple(hops), estimates, tuple(recorded), estimator.bed_map)


def recorded_bed_map(bag: Bag) -> tuple[Spot, ...]:
    """Return the last map of the bed in the bag; empty if it has none."""
    newest = deque(bag.messages("bed_map"), maxlen=1)
    if not newest:
        return ()
    columns = (np.asarray(getattr(newest[0], field.name)).tolist() for field in fields(Spot))
    return tuple(Spot(*row) for row in zip(*columns, strict=True))


def _stamp(message: Any) -> _Stamp:
    return message.header.stamp.sec, message.header.stamp.nanosec
