import pickle
from dataclasses import replace
from math import inf, isnan, nan

import numpy as np
import pytest

from hop_analysis.estimator import GroundEstimator
from hop_model.records import HopFlag, HopSummary
from hop_model.rig_file import load_rig
from hop_model.si_map import next_energy

UNCERTAIN = load_rig().without_simulation()
RIG = load_rig(changes={"uncertainty": dict.fromkeys(UNCERTAIN.uncertainty.model_dump(), 0)})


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
    held = narrowed = 0
    for ground in random.uniform(3000, 10000, 40):
        estimator, bias = GroundEstimator(RIG), random.normal(0, 0.0007)
        exact = float(next_energy(RIG, 1.2, ground))
        first, *_, last = (
            estimator.update(hop(1.2, exact + bias + random.normal(0, 0.0055))) for _ in range(3)
        )
        narrowed += width(last) < 0.85 * width(first)
        held += last.stiffness_low < ground < last.stiffness_high
    assert min(held, narrowed) >= 36


def follow(grounds, positions=None, estimator=None, **controls):
    """Return the estimates after exact hops from 1.2 J onto these grounds."""
    estimator = estimator or GroundEstimator(RIG)
    hops = [
        replace(hop(1.2, float(next_energy(RIG, 1.2, ground, **controls))), **controls)
        for ground in grounds
    ]
    places = zip(hops, positions or [None] * len(hops), strict=True)
    return [estimator.update(each, position=place) for each, place in places]


def width(estimate):
    return estimate.stiffness_high / estimate.stiffness_low - 1


@pytest.mark.parametrize("ground", [15_000, 20_000, 50_000, 300_000])
def test_ground_too_stiff_to_tell_gets_a_lower_bound(ground):
    for estimate in follow([ground] * 12) + follow([4800] * 3 + [ground] * 12)[3:]:
        assert 11_000 < estimate.stiffness_low <= estimate.stiffness < 15_000
        assert estimate.stiffness_high == inf


def test_the_fold_depends_on_the_controls():
    soft = follow([11_000], injected_energy=2.0, leg_stiffness=500.0)[0]
    assert soft.stiffness_low < 11_000 < soft.stiffness_high == inf
    stiff = follow([17_000] * 3, injected_energy=3.0, leg_stiffness=2500.0)[-1]
    assert stiff.stiffness_low < 17_000 < stiff.stiffness_high < 18_000


@pytest.mark.parametrize(
    ("old", "new"), [(3000, 6000), (10_000, 5000), (5000, 10_000), (3000, 3300), (10_000, 9000)]
)
def test_a_step_is_noticed_and_measured_in_one_hop(old, new):
    estimates = follow([old] * 6 + [new] * 2)
    assert [estimate.changed for estimate in estimates] == [False] * 6 + [True, False]
    assert [estimate.hops_used for estimate in estimates[5:]] == [6, 1, 2]
    assert estimates[6].stiffness == pytest.approx(new, rel=0.005)


def test_slow_drift_is_followed_without_a_change():
    grounds = 4000 * 1.01 ** np.arange(30)
    estimates = follow(grounds)
    assert [estimate.stiffness for estimate in estimates] == pytest.approx(grounds, rel=0.015)
    assert not any(estimate.changed for estimate in estimates)


@pytest.mark.parametrize("bad", [3000, 5300, 40_000])
def test_after_one_bad_hop_the_old_estimate_is_back(bad):
    *_, before, _, after = follow([4800] * 8 + [bad, 4800])
    assert after.stiffness == pytest.approx(before.stiffness, rel=0.001)
    assert width(after) < 1.1 * width(before)
    assert after.hops_used == 9


def test_hops_that_no_ground_explains_lead_to_the_nearest_and_say_so():
    estimator = GroundEstimator(RIG)
    estimator.update(hop(1.15, 1.189))
    first, second = (estimator.update(hop(1.15, 2.6)) for _ in range(2))
    assert (first.used, second.used) == (False, True)
    assert "no stiffness explains" in second.warning
    assert next_energy(RIG, 1.15, second.stiffness) == pytest.approx(2.2, abs=0.03)


def test_the_warning_needs_a_lasting_disagreement_and_ends_with_it():
    estimator = GroundEstimator(RIG)
    plain = [4800, 4000, 4800, 4800, 4800, 5300, 5300, 5300, 4800, 4800, 4800]
    hops = [replace(hop(1.15, 1.189), peak_force=0.01 * value) for value in plain]
    warnings = [estimator.update(each).warning for each in hops]
    assert [bool(warning) for warning in warnings] == [False] * 7 + [True] * 3 + [False]
    assert "softer than force over depth" in warnings[7]


