import numpy as np
import pytest

from hop_model import Params, solve_hop
from hop_model.demands import demands
from hop_model.rig_file import load_rig
from hop_model.units import Units

RIG = load_rig()


@pytest.mark.parametrize(
    ("ground", "ratio", "leg"), [(4800.0, 1.5, 1296), (3000.0, 1.25, 2000), (10000.0, 0.9, 1700)]
)
def test_the_demands_are_those_of_the_sampled_trajectory(ground, ratio, leg):
    units = Units(RIG, ground)
    hop = solve_hop(1.15 / units.energy, Params(3.0 / units.energy, ratio, leg / ground, 0.2, 0.15))
    path = hop.trajectory(np.linspace(0, hop.duration, 20_000))
    length = (path.body - path.foot) * units.length
    switch = next(event.time for event in hop.events if event.kind.name == "SWITCH")
    before = hop.trajectory(switch - np.arange(1, 6) * 0.004 / units.time)
    closing = (before.foot_velocity - before.body_velocity) * units.length / units.time
    heating = np.mean(path.leg_force**2) * hop.duration * units.force**2 * units.time

    found = demands(RIG, 1.15, ground, 3.0, ratio, leg)

    assert found.next_energy == pytest.approx(hop.next_energy * units.energy)
    assert found.force == pytest.approx(path.leg_force.max() * units.force, rel=1e-3)
    assert found.compression == pytest.approx(-length.min(), rel=1e-3)
    assert found.extension == pytest.approx(length[-1])
    assert found.depth == pytest.approx(-path.foot.min() * units.length)
    assert found.closing_speed == pytest.approx(closing.min())
    assert heating < found.heating < 1.3 * heating


def test_solving_finds_the_published_injected_energy():
    found = demands(RIG, 1.15, [2400, 4800, 9600], 1.0, 1.5, 1296, reach=[0.456, 1.189, 1.850])
    assert found.injected_energy == pytest.approx(3.66, abs=0.005)


def test_a_failed_hop_demands_nothing():
    assert np.isnan(demands(RIG, 1.0, 3000, 2.0, 0.5, 500)).all()
