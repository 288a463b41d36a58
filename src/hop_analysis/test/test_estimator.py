from dataclasses import replace
from math import inf, isnan, nan

import numpy as np
import pytest

from hop_analysis.estimator import GroundEstimator
from hop_model.records import HopFlag, HopSummary
from hop_model.rig_file import load_rig
from hop_model.si_map import next_energy

RIG = load_rig().without_simulation()


def hop(touchdown, following):
    return HopSummary(
        hop=1,
        touchdown_energy=touchdown,
        next_energy=following,
        injected_energy=3.66,
        force_ratio=1.5,
        leg_stiffness=1296.0,
        peak_force=90.0,
        depth_at_switch=0.01,
    )


@pytest.mark.parametrize(
    ("ground", "following"), [(2400, 0.456), (3400, 0.783), (4800, 1.189), (9600, 1.850)]
)
def test_one_hop_gives_the_ground_whatever_force_and_depth_say(ground, following):
    estimate = GroundEstimator(RIG).update(hop(1.15, following))
    assert estimate.stiffness == pytest.approx(ground, rel=0.004)
    assert estimate.stiffness_low < ground < estimate.stiffness_high < 1.15 * ground
    assert estimate.force_over_depth == pytest.approx(9000)


def test_the_interval_narrows_and_holds_the_truth():
    random = np.random.default_rng(0)
    held = 0
    for ground in random.uniform(3000, 10000, 60):
        estimator, bias = GroundEstimator(RIG), random.normal(0, 0.0055)
        exact = float(next_energy(RIG, 1.2, ground))
        first, *_, last = (
            estimator.update(hop(1.2, exact + bias + random.normal(0, 0.0066))) for _ in range(5)
        )
        assert last.stiffness_high / last.stiffness_low < first.stiffness_high / first.stiffness_low
        held += last.stiffness_low < ground < last.stiffness_high
    assert held >= 53


def test_ground_too_stiff_to_tell_gets_a_lower_bound():
    estimate = GroundEstimator(RIG).update(hop(1.15, 2.199))
    assert 12000 < estimate.stiffness_low < 20000
    assert estimate.stiffness_high == inf


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"flags": HopFlag.LATE_COMMAND}, "too late"),
        ({"flags": HopFlag.FAILED | HopFlag.SAMPLES_LOST}, "failed, samples were lost"),
        ({"next_energy": 4.0}, "no ground explains"),
        ({"touchdown_energy": nan}, "missing"),
    ],
)
def test_a_spoilt_hop_is_skipped_with_the_reason(change, reason):
    estimator = GroundEstimator(RIG)
    spoilt = replace(hop(1.15, 0.783), **change)
    assert isnan(estimator.update(spoilt).stiffness)
    before = estimator.update(hop(1.15, 1.189))
    after = estimator.update(spoilt)
    assert reason in after.reason
    assert (after.used, after.hops_used, after.stiffness) == (False, 1, before.stiffness)
