"""The planner in closed loop with the simulator and the estimator, without ROS."""

import pickle
import subprocess
import sys

import pytest

from hop_analysis.estimator import GroundEstimator
from hop_controller.controller import Mode
from hop_model.records import GroundEstimate


def follow(run, hops, estimator=None):
    """Make so many more hops, with an estimate after each. Return the estimator."""
    estimator = estimator or GroundEstimator(run.rig.without_simulation())
    for count in range(len(run.hops), len(run.hops) + hops):
        run.until(lambda count=count: len(run.hops) > count)
        run.controller.take_estimate(estimator.update(run.hops[-1]))
    return estimator


def heights(run):
    return [hop.height for hop in run.hops]


@pytest.mark.parametrize("style", ["cruise", "sport"])
@pytest.mark.parametrize(("first", "second"), [(3000, 6000), (10_000, 5000), (7000, 3500)])
def test_the_height_is_back_from_the_second_hop_on_new_ground(loop, style, first, second):
    grounds = [first, first, second, second, first]
    run = loop(0, grounds, target_height=0.04, style=style)
    follow(run, 7)
    _, held, surprised, back, _, *back_again = heights(run)
    assert surprised != pytest.approx(0.04, rel=0.2)
    assert [held, back, *back_again] == pytest.approx([0.04] * 4, rel=0.05)
    assert not any(hop.flags for hop in run.hops)


def test_a_new_target_is_met_in_one_hop_and_zero_restores_the_fixed_controls(loop):
    run = loop(0, target_height=0.04)
    estimator = follow(run, 2)
    for target in (0.08, 0.03, 0.0):
        run.controller.controls = run.rig.controls.model_copy(update={"target_height": target})
        run.controller.replan()
        follow(run, 1, estimator)
    assert heights(run)[2:4] == pytest.approx([0.08, 0.03], rel=0.02)
    assert (run.hops[4].force_ratio, run.hops[4].leg_stiffness) == (1.5, 1296)


def test_sport_recovers_from_an_unseen_drop_in_fewer_hops(loop):
    recovery, spent = {}, {}
    for style in ("cruise", "sport"):
        run = loop(2, target_height=0.04, style=style)
        estimator = follow(run, 2)
        run.finish().do("fetch")
        # The controller expects the surface 1.8 cm higher than it is.
        follow(run.drop(0.058, hops=0, surface=0.018), 4, estimator)
        recovery[style] = sum(abs(height / 0.04 - 1) > 0.05 for height in heights(run)[2:])
        spent[style] = run.hops[-1].injected_energy
    assert recovery == {"cruise": 1, "sport": 0}
    assert spent["cruise"] < 0.85 * spent["sport"]


def test_with_a_late_estimate_the_robot_hops_on_with_its_last_controls(loop):
    run = loop(0, target_height=0.04)
    estimator = follow(run, 2)
    plan = run.controller.pilot.plan
    run.until(lambda: len(run.hops) == 3)
    run.until(lambda: run.events[-1].hop == 4)
    run.controller.take_estimate(estimator.update(run.hops[2]))
    run.until(lambda: len(run.hops) == 5)
    assert run.controller.pilot.plan is plan
    for hop in run.hops[2:]:
        assert (hop.force_ratio, hop.leg_stiffness) == (plan.force_ratio, plan.leg_stiffness)
        assert hop.injected_energy == pytest.approx(plan.injected_energy, rel=0.01)
        assert (hop.height, hop.flags) == (pytest.approx(0.04, rel=0.02), 0)


def test_it_recovers_from_a_tenfold_step_up(loop):
    run = loop(0, [3000, 3000, 30_000], target_height=0.04)
    follow(run, 6)
    assert heights(run)[-2:] == pytest.approx([0.04, 0.04], rel=0.05)


def test_where_no_gait_is_safe_it_lands_and_says_why(loop):
    run = loop(0, target_height=0.04)
    run.until(lambda: run.hops)
    mud = GroundEstimate(1, True, "", 1, stiffness=500, stiffness_low=490, stiffness_high=510)
    run.controller.take_estimate(mud)
    assert run.controller.status.state is Mode.LANDING
    assert "no gait is safe on ground of 500 N/m" in run.finish().controller.status.problem
    assert len(run.hops) == 1


def test_the_controller_keeps_no_more_after_many_hops_than_after_few(loop):
    run = loop(0, target_height=0.04)
    estimator = follow(run, 5)
    early = len(pickle.dumps(run.controller))
    follow(run, 25, estimator)
    assert len(pickle.dumps(run.controller)) < 1.03 * early


def test_without_a_target_the_controller_does_not_load_numba():
    script = (
        "import sys, hop_controller.node; from hop_controller.controller import Controller; "
        "from hop_model.rig_file import load_rig; from hop_model.records import GroundEstimate; "
        "Controller(load_rig()).take_estimate(GroundEstimate()); sys.exit('numba' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
