"""The estimator on the simulated rig, without ROS."""

from dataclasses import replace
from math import nan

import numpy as np
import pytest

from hop_analysis.estimator import GroundEstimator
from hop_bringup.offline.lockstep import Lockstep
from hop_model.records import HopFlag
from hop_model.rig_file import load_rig
from hop_model.si_map import next_energy


def run(count, controls=(), **simulation):
    rig = load_rig(changes={"controls": dict(controls), "simulation": simulation})
    loop, estimator = Lockstep(rig), GroundEstimator(rig.without_simulation())
    loop.drop(rig.controls.drop_height, count)
    hops = [loop.next_hop() for _ in range(count)]
    return hops, list(map(estimator.update, hops))


def delivered_map(hop, ground):
    controls = {"injected_energy": hop.delivered_energy, "force_ratio": hop.delivered_ratio}
    return float(next_energy(load_rig(), hop.touchdown_energy, ground, **controls))


def test_the_delivered_controls_take_the_bias_of_the_late_switch_away():
    hops, estimates = run(25, ground_stiffness=4000)
    asked = [hop.next_energy - next_energy(load_rig(), hop.touchdown_energy, 4000) for hop in hops]
    left = [hop.next_energy - delivered_map(hop, 4000) for hop in hops]
    assert abs(np.mean(left)) < 0.0005 * 3.66 < np.mean(asked)
    assert not any(estimate.warning or estimate.changed for estimate in estimates)


@pytest.mark.parametrize(("ground", "drop"), [(4800, 0.1), (8000, 0.12)])
def test_a_saturated_hop_counts_with_a_wider_interval(ground, drop):
    (hop,), (estimate,) = run(1, {"drop_height": drop}, ground_stiffness=ground)
    assert hop.flags == HopFlag.SATURATED
    assert hop.delivered_energy < hop.injected_energy
    assert 150 / hop.peak_force < hop.delivered_ratio < hop.force_ratio
    assert estimate.stiffness == pytest.approx(ground, rel=0.03)
    as_asked = replace(hop, flags=0, delivered_energy=nan)
    naive = GroundEstimator(load_rig()).update(as_asked)
    assert abs(naive.stiffness - ground) > 3 * abs(estimate.stiffness - ground)
    unsaturated = GroundEstimator(load_rig()).update(replace(hop, force_ratio=hop.delivered_ratio))
    assert estimate.stiffness_low < unsaturated.stiffness_low


@pytest.mark.parametrize("ground", [3000, 4800, 9000])
def test_a_motor_that_is_5_percent_weak_is_named(ground):
    _, estimates = run(6, ground_stiffness=ground, motor={"force_constant": 0.95 * 12.5})
    assert "the motor is weaker" in estimates[0].warning
    assert "11.88 N/A" in estimates[-1].warning
    assert estimates[-1].stiffness == pytest.approx(ground, rel=0.01)


@pytest.mark.parametrize(
    "kind",
    [
        {"surface_layer_ratio": 1.41},
        {"drag": {"enabled": True}},
        {"added_mass": {"enabled": True}},
        {"uneven": {"enabled": True}},
    ],
    ids=lambda kind: next(iter(kind)),
)
def test_on_other_ground_the_estimate_predicts_the_next_hop(kind):
    hops, estimates = run(6, **kind)
    assert all(estimate.used for estimate in estimates)
    for estimate, hop in zip(estimates[2:], hops[3:], strict=False):
        assert delivered_map(hop, estimate.stiffness) == pytest.approx(hop.next_energy, rel=0.04)
