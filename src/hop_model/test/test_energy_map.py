import itertools
import math

import numpy as np
import pytest

from hop_model import Params, hop_map, hop_map_each, load_rig, next_energy, rig_params, solve_hop
from hop_model.errors import InputError

RIG = Params(20.3, 1.5, 0.27, 0.2, 0.15)


def orbit(energy, params, hops):
    energies = [energy]
    for _ in range(hops):
        energies.append(hop_map(energies[-1], params))
    return energies


def test_hopping_from_rest():
    energies = orbit(0, Params(10, 1.25, 0.1, 0.1), 60)
    expected = [0, 5.735577, 9.004566, 10.744157, 11.698542, 12.241864]
    assert energies[:6] == pytest.approx(expected, abs=1e-6)
    assert energies[-1] == pytest.approx(13.0, abs=0.005)


def test_next_energy_in_joules_over_seven_grounds():
    ground = np.array([2400, 3400, 4800, 6800, 9600, 20000, 50000])  # N/m
    touchdown = np.array([[0.25], [1.15], [2.5]])
    expected = [
        [0.975, 1.320, 1.599, 1.820, 1.983, 2.185, 2.226],
        [0.456, 0.783, 1.189, 1.548, 1.850, 2.199, 2.151],
        [0.195, 0.553, 1.099, 1.609, 2.162, 2.370, 2.358],
    ]
    np.testing.assert_allclose(next_energy(load_rig(), touchdown, ground), expected, atol=6e-4)


@pytest.mark.parametrize("ground", [0, -4800, math.nan, math.inf, "stiff"])
def test_an_impossible_ground_is_refused_by_name(ground):
    with pytest.raises(InputError, match=r"^ground_stiffness "):
        next_energy(load_rig(), 1.15, [4800, ground])
    with pytest.raises(InputError, match=r"^ground_stiffness "):
        rig_params(load_rig(), ground)


def test_the_massless_map_is_negative_on_the_failing_interval():
    result = hop_map([5.854, 5.856, 25.903, 25.905], Params(19, 2.235, 0.1))
    assert np.sign(result).tolist() == [1, -1, -1, 1]


def test_a_hundred_thousand_random_hops_end_and_fail_only_for_a_reason():
    rng, size = np.random.default_rng(1), 100_000
    cases = rng.uniform([0, 0.5, 0.7, 0, 0, 0], [100, 60, 3, 1, 1, 0.5], (size, 6))
    cases[:, 3:5] = np.exp(rng.uniform(np.log([0.03, 0.001]), np.log([2.5, 1]), (size, 2)))
    cases[::10, 0] = 0
    cases[::3, 5] = 0
    result = hop_map_each(*cases.T[:4], mass_ratio=cases[:, 4], friction=cases[:, 5])
    assert 0.5 < np.isfinite(result).mean() < 1
    for energy, *values in cases[~np.isfinite(result)].tolist():
        assert solve_hop(energy, Params(*values)).failure is not None


def test_the_corners_of_the_limits_give_a_result_or_a_clear_error():
    corners = itertools.product([0, 1e12], [0, 1e12], [1e-3, 1e3], [1e-6, 1e6], [1e-9, 1e3])
    for energy, *values in corners:
        try:
            result = hop_map(energy, Params(*values))
        except InputError:
            continue
        assert math.isnan(result) or result <= 1.001 * (energy + values[0]) + 1


def test_too_much_work_is_an_error():
    params = Params(20, 1.5, 1e-6, 1e-9)
    for call, energy in ((hop_map, 5.0), (hop_map, [5.0]), (solve_hop, 5.0)):
        with pytest.raises(InputError, match="more than 2,000,000 steps"):
            call(energy, params)


def test_the_lightest_foot_gives_the_closed_form():
    expected = hop_map(5, Params(20, 1.5, 0.1))
    assert hop_map(5, Params(20, 1.5, 0.1, 1e-9)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("params", [RIG, Params(20, 1.5, 0.1)])
def test_shapes_and_types(params):
    for energy in (5, 5.0, np.float32(5), np.float64(5), np.int64(5)):
        assert type(hop_map(energy, params)) is float
        assert hop_map(energy, params) == hop_map(5.0, params)
    grid = np.arange(10_000).reshape(100, 100).T[::-1] / 500
    expected = [[hop_map(energy, params) for energy in row] for row in grid]
    np.testing.assert_array_equal(hop_map(grid, params), expected)
    assert hop_map(np.empty((0, 3)), params).shape == (0, 3)
    assert np.isnan(hop_map([math.nan, -0.1, -math.inf], params)).all()
    assert math.isnan(hop_map(math.nan, params))


@pytest.mark.parametrize("energy", [math.inf, 1e13, [1, 1e13], "5", None, 1j, [[1], [1, 2]]])
def test_an_impossible_energy_is_refused(energy):
    with pytest.raises(InputError, match="energy"):
        hop_map(energy, RIG)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (([20, -1], 1.5, 0.1, 0.1, 0), "injected is -1.0"),
        ((20, [1.5, math.nan], 0.1, 0.1, 0), "force_ratio is nan"),
        ((20, 1.5, 0.1, [0, 1e-12, 0.1], 0), "mass_ratio is 1e-12"),
        ((20, 1.5, 0.1, 0.1, [0, 1]), "friction is 1.0"),
        ((20, 1.5, 0.1, 0.1, [0, -0.1]), "friction is -0.1"),
        ((20, 1.5, 0.1, [0, 0.1], [0.1, 0]), "give the foot a mass"),
        (([20, 21], 1.5, [0.1, 0.2, 0.3], 0.1, 0), "do not broadcast"),
    ],
)
def test_every_element_is_checked(values, message):
    with pytest.raises(InputError, match=message):
        hop_map_each(5, *values[:3], mass_ratio=values[3], friction=values[4])


def test_massless_and_heavy_feet_mix():
    expected = [hop_map(5, Params(20.3, 1.5, 0.27)), hop_map(5, RIG)]
    mapped = hop_map_each(5, 20.3, 1.5, 0.27, mass_ratio=[0, 0.2], friction=[0, 0.15])
    assert mapped.tolist() == expected
