import csv
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_model import Params, hop_map, solve_hop
from hop_model.errors import InputError
from hop_model.hop import EventKind, Failure

# Simulated by SciPy's DOP853, to 1e-6. The domains are `pairs` times YC SC, and `then` the rest.
REFERENCE = list(
    csv.DictReader(Path(__file__).with_name("reference_hops.csv").read_text().splitlines())
)
RIG = Params(20.3, 1.5, 0.27, 0.2, 0.15)

energies = st.floats(0, 100)
controls = (st.floats(0.5, 60), st.floats(0.7, 3), st.floats(0.03, 2.5))
params = st.builds(Params, *controls, st.floats(0.001, 1), st.just(0) | st.floats(0, 0.6))
any_foot = params | st.builds(Params, *controls)
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=300)


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: "-".join(list(row.values())[:6]))
def test_reference_hop(row):
    energy, *values, next_energy, depth_at_switch, depth = map(float, list(row.values())[:9])
    hop = solve_hop(energy, Params(*values))
    for result in (hop.next_energy, hop_map(energy, hop.params)):
        assert result == pytest.approx(next_energy, abs=1e-6, nan_ok=True)
    assert hop.depth_at_switch == pytest.approx(depth_at_switch, abs=1e-6)
    assert (hop.failure is not None) == math.isnan(next_energy)
    if hop.failure is None:
        assert hop.depth == pytest.approx(depth, abs=1e-6)
        expected = ["YC", "SC"] * int(row["pairs"]) + row["then"].split()
        assert [domain.value for domain in hop.domains] == expected


@seeded
@given(energies, any_foot)
def test_the_energy_books_balance(energy, params):
    hop = solve_hop(energy, params)
    assert hop.books.imbalance == pytest.approx(0, abs=1e-8)
    if not math.isnan(hop.extension_ratio):
        assert hop.books.injected == pytest.approx(params.injected, abs=1e-8)


@seeded
@given(energies, any_foot)
def test_the_trajectory_joins_the_events_and_hides_none(energy, params):
    hop = solve_hop(energy, params)
    path = hop.trajectory(np.linspace(0, hop.duration, 2000))
    assert path.foot_velocity.max() < 1e-9
    assert (path.ground_force + path.foot).max() < 1e-7
    for before, event in zip(hop.events, hop.events[1:], strict=False):
        if event.time > before.time:
            end = hop.trajectory(np.nextafter(event.time, 0))
            state = (end.body, end.foot, end.body_velocity, end.foot_velocity)
            assert state == pytest.approx(event.state, abs=1e-7)


@seeded
@given(energies, params)
def test_the_map_agrees_with_the_full_solution(energy, params):
    expected = solve_hop(energy, params).next_energy
    assert hop_map(energy, params) == pytest.approx(expected, abs=1e-9, nan_ok=True)


def test_the_switch_loads_the_ground_by_the_force_ratio():
    hop = solve_hop(6.4, RIG)
    switch = next(event for event in hop.events if event.kind is EventKind.SWITCH)
    load = hop.trajectory(switch.time).leg_force + 0.2 / 1.2
    assert load == pytest.approx(1.5 * hop.depth_at_switch)
    assert hop.events[0].kind is EventKind.TOUCHDOWN
    assert hop.events[-1].kind is EventKind.LIFTOFF


def test_a_stiff_leg_switches_early_however_light_the_foot():
    assert solve_hop(10, Params(20, 1.5, 1, 0.001)).next_energy == pytest.approx(21.54, abs=0.005)
    assert solve_hop(10, Params(20, 1.5, 1)).next_energy == pytest.approx(6.65, abs=0.005)


@pytest.mark.parametrize("force_ratio", [0.9, 1, 1.5, 2.5])
def test_a_very_light_foot_tends_to_the_massless_one(force_ratio):
    light, massless = (solve_hop(5, Params(20, force_ratio, 0.1, ratio)) for ratio in (1e-7, 0))
    assert massless.next_energy == pytest.approx(hop_map(5, massless.params), abs=1e-12)
    for name in ("next_energy", "depth", "depth_at_switch"):
        assert getattr(light, name) == pytest.approx(getattr(massless, name), abs=1e-4)
    assert light.duration == pytest.approx(massless.duration, abs=0.01)


def test_a_massless_foot_needs_a_force_of_two_to_lift():
    depth = 1 + math.sqrt(1 + 2 * 5 * 0.1 / 1.1)
    assert solve_hop(5, Params(20, 2.001 / depth, 0.1)).failure is None
    assert solve_hop(5, Params(20, 1.999 / depth, 0.1)).failure is Failure.FELL_BACK


def test_a_leg_too_soft_to_follow_to_the_end_fails_at_the_switch():
    params = Params(9.195367740615884, 0.828381366782088, 2.0168415, 0.0014283824, 0.8359167855)
    hop = solve_hop(4.09e-07, params)
    assert hop.extension_ratio < 1e-9
    assert hop.failure is Failure.TOO_WEAK
    assert math.isnan(hop_map(4.09e-07, params))


@pytest.mark.parametrize("energy", [-1, math.nan, math.inf, 1e13, "5", None])
def test_an_impossible_energy_is_refused(energy):
    with pytest.raises(InputError, match="energy is"):
        solve_hop(energy, RIG)


def test_times_may_have_any_order_and_shape_but_must_be_in_stance():
    hop = solve_hop(6.4, RIG)
    times = np.array([[3.0, 0.0], [hop.duration, 1.0]])
    expected = [[float(hop.trajectory(time).body) for time in row] for row in times]
    np.testing.assert_allclose(hop.trajectory(times).body, expected)
    assert hop.trajectory([]).foot.shape == (0,)
    for time in (-0.1, hop.duration + 0.1, math.nan):
        with pytest.raises(InputError, match="outside the stance"):
            hop.trajectory([time])
