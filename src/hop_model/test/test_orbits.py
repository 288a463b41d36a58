import math
import tracemalloc

import numpy as np
import pytest
from scipy.optimize import bisect

from hop_model import FixedSpring, Params, hop_map
from hop_model.errors import InputError
from hop_model.gaits import Fate, attractor, find_basins, find_gaits, find_orbits, iterate, lyapunov


def light_foot(injected):
    return Params(injected, 2, 0.25, 0.02)


def composed(energy, params, hops):
    for _ in range(hops):
        energy = hop_map(energy, params)
    return energy


@pytest.mark.parametrize(
    ("injected", "expected"),
    [
        (11.75, [0.1334]),
        (12.4, [0.1791, 0.5557]),
        (13.0, [0.6501]),
        (13.6, [0.8056, 1.0655]),
        (14.5, [1.2919]),
    ],
)
def test_periodic_gaits(injected, expected):
    (stable,) = (orbit for orbit in find_orbits(light_foot(injected), 4) if orbit.stable)
    reached = attractor(0.15, light_foot(injected))
    assert (reached.fate, reached.period) == (Fate.PERIODIC, len(expected))
    assert stable.energies == pytest.approx(expected, abs=1e-4)
    assert reached.energies == pytest.approx(stable.energies)
    exponent = math.log(abs(stable.multiplier)) / stable.period
    assert lyapunov(0.15, light_foot(injected)) == pytest.approx(exponent, abs=1e-5)
    assert reached.lyapunov == pytest.approx(exponent, abs=1e-5)


@pytest.mark.parametrize(
    ("injected", "period"),
    [(11.8, 4), (12.1, 4), (12.6, 1), (13.4, 1), (13.55, 2), (14.0, 2), (14.2, 1), (16, 1)],
)
def test_windows_of_the_bifurcation_diagram(injected, period):
    assert attractor(0.15, light_foot(injected)).period == period
    assert [o.period for o in find_orbits(light_foot(injected), 4) if o.stable] == [period]


@pytest.mark.parametrize("injected", [11.86, 11.88])
def test_chaos(injected):
    params = light_foot(injected)
    reached = attractor(0.15, params)
    assert (reached.fate, reached.period) == (Fate.CHAOTIC, None)
    assert not any(orbit.stable for orbit in find_orbits(params, 6))
    # The exponent is the rate at which neighbouring orbits part.
    starts = np.array(reached.energies)
    parted = np.abs(composed(starts + 1e-10, params, 12) - composed(starts, params, 12)) / 1e-10
    assert lyapunov(0.15, params) == pytest.approx(np.log(parted).mean() / 12, abs=0.04)
    assert lyapunov(0.15, params) > 0.1


def test_a_full_horseshoe_has_every_orbit_once():
    """Two branches that each cover both have as many orbits as there are binary necklaces."""
    params = Params(200, 8, 10)
    periods = [orbit.period for orbit in find_orbits(params, 5)]
    assert [periods.count(n) for n in range(1, 6)] == [2 + 1, 1, 2, 3, 6]


def test_orbits_in_chaos_against_a_dense_scan():
    params, grid = light_foot(11.88), np.linspace(0, 0.3, 20_000)
    orbits, image = find_orbits(params, 6), grid
    for hops in range(1, 7):
        image = hop_map(image, params)
        gap = image - grid

        def excess(energy, hops=hops):
            return composed(energy, params, hops) - energy

        crossings = [
            bisect(excess, *grid[i : i + 2]) for i in np.flatnonzero(gap[:-1] * gap[1:] < 0)
        ]
        scanned = [energy for energy in crossings if abs(excess(energy)) < 1e-7]  # not the jumps
        found = sorted(e for o in orbits if hops % o.period == 0 for e in o.energies)
        assert found == pytest.approx(scanned, abs=1e-9)
    for orbit in orbits:
        below, above = composed(orbit.energies[0] + np.array([-1e-8, 1e-8]), params, orbit.period)
        assert orbit.multiplier == pytest.approx((above - below) / 2e-8, rel=1e-3)


def test_an_orbit_is_found_until_it_shrinks_onto_its_gait():
    doubling = bisect(lambda e: find_gaits(light_foot(e))[0].eigenvalue + 1, 13.44, 13.46)
    assert [o.period for o in find_orbits(light_foot(doubling - 1e-6), 4)] == [1, 2, 2]
    assert [o.period for o in find_orbits(light_foot(doubling + 1e-6), 4)] == [1, 2]


def test_an_unstable_orbit_parts_a_gait_from_a_stable_orbit():
    gait, outer, inner = find_orbits(light_foot(14.12), 2)
    assert (gait.stable, outer.stable, inner.stable) == (True, True, False)
    assert find_basins(light_foot(14.12)).basins[0].immediate == pytest.approx(inner.energies)


def test_iterating_is_mapping_again_and_again():
    params = light_foot(11.86)
    energies = iterate(0.15, params, 10_000)
    assert energies[0] == 0.15
    np.testing.assert_allclose(energies[1:], hop_map(energies[:-1], params), atol=1e-11)
    assert iterate(3, params, 0).tolist() == [3]


def test_iterating_needs_no_memory_beyond_the_result():
    params = Params(15, 1.25, 0.2)
    iterate(1, params, 1)
    tracemalloc.start()
    energies = iterate(1, params, 1_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.02 * energies.nbytes


def test_failure_and_escape():
    banded, runaway = Params(19, 2.235, 0.1), FixedSpring(0.2, 0.1)
    _, in_the_crater, *after = iterate(10, banded, 3)
    assert in_the_crater < 0
    assert np.isnan(after).all()
    assert iterate(1, runaway, 200)[-1] == math.inf
    for params, fate in ((banded, Fate.FAILS), (runaway, Fate.ESCAPES)):
        assert attractor(10, params).fate is fate
        assert math.isnan(lyapunov(10, params))
    assert find_orbits(Params(1, 1.5, 0.1), 4) == ()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: iterate(-1, p, 5), "energy is -1.0"),
        (lambda p: iterate(1, p, 2.5), "hops is 2.5"),
        (lambda p: iterate(1, p, 10**12), "from 0 to 1,000,000,000"),
        (lambda p: lyapunov(1, p, hops=0), "hops is 0"),
        (lambda p: attractor(math.nan, p), "energy is nan"),
        (lambda p: find_orbits(p, 17), "max_period is 17"),
        (lambda _: iterate(5, Params(20, 1.5, 1e-6, 1e-9), 3), "more than 2,000,000 steps"),
    ],
)
def test_bad_requests_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call(light_foot(13))
