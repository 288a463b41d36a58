"""What the parts share: the rig, its target, and how runs are summed up."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from hop_bringup.offline.trial import TrialHop
from hop_controller.planning.planner import Planner
from hop_model.records import GroundEstimate
from hop_model.rig import RigFile, Style
from hop_model.rig_file import change_rig, load_rig

Changes = dict[str, Any]
Run = list[TrialHop]

RIG = load_rig()
TARGET = 0.04  # m
SETTLING = 3  # hops, whose height is not judged
SOFTEST, STIFFEST = 3000.0, 10_000.0  # N/m
STYLES = ("cruise", "sport")
EXACTLY_KNOWN = {"uncertainty": dict.fromkeys(RIG.uncertainty.model_dump(), 0.0)}


def random_ground(seed: int, stiffest: float = STIFFEST) -> float:
    """Return a stiffness in N/m, evenly in its logarithm."""
    return SOFTEST * (stiffest / SOFTEST) ** np.random.default_rng([seed, 1]).random()


def rig_on(ground: float | list[float], changes: Changes, **simulation: Any) -> RigFile:
    """Return the default rig with ``changes``, on this ground, to be dropped from the target."""
    simulated = {"ground_stiffness": ground, **simulation}
    return change_rig(
        change_rig(RIG, changes), {"controls": {"drop_height": TARGET}, "simulation": simulated}
    )


def planned(style: str = "cruise") -> Changes:
    """Return what makes the planner hold the target."""
    return {"controls": {"target_height": TARGET, "style": style}}


def gait_for(rig: RigFile, ground: float, style: Style) -> Changes:
    """Return the fixed controls of the gait at the target, on ground of this stiffness in N/m."""
    known = GroundEstimate(stiffness=ground, stiffness_low=ground, stiffness_high=ground)
    plan = Planner(rig.without_simulation()).plan(TARGET, style, known)
    return {"controls": {**plan.applied_to(rig.controls).model_dump(), "target_height": 0.0}}


def height_error(runs: Iterable[Run]) -> float:
    """Return the true height's rms error from the fourth hop, as a share of the target."""
    errors = [hop.height / TARGET - 1 for run in runs for hop in run[SETTLING:]]
    return float(np.sqrt(np.mean(np.square(errors))))


def coverage(
    estimates: Sequence[GroundEstimate], truths: Sequence[float], name: str = "stiffness"
) -> tuple[float, float]:
    """Return how often the interval of ``name`` holds the truth, and its median half-width."""
    low, high = (
        np.array([getattr(one, f"{name}_{end}") for one in estimates]) / truths
        for end in ("low", "high")
    )
    return float(np.mean((low <= 1) & (high >= 1))), float(np.median(high - low) / 2)


def unmet(targets: Mapping[str, bool]) -> list[str]:
    """Return the targets that are false."""
    return [text for text, met in targets.items() if not met]
