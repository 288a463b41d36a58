"""A target of 4 cm with every flaw of --realistic, on beds from 3,000 to 10,000 N/m."""

from concurrent.futures import Executor
from functools import partial

import numpy as np

from evaluations import runs
from evaluations.runs import STYLES, TARGET, Run, planned, random_ground, rig_on
from hop_bringup.offline.trial import run_trial
from hop_model.realistic import with_flaws
from hop_model.rig import Style
from hop_model.rig_file import change_rig

SEEDS = range(1000, 1200)
HOPS = 14
AFTER_THE_STEP = 3  # hops, with the one that meets it


def planned_and_told(style: str, seed: int) -> tuple[Run, Run]:
    """Return the planner's run, and that of a fixed gait told the bed's mean and the true rig."""
    ground = random_ground(seed)
    rig = with_flaws(rig_on(ground, planned(style), seed=seed))
    motor = {"force_constant": rig.simulation.motor.force_constant}
    told = change_rig(rig, {"robot": rig.true_robot.model_dump(), "motor": motor})
    told = change_rig(told, runs.gait_for(told, ground, Style(style)))
    return run_trial(rig, HOPS), run_trial(told, HOPS)


def over_a_step(seed: int) -> Run:
    """Return the hops from a step by a factor of two on: up or down, after four to eight hops."""
    soft, before = random_ground(seed, runs.STIFFEST / 2), 4 + seed % 5
    old, new = (soft, 2 * soft) if seed % 2 else (2 * soft, soft)
    rig = with_flaws(rig_on([old] * before + [new], planned(), seed=seed))
    return run_trial(rig, before + AFTER_THE_STEP)[before:]


def report_style(style: str, own: list[Run], told: list[Run]) -> list[str]:
    """Print a style's figures, and return the targets missed."""
    hops = [hop for run in own for hop in run]
    whole = [(run[-1], seed) for run, seed in zip(own, SEEDS, strict=True) if len(run) == HOPS]
    failed, estimates = len(own) - len(whole), [hop.estimate for hop, _ in whole]
    flagged = np.mean([bool(hop.summary.flags) for hop in hops])
    changed = np.mean([hop.estimate.changed for hop in hops])
    error, best = runs.height_error(own), runs.height_error(told)
    held, width = runs.coverage(estimates, [random_ground(s) for _, s in whole], "bed_stiffness")
    spot_held, spot_width = runs.coverage(estimates, [hop.stiffness for hop, _ in whole])
    print(
        f"{style}, {len(own)} runs of {HOPS} hops:\n"
        f"  failed runs {failed}; flagged hops {flagged:.2%}; taken for new ground {changed:.2%}\n"
        f"  rms error of the height {error:.2%}: {error / best:.2f} times the {best:.2%} of the "
        f"told gait, which failed in {sum(len(run) < HOPS for run in told)} runs\n"
        f"  the bed's interval of ±{width:.1%} holds its mean in {held:.1%}; "
        f"median spread {np.median([one.bed_spread for one in estimates]):.3f}\n"
        f"  the last hop's interval of ±{spot_width:.1%} holds its spot in {spot_held:.1%}",
        flush=True,
    )
    targets = {
        "no hop fails": not failed,
        "under 2% are flagged": flagged < 0.02,
        "the height's error is at most 1.25 times the told gait's": error <= 1.25 * best,
        # In sport the told gait itself misses by nearly that.
        "the height's error is under 9%": error < 0.09 or style != STYLES[0],
        "the bed's interval holds the truth in 90 to 99%": 0.9 <= held <= 0.99,
        "its half-width is under 12%": width < 0.12,
        "under 5% are taken for new ground": changed < 0.05,
    }
    return [f"{style}: {text}" for text in runs.unmet(targets)]


def evaluate(pool: Executor) -> list[str]:
    """Print the figures, and return the targets missed."""
    missed = []
    for style in STYLES:
        own, told = zip(*pool.map(partial(planned_and_told, style), SEEDS), strict=True)
        missed += report_style(style, list(own), list(told))
    steps = list(pool.map(over_a_step, SEEDS))
    noticed = np.mean([bool(run) and run[0].estimate.changed for run in steps])
    errors = [run[1].height / TARGET - 1 for run in steps if len(run) > 1]
    print(
        f"A step by a factor of two, {len(steps)} runs:\n"
        f"  noticed on the hop that meets it in {noticed:.1%}; the next hop misses by "
        f"{np.sqrt(np.mean(np.square(errors))):.1%} rms; "
        f"failed runs {sum(len(run) < AFTER_THE_STEP for run in steps)}"
    )
    return missed + runs.unmet({"a step is noticed in nine runs of ten": noticed >= 0.9})
