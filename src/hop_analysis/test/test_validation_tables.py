"""Tables of energy pairs, and the fit and the gaits that follow from them."""

from dataclasses import replace
from math import inf, isnan

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_analysis.validation.from_table import TableOptions, evidence_from_table
from hop_analysis.validation.hops import predictions
from hop_analysis.validation.result import validate
from hop_analysis.validation.stiffness_fit import fit_bed
from hop_model.errors import InputError
from hop_model.records import HopSummary
from hop_model.rig_file import change_rig, load_rig
from hop_model.si_map import next_energy

RIG = load_rig()
EXACT = load_rig(changes={"uncertainty": dict.fromkeys(RIG.uncertainty.model_dump(), 0)})
PAIRS = np.array([(0.25, 1.599), (1.15, 1.189), (2.5, 1.099)])  # J, integrated on 4800 N/m
UNIT = (3 * 9.81) ** 2 / 4800  # J


def run(tmp_path, heading, rows, separator=",", **options):
    lines = [heading, *(separator.join(f"{value:.6f}" for value in row) for row in rows)]
    (path := tmp_path / "pairs.csv").write_text("\n".join(lines))
    return validate(evidence_from_table(path, None, TableOptions(**options)))


@pytest.mark.parametrize(
    ("heading", "rows", "options"),
    [
        ("touchdown_energy (J),next_energy (J)", PAIRS, {}),
        ("Next touchdown energy [mJ],Touchdown energy [mJ]", 1e3 * PAIRS[:, ::-1], {}),
        ("E_in_J,E_out_J", PAIRS, {}),
        ("energy,next_energy", PAIRS, {"energy_unit": "J"}),
        ("a,b", PAIRS, {"energy_unit": "J", "touchdown_column": "a", "next_column": "2"}),
        (
            "eps,P,eps_inj,phi,kappa_c",
            [(*pair / UNIT, 3.66 / UNIT, 1.5, 0.27) for pair in PAIRS],
            {"energy_unit": "dimensionless", "ground_stiffness": 4800},
        ),
        (
            "injected (J),before (J),after (J),leg stiffness (N/mm),saturated",
            [*((3.66, *pair, 1.296, 0) for pair in PAIRS), (3.66, 3, 0.2, 1.296, 1)],
            {},
        ),
    ],
)
def test_tables_give_the_same_ground(tmp_path, heading, rows, options):
    result = run(tmp_path, heading, rows, **options)
    assert result.stiffness.value == pytest.approx(4800, rel=0.002)
    assert (result.status, len(result.fitted)) == ("passed", 3)
    assert "could not be checked" in result.verdict


@pytest.mark.parametrize(
    ("heading", "options", "message"),
    [
        ("touchdown,next", {}, "--energy-unit"),
        ("a (J),b (J)", {}, "--next-column"),
        ("touchdown,next", {"energy_unit": "dimensionless"}, "--ground-stiffness"),
        ("touchdown (J),next (J)", {"force_ratio": -1}, "--force-ratio"),
    ],
)
def test_what_is_unclear_is_refused_with_its_option(tmp_path, heading, options, message):
    with pytest.raises(InputError, match=message):
        run(tmp_path, heading, PAIRS, **options)


def test_assumed_controls_are_told_and_wrong_ones_fail(tmp_path):
    rows = [*PAIRS, (-1, 1)]
    result = run(tmp_path, "touchdown (J),next (J)", rows, force_ratio=0.8)
    assert any("--injected-energy" in note for note in result.evidence.notes)
    assert [pair.hop.hop for pair in result.excluded] == [4]
    assert (result.status, [suspect.key for suspect in result.suspects]) == ("failed", ["model"])


