import numpy as np
import pytest
from scipy.optimize import bisect, minimize_scalar

from hop_model import Params, hop_map
from hop_model.errors import InputError
from hop_model.gaits import compiled, find_basins, find_gaits
from hop_model.params import to_case

EVERYTHING = (0, 1e12)


@pytest.mark.parametrize(
    ("controls", "energies", "eigenvalues"),
    [
        ((12.84, 1.52, 0.1), "10.0812", "0.5017"),
        ((27.48, 2.10, 0.1), "10.1443", "0.0190"),
        ((45.88, 2.70, 0.1), "10.0009", "-0.4914"),
        ((19, 2.235, 0.1), "1.03647", "-0.31953"),
        ((15, 1.25, 0.2), "22.029", "0.568"),
        ((10, 1.5, 0.5), "2.626", "-0.284"),
        ((15, 2, 0.2), "1.445", "-0.532"),
        ((200, 8, 10), "0.66582 3.33444 84.40254", "-11.88 5.076 0.1434"),
        ((15, 6, 22), "0.79241", "0.4981"),
    ],
)
def test_massless_gaits_to_the_last_digit_given(controls, energies, eigenvalues):
    gaits = find_gaits(Params(*controls))
    for gait, *expected in zip(gaits, energies.split(), eigenvalues.split(), strict=True):
        for value, text in zip((gait.energy, gait.eigenvalue), expected, strict=True):
            assert round(value, len(text.partition(".")[2])) == float(text)


def test_efficiency_margin_and_stability():
    low, middle, high = find_gaits(Params(200, 8, 10))
    assert [gait.stable for gait in (low, middle, high)] == [False, False, True]
    assert low.stability_margin == middle.stability_margin == 0
    assert high.stability_margin == pytest.approx(1 - 0.1434**2, abs=1e-4)
    assert high.efficiency == pytest.approx(84.40254 / 284.40254)


def test_the_gait_reached_from_rest():
    (gait,) = find_gaits(Params(10, 1.25, 0.1, 0.1))
    assert gait.energy == pytest.approx(13.0, abs=0.005)


def test_a_gentle_push_has_a_gait_from_an_injected_energy_of_two():
    assert find_gaits(Params(1.999, 0.8, 0.3)) == ()
    assert [gait.energy for gait in find_gaits(Params(2, 0.8, 0.3))] == [0]
    # The crater is the depth at the switch, so that depth is √(2 ε_inj) = 4.
    assert find_gaits(Params(8, 0.8, 0.25))[0].energy == pytest.approx(20)


def test_the_first_stable_gait_of_the_bifurcation_diagram():
    stable = [
        [g.stable for g in find_gaits(Params(e, 2, 0.25, 0.02))] for e in (11.5, 11.67, 11.68)
    ]
    assert stable == [[], [False], [True]]


@pytest.mark.parametrize(
    ("family", "before", "after", "near"),
    [
        (lambda stiffness: Params(200, 8, stiffness), 0.5, 10, (3, 80)),
        (lambda injected: Params(injected, 2, 0.25, 0.02), 11.7, 11.72, (0.065, 0.15)),
    ],
)
def test_a_pair_of_gaits_is_found_as_soon_as_it_is_born(family, before, after, near):
    def summit(params):
        return minimize_scalar(
            lambda e: e - hop_map(e, params), bounds=near, options={"xatol": 1e-9}
        )

    def pair(params):
        return [gait for gait in find_gaits(params) if near[0] < gait.energy < near[1]]

    birth = bisect(lambda value: summit(family(value)).fun, before, after)
    params = family(birth + 1e-7)
    assert pair(family(birth - 1e-7)) == []
    unstable, stable = pair(params)
    assert (unstable.stable, stable.stable) == (False, True)
    assert unstable.energy < summit(params).x < stable.energy < 1.005 * unstable.energy
    low, high = find_basins(params).basins[-1].immediate
    assert low == pytest.approx(unstable.energy, rel=1e-6)
    assert high > 1.1 * stable.energy


def test_a_jump_across_the_diagonal_is_no_gait_and_spoils_no_slope():
    params = Params(20, 1.5, 1, 0.001)
    low, high = find_gaits(params)
    basins = find_basins(params)
    jump = basins.basins[0].immediate[1]
    below, above = jump * (1 - 1e-10), jump * (1 + 1e-10)
    assert low.energy < jump < high.energy
    assert hop_map(below, params) < jump < hop_map(above, params) - 1
    assert not basins.globally_stable
    # The other side ends in a square root, whose slope has no limit.
    one_sided = (hop_map(below, params) - hop_map(below - 1e-6, params)) / 1e-6
    assert compiled.slope(below, to_case(params)) == pytest.approx(one_sided, rel=1e-2)


