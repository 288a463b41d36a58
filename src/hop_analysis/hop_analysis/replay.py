"""Feeds a bag's hops to the estimator again."""

from dataclasses import dataclass
from pathlib import Path

import yaml

from hop_analysis.bags import Bag
from hop_analysis.estimator import GroundEstimator
from hop_model import settings_file
from hop_model.errors import InputError
from hop_model.records import GroundEstimate, HopSummary
from hop_model.rig import RigFile
from hop_model.rig_file import load_rig, parse_rig


@dataclass(frozen=True)
class Replay:
    """A bag's hops, the new estimate after each, and the estimates that were recorded."""

    hops: tuple[HopSummary, ...]
    estimates: tuple[GroundEstimate, ...]
    recorded: tuple[GroundEstimate, ...]


def replay(bag: Bag, rig_file: Path | None = None) -> Replay:
    """Estimate the ground afresh, on the bag's own rig with ``rig_file`` laid over it."""
    estimator = GroundEstimator(_rig(bag, rig_file).without_simulation())
    hops, recorded = [], []
    for part in bag.parts():
        hops += part.records(HopSummary, "hops")
        recorded += [each for each in part.records(GroundEstimate, "ground_estimate") if each.hop]
    return Replay(tuple(hops), tuple(map(estimator.update, hops)), tuple(recorded))


def _rig(bag: Bag, rig_file: Path | None) -> RigFile:
    if bag.run is None:
        if rig_file is None:
            raise InputError(f"{bag.path} does not say which rig it is from: name one with --rig")
        return load_rig(rig_file)
    if rig_file is None:
        return bag.run.rig
    changes = settings_file.parse(settings_file.read_text(rig_file), str(rig_file))
    values = settings_file.merge(bag.run.rig.model_dump(mode="json"), changes)
    return parse_rig(yaml.safe_dump(values), str(rig_file))