def test_each_spot_keeps_its_own_ground_and_a_revisit_builds_on_it():
    estimator = GroundEstimator(RIG)
    places, grounds = [(0.0, 0.0), (0.2, 0.0), (0.4, 0.0)], [3000, 5000, 8000]
    first = follow(grounds, places, estimator)
    again = follow(grounds * 2, [(x + 0.002, y) for x, y in places * 2], estimator)[3:]
    assert all(width(new) < 0.8 * width(old) for old, new in zip(first, again, strict=True))
    follow([4000, 7000], [places[0], (nan, nan)], estimator)
    spots = estimator.bed_map
    assert [(spot.x, spot.hops) for spot in spots] == [(0.2, 3), (0.4, 3), (0.0, 1)]
    assert [spot.stiffness for spot in spots] == pytest.approx([5000, 8000, 4000], rel=0.005)


def test_what_it_holds_stops_growing(monkeypatch):
    monkeypatch.setattr("hop_analysis.estimator.bed_map.MAX_SPOTS", 4)
    estimator, sizes = GroundEstimator(RIG), []
    for lap in range(4):
        places = [(0.2 * (hop // 3), 0.2 * lap) for hop in range(15)]
        follow([3000, 3000, 6000] * 5, places, estimator)
        sizes.append(len(pickle.dumps(estimator)))
    assert len(estimator.bed_map) == 4
    assert max(sizes) - min(sizes) < 100  # bytes; one float for each hop would make 400


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"flags": HopFlag.LATE_COMMAND}, "too late"),
        ({"flags": HopFlag.FAILED | HopFlag.SAMPLES_LOST}, "failed, samples were lost"),
        ({"flags": HopFlag.SATURATED}, "saturated"),
        ({"next_energy": nan}, "missing"),
        ({"touchdown_energy": 1e15}, "beyond the model's range"),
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


@pytest.mark.parametrize("friction", [0.15 * 1.15, 0.15 * 0.85])
def test_a_hop_that_did_not_measure_the_rig_gets_its_whole_uncertainty(friction):
    """A rig that is 1.8 standard deviations off is just inside the interval."""
    known = dict.fromkeys(UNCERTAIN.uncertainty.model_dump(), 0) | {"rail_friction": 0.085}
    true = load_rig(changes={"robot": {"rail_friction": friction}})
    height = float(next_energy(true, 1.2, 4800)) / (true.weight - true.friction)
    estimator = GroundEstimator(load_rig(changes={"uncertainty": known}))
    for _ in range(10):
        estimate = estimator.update(hop(1.2, height * (RIG.weight - RIG.friction)))
    error = abs(estimate.stiffness / 4800 - 1)
    assert 0.02 < error < width(estimate) / 2 < 1.5 * error


def scattered(random, mean, count, spread=0.1):
    return mean * np.exp(random.normal(0, spread, count))


def test_on_a_bed_that_scatters_it_gives_each_spot_and_the_mean_and_the_spread():
    random, held, spreads, changes = np.random.default_rng(1), 0, [], 0
    for mean in random.uniform(3000, 8000, 20):
        grounds = scattered(random, mean, 14)
        estimates = follow(grounds)
        assert [one.stiffness for one in estimates] == pytest.approx(grounds, rel=0.01)
        last = estimates[-1]
        held += last.bed_stiffness_low < mean < last.bed_stiffness_high
        assert last.bed_stiffness_high / last.bed_stiffness_low < 1.3
        spreads.append(last.bed_spread)
        changes += sum(one.changed for one in estimates)
    assert held >= 17
    assert np.median(spreads) == pytest.approx(0.1, abs=0.015)
    assert changes < 0.05 * 20 * 14


@pytest.mark.parametrize("factor", [0.5, 2])
def test_a_step_on_a_bed_that_scatters_is_noticed_at_once(factor):
    grounds = scattered(np.random.default_rng(2), 5000, 10) * np.repeat([1, factor], [8, 2])
    estimates = follow(grounds)
    assert [one.changed for one in estimates[3:]] == [False] * 5 + [True, False]
    assert estimates[-1].bed_stiffness == pytest.approx(np.sqrt(np.prod(grounds[8:])), rel=0.03)


@pytest.mark.parametrize("ratio", [0.94, 1.0, 1.03, 1.065])
def test_a_steady_change_is_carried_on_to_the_next_hop(ratio):
    last = follow(5000 * ratio ** np.arange(4))[-1]
    ahead = last.bed_stiffness * np.exp(last.bed_trend)
    assert ahead == pytest.approx(5000 * ratio**4, rel=0.01)