@pytest.mark.parametrize(
    ("controls", "failing"),
    [
        ((45.88, 2.70, 0.1), (60.06, 154.75)),
        ((19, 2.235, 0.1), (5.855, 25.904)),
        ((15, 2, 0.2), (5.13, 62.35)),
    ],
)
def test_banded_basins(controls, failing):
    params = Params(*controls)
    basins = find_basins(params)
    (basin,) = basins.basins
    assert basins.failing == (pytest.approx(failing, abs=0.005),)
    assert basins.complete
    assert not basins.globally_stable
    assert compiled.basin_kind(to_case(params)) == compiled.BANDED
    assert basin.immediate == (0, basins.failing[0][0])
    # Bands and doomed intervals take turns, and leave nothing out.
    tiles = np.array(sorted(basin.bands + basins.doomed))
    assert len(tiles) > 10
    assert (tiles[0, 0], tiles[-1, 1]) == EVERYTHING
    np.testing.assert_allclose(tiles[1:, 0], tiles[:-1, 1], rtol=1e-12)
    assert hop_map(basins.doomed[1], params) == pytest.approx(basins.doomed[0])


@pytest.mark.parametrize("values", [(15, 1.25, 0.2), (10, 1.5, 0.5), (20.3, 1.5, 0.27, 0.2, 0.15)])
def test_global_basins(values):
    basins = find_basins(Params(*values))
    assert basins.globally_stable
    assert compiled.basin_kind(to_case(Params(*values))) == compiled.GLOBAL
    assert basins.failing == basins.doomed == ()
    assert basins.basins[0].bands == (EVERYTHING,)


def test_a_positive_eigenvalue_does_not_make_a_basin_global():
    params = Params(15, 6, 22)
    basins = find_basins(params)
    assert basins.gaits[0].eigenvalue > 0
    assert not basins.globally_stable
    lowest = hop_map(np.linspace(*basins.failing[0], 5000), params).min()
    assert lowest == pytest.approx(-20.65, abs=0.005)


def test_a_massless_foot_can_fail_again_far_above_its_gait():
    params = Params(377.85, 3.6876, 29.239)
    _, (low, high) = find_basins(params).failing
    assert low > 20 * params.injected
    assert np.sign(hop_map([low - 1, low + 1, high - 1, high + 1], params)).tolist() == [
        1,
        -1,
        -1,
        1,
    ]


def test_a_narrow_window_beside_a_jump_is_seen():
    params = Params(7.038967, 1.159925, 4.902260, 0.089119, 0.078519)
    first, second, *_ = find_basins(params).failing
    assert first[1] < 0.184 < second[0] < 0.186
    assert hop_map(0.184, params) > 0


def test_endless_bands_are_reported_as_incomplete():
    basins = find_basins(Params(200, 8, 10))
    assert not basins.complete
    assert basins.basins[0].immediate == pytest.approx((3.33444, 1e12), rel=1e-5)


def test_cutting_the_intervals_off_changes_none():
    params = Params(19, 2.235, 0.1)
    whole, cut = find_basins(params), find_basins(params, max_energy=500)
    assert cut.doomed == tuple((a, min(b, 500)) for a, b in whole.doomed if a < 500)
    assert find_basins(params, max_energy=0).max_energy == whole.gaits[0].energy


@pytest.mark.parametrize("values", [(0, 1, 1), (1, 1.5, 0.1), (1, 1.5, 0.27, 0.2, 0.15)])
def test_too_little_energy_has_no_gait_and_dooms_everything(values):
    basins = find_basins(Params(*values))
    assert basins.gaits == basins.basins == ()
    assert basins.doomed == (EVERYTHING,)
    assert not basins.globally_stable


def test_what_cannot_be_answered_is_refused():
    with pytest.raises(InputError, match="max_energy is nan"):
        find_basins(Params(15, 2, 0.2), max_energy=float("nan"))
    with pytest.raises(InputError, match="cannot be surveyed"):
        find_gaits(Params(20, 1.5, 1e-6, 1e-9))
