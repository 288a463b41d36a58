"""Ideal ground, under a rig that is not quite as its file states."""

from concurrent.futures import Executor
from itertools import product

from evaluations import runs
from evaluations.runs import RIG, STYLES, Changes, Run, planned, random_ground, rig_on
from hop_bringup.offline.trial import run_trial
from hop_model.realistic import with_true_rig

SEEDS = range(2000, 2300)
HOPS = 10
RUNS_EACH = 10  # of each large error, in each direction
CONTROLS = ({}, *map(planned, STYLES))
WORDS = {
    "body mass": "body_mass",
    "foot mass": "foot_mass",
    "rail friction": "rail_friction",
    "force constant": "force_constant",
    "sensor's gain": "force sensor reads",
    "sensor's delay": "force sensor lags",
}
"""What a warning must say to have named each error."""


def large_error(name: str, deviations: float) -> Changes:
    """Return the simulator's truth with one value so many standard deviations off."""
    known, robot = RIG.uncertainty, RIG.robot

    def off(value: float, share: float) -> float:
        return value * (1 + deviations * share)

    constant = off(RIG.motor.force_constant, known.force_constant)
    return {
        "body mass": {"robot": {"body_mass": off(robot.body_mass, known.mass)}},
        "foot mass": {"robot": {"foot_mass": off(robot.foot_mass, known.mass)}},
        "rail friction": {
            "robot": {"rail_friction": off(robot.rail_friction, known.rail_friction)}
        },
        "force constant": {"motor": {"force_constant": constant}},
        "sensor's gain": {"force_sensor": {"gain": off(1.0, known.force_gain)}},
        "sensor's delay": {"force_sensor": {"delay": abs(deviations) * known.force_delay}},
    }[name]


def drawn(seed: int, truth: Changes | None = None) -> Run:
    """Return a run whose rig is drawn from its `uncertainty`, but for what ``truth`` sets."""
    rig = rig_on(random_ground(seed), CONTROLS[seed % 3], seed=seed, **truth or {})
    return run_trial(with_true_rig(rig), HOPS)


def evaluate(pool: Executor) -> list[str]:
    """Print the figures, and return the targets missed."""
    last = [run[-1] for run in pool.map(drawn, SEEDS) if len(run) == HOPS]
    held, width = runs.coverage([hop.estimate for hop in last], [hop.stiffness for hop in last])
    print(
        f"Drawn from the uncertainty, {len(last)} of {len(SEEDS)} runs made {HOPS} hops. The "
        f"interval of ±{width:.2%} holds the truth in {held:.1%}, and "
        f"{sum(bool(hop.estimate.warning) for hop in last)} runs end with a warning.\n"
    )
    targets = {
        "no run fails": len(last) == len(SEEDS),
        "the interval holds the truth in 90 to 99%": 0.9 <= held <= 0.99,
        "its half-width is under 4%": width < 0.04,
    }
    print("| five standard deviations off | runs | named | covered | neither |")
    print("|---|--:|--:|--:|--:|")
    for name, words in WORDS.items():
        cases = list(product(SEEDS[:RUNS_EACH], (-5, 5)))
        seeds = [seed + RUNS_EACH * (sign > 0) for seed, sign in cases]
        group = list(pool.map(drawn, seeds, [large_error(name, sign) for _, sign in cases]))
        named = [bool(run) and words in run[-1].estimate.warning for run in group]
        covered = [
            bool(run) and runs.coverage([run[-1].estimate], [run[-1].stiffness])[0] == 1
            for run in group
        ]
        neither = sum(not (one or other) for one, other in zip(named, covered, strict=True))
        print(f"| {name} | {len(group)} | {sum(named)} | {sum(covered)} | {neither} |", flush=True)
        targets[f"a large error of the {name} is named or covered"] = not neither
    return runs.unmet(targets)
