import math
import runpy
from pathlib import Path

import numpy as np
import pytest

from hop_model import FixedSpring, Params, hop_map, solve_hop
from hop_model.errors import InputError
from hop_model.gaits import find_gaits

IntegratedHop = runpy.run_path(str(Path(__file__).with_name("integrated_hop.py")))["IntegratedHop"]


@pytest.mark.parametrize("seed", range(12))
def test_random_hop_against_scipy(seed):
    rng = np.random.default_rng(seed)
    stiffness, mass_ratio = np.exp(rng.uniform(np.log([0.03, 0.02]), np.log([1.5, 1])))
    robot = stiffness, mass_ratio, rng.uniform(0, 0.3) if seed % 2 else 0.0
    energy, extension = rng.uniform(0, 60), stiffness * rng.uniform(1.1, 8)
    params = FixedSpring(extension, *robot)
    hop = solve_hop(energy, params)
    peer = IntegratedHop(energy, math.nan, math.nan, *robot, extension).run(steps_per_period=60)
    assert (hop.failure and hop.failure.name) == peer.failure
    assert (hop.next_energy, hop_map(energy, params), hop.depth) == pytest.approx(
        (peer.next_energy, peer.next_energy, -peer.state[1]), abs=1e-7, nan_ok=True
    )
    assert (hop.extension_ratio, hop.extension_rest) == (extension, 0)
    assert hop.books.imbalance == pytest.approx(0, abs=1e-8)


def test_a_massless_foot_is_the_limit_of_a_light_one():
    massless, energies = FixedSpring(0.25, 0.1), [0.5, 5.0, 50.0]
    expected = hop_map(energies, FixedSpring(0.25, 0.1, 1e-8))
    assert hop_map(energies, massless) == pytest.approx(expected, rel=1e-3)
    assert [solve_hop(e, massless).next_energy for e in energies] == pytest.approx(
        hop_map(energies, massless)
    )


@pytest.mark.parametrize("extension", [0.11, 0.2, 0.5, 3])
def test_a_massless_foot_always_gains_or_always_loses(extension):
    params, energies = FixedSpring(extension, 0.1), np.geomspace(1e-3, 1e9, 200)
    assert len(set(np.sign(hop_map(energies, params) - energies))) == 1
    assert find_gaits(params) == ()


def test_efficiency_counts_the_energy_that_the_gait_injects():
    params = FixedSpring(1, 0.1, 0.2, 0.15)
    (gait,) = (gait for gait in find_gaits(params) if gait.stable)
    hop = solve_hop(gait.energy, params)
    assert gait.efficiency == pytest.approx(gait.energy / (gait.energy + hop.books.injected))

    # The paper's law, asked for that energy and that force, takes up the same spring.
    compression = math.sqrt(2 * hop.books.injected / (1 - 0.1))
    force_ratio = (compression + 0.2 / 1.2) / hop.depth_at_switch
    same = Params(hop.books.injected, force_ratio, 0.1, 0.2, 0.15)
    assert hop_map(gait.energy, same) == pytest.approx(gait.energy)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ((0.1, 0.1), "must be above stiffness_ratio"),
        ((math.nan, 0.1), "extension_ratio is nan"),
        (("1", 0.1), "must be a number"),
        ((1, -0.1), "stiffness_ratio is -0.1"),
        ((1, 0.1, 0, 0.1), "give the foot a mass"),
    ],
)
def test_values_outside_the_model_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        FixedSpring(*values)


def test_too_much_work_names_the_controller():
    with pytest.raises(InputError, match=r"FixedSpring\(extension_ratio=2e-06"):
        hop_map([5.0], FixedSpring(2e-6, 1e-6, 1e-9))
