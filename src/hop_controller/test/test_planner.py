import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_controller.planning.planner import Planner
from hop_model import Params, solve_hop
from hop_model.errors import RigError
from hop_model.gaits import find_gaits
from hop_model.records import GroundEstimate
from hop_model.rig import Style
from hop_model.rig_file import load_rig
from hop_model.si_map import next_energy
from hop_model.units import Units

RIG = load_rig().without_simulation()
PULL = 3 * 9.81 * 0.85  # J per m of fall


def known(stiffness, low=0.99, high=1.01):
    return GroundEstimate(
        stiffness=stiffness, stiffness_low=low * stiffness, stiffness_high=high * stiffness
    )


def height_after(plan, height, ground):
    controls = plan.applied_to(RIG.controls)
    rig = RIG.model_copy(update={"controls": controls})
    return next_energy(rig, PULL * height, ground) / PULL


@pytest.fixture(scope="module")
def planner():
    return Planner(RIG)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.floats(3000, 10_000), st.floats(0.03, 0.07), st.floats(0.03, 0.07), st.sampled_from(Style)
)
def test_a_target_is_met_in_one_hop_that_survives_a_step(planner, ground, start, target, style):
    plan = planner.plan(target, style, known(ground), start)
    assert (plan.height, plan.reason) == (target, "")
    assert height_after(plan, start, ground) == pytest.approx(target, rel=1e-3)
    assert (height_after(plan, start, [max(ground / 2, 3000), min(2 * ground, 10_000)]) > 0).all()


@pytest.mark.parametrize("ground", [4000.0, 4800.0, 7000.0, 10_000.0])
def test_cruise_spends_less_and_sport_converges_faster(planner, ground):
    cruise, sport = (planner.plan(0.04, style, known(ground)) for style in Style)
    assert cruise.steady_energy < 0.9 * sport.steady_energy
    assert abs(sport.eigenvalue) < 0.05 < abs(cruise.eigenvalue)
    unit = Units(RIG, ground).energy
    for plan in (cruise, sport):
        controls = (plan.steady_energy / unit, plan.force_ratio, plan.leg_stiffness / ground)
        gait = min(find_gaits(Params(*controls, 0.2, 0.15)), key=lambda g: abs(g.energy * unit - 1))
        assert gait.energy * unit == pytest.approx(0.04 * PULL, rel=1e-3)
        assert gait.eigenvalue == pytest.approx(plan.eigenvalue, abs=0.01)
        assert gait.efficiency == pytest.approx(plan.efficiency, abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"motor": {"force_limit": 90}}, "force limit"),
        ({"motor": {"stroke": 0.08}}, "stroke"),
        ({"motor": {"continuous_force": 45}}, "overheat"),
    ],
)
def test_a_target_out_of_reach_gets_the_nearest_and_the_reason(changes, reason):
    planner = Planner(load_rig(changes=changes).without_simulation())
    plan = planner.plan(0.5, Style.CRUISE, known(4800))
    assert reason in plan.reason
    assert 0.02 < plan.height < 0.13
    assert not planner.plan(plan.height, Style.CRUISE, known(4800)).reason
    assert planner.plan(1.03 * plan.height, Style.CRUISE, known(4800)).reason
    assert planner.plan(0.5, Style.CRUISE, known(4810), last=plan).height == plan.height


def test_the_foot_stays_clear_of_a_shallow_bed_s_floor():
    shallow = load_rig(changes={"bed": {"depth": 0.036}}).without_simulation()
    plan = Planner(shallow).plan(0.5, Style.CRUISE, known(4800))
    units = Units(RIG, 3000.0)
    controls = (plan.injected_energy / units.energy, plan.force_ratio, plan.leg_stiffness / 3000)
    crater = solve_hop(PULL * plan.height / units.energy, Params(*controls, 0.2, 0.15)).depth
    assert "floor" in plan.reason
    assert 0.75 < crater * units.length / 0.036 <= 0.8


def test_too_low_a_target_is_raised(planner):
    plan = planner.plan(0.005, Style.CRUISE, known(6000))
    assert plan.reason
    assert 0.01 < plan.height < 0.03


@pytest.mark.parametrize(
    ("estimate", "grounds"),
    [
        (GroundEstimate(), [2000, 3000, 10_000, 30_000]),
        (known(15_000, 1, math.inf), [15_000, 50_000, 150_000]),
        (known(4000, 0.6, 3), [2400, 4000, 12_000]),
    ],
)
def test_no_ground_in_the_interval_fails(planner, estimate, grounds):
    plan = planner.plan(0.04, Style.CRUISE, estimate, 0.05)
    assert (height_after(plan, 0.05, grounds) > 0).all()


@pytest.mark.parametrize(
    ("used", "rough", "ground"), [(False, 3000, 3000), (False, 5500, 6000), (True, 3000, 6000)]
)
def test_force_over_depth_stands_in_for_a_skipped_hop_on_new_ground(planner, used, rough, ground):
    estimate = replace(known(6000), used=used, force_over_depth=rough)
    plan = planner.plan(0.04, Style.CRUISE, estimate, 0.03)
    assert height_after(plan, 0.03, ground) == pytest.approx(0.04, rel=1e-3)


def test_ground_too_soft_for_any_gait_is_refused(planner):
    with pytest.raises(RigError, match="no gait is safe on ground of 500 N/m"):
        planner.plan(0.04, Style.CRUISE, known(500))
