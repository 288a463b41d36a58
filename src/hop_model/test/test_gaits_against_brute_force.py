import numpy as np
import pytest
from scipy.optimize import bisect

from hop_model import FixedSpring, Params, hop_map
from hop_model.gaits import find_basins, find_gaits

GRID = np.concatenate([np.linspace(0, 15, 4000) ** 2, np.geomspace(226, 1e6, 1000)])


def random_params(seed):
    """In turn: a massless foot, a heavy one, one with friction, and the fixed spring."""
    rng = np.random.default_rng(seed)
    lows, highs = np.log([[5, 0.8, 0.05, 0.01], [100, 3.5, 2, 0.7]])
    injected, force_ratio, stiffness, mass_ratio = np.exp(rng.uniform(lows, highs))
    if seed % 4 == 3:
        return FixedSpring(*rng.uniform([0.8, 0.06, 0.08, 0], [3, 0.12, 0.3, 0.2]))
    robot = [mass_ratio, rng.uniform(0, 0.3)][: seed % 4]
    return Params(injected, force_ratio, stiffness, *robot)


def within(intervals, energies):
    return np.searchsorted(np.ravel(intervals), energies, side="right") % 2 == 1


@pytest.mark.parametrize("seed", range(60))
def test_gaits(seed):
    params = random_params(seed)

    def gain(energy):
        return np.nan_to_num(hop_map(energy, params), nan=-1) - energy

    gains = gain(GRID)
    crossings = [bisect(gain, *GRID[i : i + 2]) for i in np.flatnonzero(gains[1:] * gains[:-1] < 0)]
    roots = [energy for energy in crossings if abs(gain(energy)) < 1e-7]
    gaits = find_gaits(params)
    assert [gait.energy for gait in gaits] == pytest.approx(roots)
    for gait in gaits:
        below, above = hop_map(gait.energy * np.array([1 - 1e-6, 1 + 1e-6]), params)
        slope = (above - below) / (2e-6 * gait.energy)
        assert gait.eigenvalue == pytest.approx(slope, rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("seed", range(40))
def test_basins(seed):
    params = random_params(seed)
    basins = find_basins(params, max_energy=2e6)
    np.testing.assert_array_equal(within(basins.failing, GRID), ~(hop_map(GRID, params) >= 0))

    ends = starts = GRID[3::40]
    for _ in range(400):
        ends = hop_map(np.minimum(ends, 1e12), params)
    claims = [(basins.doomed, ~(ends >= 0))]
    claims += [(b.bands, np.isclose(ends, b.gait.energy, rtol=1e-3)) for b in basins.basins]
    for intervals, truth in claims:
        claimed = within(intervals, starts)
        assert not (claimed & ~truth).any()
        assert (claimed == truth).mean() >= (1 if basins.complete else 0.9)
    assert basins.globally_stable == (len(basins.gaits) == len(claims) - 1 == 1 and truth.all())


def test_the_random_parameters_cover_every_kind_of_map():
    for kind in range(4):
        gaits = [g for seed in range(kind, 40, 4) for g in find_gaits(random_params(seed))]
        assert any(gait.stable for gait in gaits)
    verdicts = {
        find_basins(random_params(seed), max_energy=100).globally_stable for seed in range(8)
    }
    assert verdicts == {True, False}
