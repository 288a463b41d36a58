"""The whole loop on ground that is not linear or that scatters, without ROS."""

import numpy as np
import pytest

from hop_bringup.offline.trial import run_trial
from hop_model.realistic import with_flaws
from hop_model.rig_file import load_rig

DEPTHS = np.linspace(0, 0.08, 161)
CURVES = {
    "softening": 82 * (DEPTHS / 0.017) ** 0.7,
    "stiffening": 82 * (DEPTHS / 0.017) ** 1.3,
    "cohesive": np.minimum(25 + 3500 * DEPTHS, 1e5 * DEPTHS),
    "crust": np.interp(DEPTHS, [0, 0.0015, 0.007, 0.08], [0, 115, 65, 250]),
}


def aiming(**simulation):
    controls = {"target_height": 0.04, "drop_height": 0.04}
    return load_rig(changes={"controls": controls, "simulation": simulation})


@pytest.mark.parametrize("name", CURVES)
def test_the_height_settles_with_no_flag(name):
    points = np.column_stack([DEPTHS, CURVES[name]]).tolist()
    run = run_trial(aiming(ground_curve={"source": name, "points": points}), 9)
    heights = np.array([hop.height for hop in run[3:]]) / 0.04
    assert [hop.summary.flags for hop in run] == [0] * 9
    assert abs(heights.mean() - 1) < 0.1
    assert heights.std() < 0.05


def test_where_the_ground_only_scatters_the_planner_keeps_to_the_mean():
    runs = [run_trial(with_flaws(aiming(seed=seed)), 14) for seed in range(5)]
    assert [len(run) for run in runs] == [14] * 5
    late = [hop for run in runs for hop in run[3:]]
    # A planner that chased the last spot would vary its energy by 6%.
    energies = np.log([[hop.summary.injected_energy for hop in run[8:]] for run in runs])
    assert np.median(energies.std(axis=1)) < 0.02
    assert np.sqrt(np.mean([(hop.height / 0.04 - 1) ** 2 for hop in late])) < 0.09
    assert sum(hop.estimate.changed or bool(hop.summary.flags) for hop in late) <= 1
    held = [
        run[-1].estimate.bed_stiffness_low < 4800 < run[-1].estimate.bed_stiffness_high
        for run in runs
    ]
    assert sum(held) >= 4


@pytest.mark.parametrize(("old", "new"), [(4000, 8000), (8000, 4000)])
def test_it_follows_a_real_step_in_one_hop(old, new):
    run = run_trial(with_flaws(aiming(ground_stiffness=[old] * 6 + [new])), 8)
    assert [hop.estimate.changed for hop in run[4:]] == [False, False, True, False]
    assert abs(run[7].height / 0.04 - 1) < 0.2 < abs(run[6].height / 0.04 - 1)


@pytest.mark.parametrize(
    ("truth", "words"),
    [
        ({"motor": {"force_constant": 11.25}}, "the motor is weaker"),
        ({"robot": {"rail_friction": 0.21}}, "robot.rail_friction is too low"),
        ({"robot": {"body_mass": 2.8}}, "robot.body_mass is too low"),
        ({"robot": {"foot_mass": 0.45}}, "robot.foot_mass is too high"),
        ({"force_sensor": {"gain": 0.95}}, "the force sensor reads too low"),
        ({"force_sensor": {"delay": 0.005}}, "the force sensor lags"),
    ],
)
def test_a_wrong_value_is_named_alone_and_spoils_neither_the_height_nor_the_estimate(truth, words):
    last = run_trial(aiming(**truth), 5)[-1]
    (warning,) = last.estimate.warning.splitlines()
    assert warning.startswith(words)
    assert last.height == pytest.approx(0.04, rel=0.03)
    assert last.estimate.stiffness == pytest.approx(4800, rel=0.015)