def test_a_gait_is_measured_only_where_the_pairs_cross_the_diagonal(tmp_path):
    rows = [
        (energy, float(next_energy(RIG, energy, 4800, injected_energy=injected)), injected)
        for injected, top in ((3.66, 2.5), (4.5, 1.0))
        for energy in np.linspace(0.25, top, 19)
    ]
    crossing, short = run(tmp_path, "touchdown (J),next (J),injected (J)", rows).gaits
    assert [crossing.measured, crossing.predicted] == pytest.approx([1.19, 1.19], abs=0.015)
    assert isnan(short.measured)
    assert short.predicted > 1.3


def fit_stiffness(rig, hops):
    return fit_bed(predictions(rig, hops)).stiffness


def hops_on(stiffness, noise):
    energies = np.linspace(0.25, 2.0, 12)
    following = next_energy(RIG, energies, stiffness) + noise
    controls = {"injected_energy": 3.66, "force_ratio": 1.5, "leg_stiffness": 1296.0}
    return [
        HopSummary(touchdown_energy=before, next_energy=after, **controls)
        for before, after in zip(energies, following, strict=True)
    ]


@settings(max_examples=15, derandomize=True, deadline=None, database=None)
@given(st.floats(2400, 12000), st.integers(0, 1000))
def test_the_interval_holds_the_ground(stiffness, seed):
    hops = hops_on(stiffness, np.random.default_rng(seed).normal(0, 0.005, 12))
    fit, exact = fit_stiffness(RIG, hops), fit_stiffness(EXACT, hops)
    assert fit.low < stiffness < fit.high
    assert 0.9 * stiffness < exact.low < exact.high < 1.1 * stiffness


@pytest.mark.parametrize("doubt", [{"rail_friction": 0.08}, {"force_constant": 0.015}])
def test_pairs_alone_get_all_of_the_rigs_uncertainty(doubt):
    """The hops come from a rig that is off by one standard deviation."""
    friction, gain = 0.15 * (1 + doubt.get("rail_friction", 0)), 1 + doubt.get("force_constant", 0)
    true = change_rig(RIG, {"robot": {"rail_friction": friction}})
    controls = {"injected_energy": 3.66 * gain, "force_ratio": 1.5 * gain}
    as_stated = (1 - 0.15) / (1 - friction)  # energies are worked out with the stated friction
    hops = []
    for hop in hops_on(4800, 0.0):
        after = next_energy(true, hop.touchdown_energy, 4800, leg_stiffness=1296 * gain, **controls)
        hops.append(replace(hop, next_energy=as_stated * float(after)))
    honest = fit_stiffness(change_rig(EXACT, {"uncertainty": doubt}), hops)
    sure = fit_stiffness(EXACT, hops)
    assert honest.low < 4800 < honest.high < 1.3 * honest.low
    assert not sure.low < 4800 < sure.high


def test_a_bed_that_scatters_gives_its_geometric_mean_and_its_spread():
    held, spreads = [], []
    for seed in range(40):
        grounds = 4800 * np.exp(np.random.default_rng(seed).normal(0, 0.2, 12))
        bed = fit_bed(predictions(EXACT, hops_on(grounds, 0.0)))
        assert bed.scatters
        assert bed.stiffness.value == pytest.approx(np.exp(np.log(grounds).mean()), rel=0.003)
        held.append(bed.stiffness.low < 4800 < bed.stiffness.high)
        spreads.append(bed.spread)
    assert 36 <= sum(held) < 40
    assert np.mean(spreads) == pytest.approx(0.2, rel=0.1)


def test_a_touchdown_at_rest_and_a_wild_row_do_not_end_the_fit(tmp_path):
    rows = [*PAIRS, (0, 1.9), (1e4, -1e4)]
    result = run(tmp_path, "touchdown (J),next (J)", rows)
    assert (result.status, len(result.fitted)) == ("failed", 5)


def test_very_stiff_ground_gives_only_a_lower_bound():
    fit = fit_stiffness(EXACT, hops_on(40_000, np.random.default_rng(0).normal(0, 0.04, 12)))
    assert 15_000 < fit.low < 40_000
    assert fit.high == inf
