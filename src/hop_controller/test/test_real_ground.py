"""The tracker and the controller on ground and sensors with a lab's flaws, without ROS."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_controller.controller import Controller
from hop_model.board import Sample
from hop_model.realistic import with_flaws, with_true_rig
from hop_model.records import HopEventKind, HopFlag
from hop_model.rig_file import load_rig
from hop_model.tracking import HopTracker


def kinds(events):
    return [event.kind for event in events]


@pytest.mark.parametrize("rebound", [0.003, 0.01, 0.03, 0.1])
def test_liftoff_waits_until_the_load_has_gone(loop, rebound):
    run = loop(1, simulation={"rebound": rebound}).finish()
    (hop,), (liftoff,) = run.hops, [e for e in run.events if e.kind is HopEventKind.LIFTOFF]
    sample = next(one for one in run.samples if one.time == liftoff.time)
    assert -8 < sample.motor_force < -4.9  # the leg has begun to carry the foot
    assert (hop.flags, hop.rebound) == (0, pytest.approx(rebound, rel=0.15, abs=0.001))


@pytest.mark.parametrize("ground", [3000, 4800, 10_000])
def test_the_surface_of_a_toe_is_where_the_straight_part_reaches_zero(loop, ground):
    hops = loop(4, ground, simulation={"toe": 0.003}).finish().hops
    assert np.mean([hop.surface for hop in hops]) == pytest.approx(0, abs=0.3e-3)
    plain = [hop.peak_force / hop.depth_at_switch for hop in hops]
    assert np.mean(plain) == pytest.approx(ground, rel=0.03)


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.integers(0, 1000), st.floats(3000, 10_000), st.booleans())
def test_three_hops_measure_the_rig(loop, seed, ground, flawed):
    stated = load_rig(changes={"simulation": {"seed": seed, "ground_stiffness": ground}})
    rig = with_flaws(stated) if flawed else with_true_rig(stated, 2.0)
    hop, true, sensor = (
        loop(3, rig=rig).finish().hops[-1],
        rig.true_robot,
        rig.simulation.force_sensor,
    )
    scale = true.body_mass / hop.body_mass
    assert scale == pytest.approx(1, abs=0.01)
    assert scale * hop.foot_mass == pytest.approx(true.foot_mass, rel=0.002)
    assert hop.rail_friction == pytest.approx(true.rail_friction, abs=0.001)
    assert scale * hop.motor_gain * 12.5 == pytest.approx(
        rig.simulation.motor.force_constant, rel=0.001
    )
    assert hop.force_gain / scale == pytest.approx(sensor.gain, abs=0.008)
    filtering = 1 / (2 * np.pi * sensor.bandwidth) if flawed else 0
    assert hop.force_delay == pytest.approx(sensor.delay + filtering, abs=0.25e-3)


@pytest.mark.parametrize("delay", [0.001, 0.005])
def test_a_late_sensor_does_not_spoil_even_the_first_hop(loop, delay):
    late = loop(1, simulation={"force_sensor": {"delay": delay}}).finish().hops[0]
    prompt = loop(1).finish().hops[0]
    assert late.flags == 0
    assert late.height == pytest.approx(prompt.height, rel=0.03)
    assert late.peak_force / late.depth_at_switch == pytest.approx(4800, rel=0.02)


@pytest.mark.parametrize(("part", "mass"), [("body_mass", 2.8), ("foot_mass", 0.6)])
def test_one_mass_that_is_far_off_is_outvoted(loop, part, mass):
    hop = loop(2, simulation={"robot": {part: mass}}).finish().hops[-1]
    true = {"body_mass": 2.5, "foot_mass": 0.5, part: mass}
    assert [hop.body_mass, hop.foot_mass] == pytest.approx(list(true.values()), rel=0.005)
    assert [hop.motor_gain, hop.force_gain] == pytest.approx([1, 1], abs=0.006)


@pytest.fixture(scope="module")
def samples(loop):
    run = loop(1).finish()
    apex = next(event for event in run.events if event.kind is HopEventKind.APEX)
    return run.rig, [sample for sample in run.samples if sample.time < apex.time + 0.02]


def main_events(rig, samples):
    tracker, minor = HopTracker(rig), (HopEventKind.FOOT_STOP, HopEventKind.REYIELD)
    return [e for sample in samples for e in tracker.update(sample) if e.kind not in minor]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(25, 330), st.sampled_from([None, -0.002, -1e-4, 1e-4, 0.002]))
def test_one_odd_count_moves_no_event(samples, back, error):
    rig, clean = samples
    spoilt: list[Sample] = list(clean)
    odd = clean[-back - 1].leg_length if error is None else clean[-back].leg_length + error
    spoilt[-back] = clean[-back]._replace(leg_length=odd)
    found, expected = main_events(rig, spoilt), main_events(rig, clean)
    assert kinds(found) == kinds(expected)
    assert [e.time for e in found] == pytest.approx([e.time for e in expected], abs=0.0051)


def test_a_load_that_the_motion_does_not_bear_out_is_no_touchdown(samples):
    rig, clean = samples
    touchdown = main_events(rig, clean)[0].time
    knocked = [
        one._replace(force_z=30.0) if 0.03 < touchdown - one.time < 0.04 else one for one in clean
    ]
    assert main_events(rig, knocked) == main_events(rig, clean)


def test_ground_that_is_higher_than_expected_is_not_blamed_on_a_late_command(loop):
    run = loop(1).finish()
    run.do("fetch")
    flags = run.drop(0.05, surface=-0.04).finish().hops[1].flags
    assert flags & HopFlag.EARLY_TOUCHDOWN
    assert not flags & HopFlag.LATE_COMMAND


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    st.integers(100, 400),
    st.sampled_from([1, 5, 40]),
    st.sampled_from([float("nan"), 0.0, -500.0, 500.0]),
)
def test_a_wild_force_never_crashes_the_controller(samples, back, count, force):
    rig, clean = samples
    controller = Controller(rig.without_simulation())
    for index, sample in enumerate(clean, -len(clean)):
        wild = -back <= index < count - back
        controller.update([sample._replace(force_z=force) if wild else sample])
        if index == -401:
            controller.start()
        assert np.isfinite(controller.command().spring).all()
    assert controller.status.request == 1
