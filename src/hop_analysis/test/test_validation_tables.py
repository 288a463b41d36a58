"""Tables of energy pairs, and the fit and the gaits that follow from them."""

from math import inf, isnan

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_analysis.validation.from_table import TableOptions, evidence_from_table
from hop_analysis.validation.result import validate
from hop_analysis.validation.stiffness_fit import fit_stiffness
from hop_model.errors import InputError
from hop_model.records import HopSummary
from hop_model.rig_file import load_rig
from hop_model.si_map import next_energy

RIG = load_rig()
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
    fit = fit_stiffness(RIG, hops_on(stiffness, np.random.default_rng(seed).normal(0, 0.005, 12)))
    assert 0.9 * stiffness < fit.low < stiffness < fit.high < 1.1 * stiffness


def test_very_stiff_ground_gives_only_a_lower_bound():
    fit = fit_stiffness(RIG, hops_on(40_000, np.random.default_rng(0).normal(0, 0.04, 12)))
    assert 15_000 < fit.low < 40_000
    assert fit.high == inf
