import math
import runpy
from pathlib import Path

import numpy as np
import pytest

from hop_model import Params, solve_hop
from hop_model.hop import EventKind, Failure

IntegratedHop = runpy.run_path(str(Path(__file__).with_name("integrated_hop.py")))["IntegratedHop"]


def random_case(seed):
    rng = np.random.default_rng(seed)
    stiffness_ratio, mass_ratio = np.exp(rng.uniform(np.log([0.03, 0.001]), np.log([2.5, 1])))
    energy = rng.uniform(0, 100) if seed % 5 else 0.0
    friction = rng.uniform(0, 0.4) if seed % 2 else 0.0
    return energy, rng.uniform(2, 60), rng.uniform(0.7, 3), stiffness_ratio, mass_ratio, friction


def checked_hop(energy, *values):
    hop = solve_hop(energy, Params(*values))
    peer = IntegratedHop(energy, *values).run(steps_per_period=60)
    assert (hop.failure and hop.failure.name) == peer.failure
    assert (hop.next_energy, hop.depth_at_switch, hop.depth) == pytest.approx(
        (peer.next_energy, peer.depth_at_switch, -peer.state[1]), abs=1e-7, nan_ok=True
    )
    for solution in peer.history:
        path = hop.trajectory(np.minimum(solution.t, hop.duration))
        np.testing.assert_allclose([path.body, path.foot], solution.y[:2], atol=1e-6)
    return hop


@pytest.mark.parametrize("seed", range(36))
def test_random_hop(seed):
    checked_hop(*random_case(seed))


@pytest.mark.parametrize(
    ("case", "failure"),
    [
        ((5, 20, 1.5, 0.3, 0.2, 0.5), Failure.FELL_BACK),
        ((5, 20, 0.3, 0.3, 0.2, 0.15), Failure.AT_REST),
        ((5, 2, 3, 2, 0.2, 0), Failure.DESCENDING),
        ((0, 20, 0.7, 2, 1, 0.5), Failure.NO_PUSH),
    ],
)
def test_each_failure(case, failure):
    hop = checked_hop(*case)
    assert hop.failure is failure
    assert math.isnan(hop.next_energy)


@pytest.mark.parametrize(
    "case",
    [
        (0, 20, 1.5, 0.5, 1, 0.55),  # stuck from touchdown
        (1.76, 0.61, 2.9, 0.79, 0.26, 0.76),  # stuck after the switch
        (1.71, 5.79, 2.7, 1.69, 0.07, 0.24),
    ],
)
def test_the_body_sticks_and_slips(case):
    assert EventKind.BODY_SLIP in {event.kind for event in checked_hop(*case).events}


def test_a_reyield_just_before_the_bottom_is_not_missed():
    checked_hop(13.8162, 14.66, 1.126, 0.1307, 0.01049, 0)
