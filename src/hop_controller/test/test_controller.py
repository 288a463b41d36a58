from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_controller.controller import Controller
from hop_model import solve_hop
from hop_model.board import BoardState
from hop_model.errors import RigError
from hop_model.records import HopEventKind, HopFlag
from hop_model.rig_file import load_rig
from hop_model.si_map import next_energy
from hop_model.units import Units, rig_params


def errors(run):
    """Of each hop's next energy against the exact map, as a share of the injected energy."""
    ground = run.rig.simulation.ground_stiffness[0]
    exact = next_energy(run.rig, [hop.touchdown_energy for hop in run.hops], ground)
    measured = [hop.next_energy for hop in run.hops]
    return np.abs(measured - exact) / run.rig.controls.injected_energy


def test_the_papers_rig_settles_at_its_gait(loop):
    hops = loop(8).finish().hops
    assert [hop.hop for hop in hops] == list(range(1, 9))
    assert hops[0].touchdown_energy == pytest.approx(3 * 9.81 * 0.85 * 0.05, abs=0.006)
    assert np.mean([hop.next_energy for hop in hops[2:]]) == pytest.approx(1.19, abs=0.01)
    assert hops[-1].height == pytest.approx(0.048, abs=0.001)
    for hop, following in pairwise(hops):
        assert following.touchdown_energy == pytest.approx(hop.next_energy, abs=0.008)


@pytest.mark.parametrize("delay", [0, 8])
@pytest.mark.parametrize("ground", [3000, 4800, 7000, 9000, 10000])
def test_hops_follow_the_exact_map(loop, ground, delay):
    run = loop(8, ground)
    run.delay = lambda _: delay
    run.finish()
    assert [hop.flags for hop in run.hops] == [0] * 8
    assert errors(run).mean() < 0.005
    assert errors(run).max() < 0.015


@pytest.mark.parametrize("injected", [2.45, 4.89])
def test_the_lowest_drop_of_the_paper_follows_the_map_within_the_stroke(loop, injected):
    run = loop(1, drop_height=0.01, injected_energy=injected)
    run.delay = lambda _: 3
    run.finish()
    assert run.controller.status.problem == ""
    assert errors(run)[0] < 0.005


def test_events_come_when_the_exact_solution_has_them(loop):
    run = loop(1).finish()
    units = Units(run.rig, 4800.0)
    exact = solve_hop(run.hops[0].touchdown_energy / units.energy, rig_params(run.rig, 4800))
    found = [event for event in run.events if event.hop == 1]
    kinds = " ".join(event.kind.name for event in found)
    assert kinds == "TOUCHDOWN FOOT_STOP REYIELD FOOT_STOP SWITCH REYIELD FOOT_STOP LIFTOFF APEX"
    del found[5], found[-1]  # the solver has no apex, and yields again within its switch
    times = [event.time - found[0].time for event in found]
    assert times == pytest.approx([event.time * units.time for event in exact.events], abs=0.003)
    assert run.hops[0].depth == pytest.approx(exact.depth * units.length, abs=3e-4)
    assert run.hops[0].peak_force == pytest.approx(exact.depth_at_switch * units.force, rel=0.005)


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.integers(0, 850), st.integers(5, 85), st.sampled_from([3000, 4800, 9000]))
def test_a_stall_of_the_host_spoils_no_hop_unflagged(loop, start, length, ground):
    run = loop(3, ground)
    start += len(run.samples)
    run.delay = lambda now: start + length - now if start <= now < start + length else 0
    run.finish()
    for hop, error in zip(run.hops, errors(run), strict=True):
        assert hop.flags or error < 0.015


def test_a_stall_over_the_switch_is_flagged(loop):
    run = loop(2)
    run.until(lambda: any(event.kind is HopEventKind.REYIELD for event in run.events))
    end = len(run.samples) + 70
    run.delay = lambda now: max(end - now, 0)
    assert run.finish().hops[0].flags & HopFlag.LATE_COMMAND


def test_lost_samples_are_flagged(loop):
    run = loop(2)
    run.until(lambda: run.events)
    lost = len(run.samples) + 20
    run.lose = lambda sequence: sequence == lost
    assert [hop.flags for hop in run.finish().hops] == [HopFlag.SAMPLES_LOST, 0]


def test_a_high_drop_saturates_the_motor(loop):
    assert loop(1, drop_height=0.1).finish().hops[0].flags == HopFlag.SATURATED


@pytest.mark.parametrize(
    ("controls", "cause"),
    [
        ({"force_ratio": 0.5, "injected_energy": 0.3, "drop_height": 0.01}, "never left"),
        ({"force_ratio": 1.6, "injected_energy": 2.0, "ground": 2400}, "its own crater"),
    ],
)
def test_a_failed_hop_is_noticed_and_the_robot_comes_to_rest(loop, controls, cause):
    run = loop(5, **controls).finish()
    assert [bool(hop.flags & HopFlag.FAILED) for hop in run.hops] == [True]
    assert not next_energy(run.rig, run.hops[0].touchdown_energy, controls.get("ground", 4800)) > 0
    assert cause in run.controller.status.problem
    assert run.plant.at_rest


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.integers(2, 212))
def test_a_stop_at_any_moment_lands_softly(loop, batches):
    run = loop(0)
    for _ in range(batches):
        run.step()
    hops, stopped_at = len(run.hops), len(run.samples)
    run.controller.stop()
    run.finish()
    assert len(run.hops) <= hops + 1
    assert len(run.samples) - stopped_at < 1200
    assert run.plant.at_rest
    assert run.plant.board.state is BoardState.ACTIVE
    assert not any(hop.flags for hop in run.hops)


def test_new_controls_take_effect_at_the_next_hop(loop):
    run = loop(2)
    run.until(lambda: run.events)
    run.controller.controls = run.rig.controls.model_copy(update={"injected_energy": 3.0})
    injected = [hop.injected_energy for hop in run.finish().hops]
    assert injected == pytest.approx([3.66, 3.0], rel=0.002)


def test_the_controller_reports_the_boards_watchdog(loop):
    run = loop(0)
    run.until(lambda: run.events)
    end = len(run.samples) + 150
    run.delay = lambda now: max(end - now, 0)
    assert "100 ms" in run.finish().controller.status.problem
    assert run.hops[0].flags & HopFlag.FAILED


def test_hopping_needs_an_armed_motor():
    with pytest.raises(RigError, match="not armed"):
        Controller(load_rig().without_simulation()).start()


@pytest.mark.parametrize("ground", [50_000, 200_000])
def test_it_hops_on_ground_that_stops_the_foot_at_once(loop, ground):
    hops = loop(2, ground).finish().hops
    assert [hop.height > 0.03 for hop in hops] == [True, True]
    assert hops[0].peak_force / hops[0].depth_at_switch == pytest.approx(ground, rel=0.1)
