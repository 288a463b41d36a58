"""The figures that need no simulator, at a coarse resolution."""

from functools import cache
from math import nan

import numpy as np
import pytest

from hop_analysis.paper import FIGURES, FROM_EXPERIMENT, Comparison, figure_module
from hop_analysis.paper.sheet import save, sheet

COMPUTED = [number for number in FIGURES if number not in FROM_EXPERIMENT]

# By SciPy's DOP853, or from the paper's closed form.
OURS = {
    4: [(1, 0.002), (21.54 / 6.65, 0.005)],
    5: [(11.68, 0.005), (11.85, 0.03), (11.9, 0.03), (12.5, 0.05), (13.5, 0.05), (14.1, 0.05)],
    6: [(2, 1e-6), (1, 0), (3, 0)],
    7: [(value, 1e-4) for value in (10.0812, 0.5017, 10.1443, 0.0190, 10.0009, -0.4914)],
    9: [(1.03647, 1e-5), (-0.31953, 1e-5), (5.855, 1e-3), (25.904, 1e-3)],
}
DIFFERING = {4: [1], 6: [2], 8: [3], 9: [2, 3]}


@cache
def result(number):
    return figure_module(number).compute(12)


def comparisons(number):
    return figure_module(number).compare(result(number))


@pytest.mark.parametrize("number", OURS)
def test_our_numbers(number):
    found = [row.ours for row in comparisons(number)][: len(OURS[number])]
    assert found == [pytest.approx(value, abs=error) for value, error in OURS[number]]


@pytest.mark.parametrize("number", COMPUTED)
def test_only_the_known_corrections_differ_and_each_says_why(number):
    rows = comparisons(number)
    assert [i for i, row in enumerate(rows) if not row.agrees] == DIFFERING.get(number, [])
    assert all(row.note for row in rows if not row.agrees)


def test_the_energies_from_rest():
    energies = [hop.energy for hop in result(1).hopping.hops[:6]]
    expected = [0, 5.735577, 9.004566, 10.744157, 11.698542, 12.241864]
    assert energies == pytest.approx(expected, abs=1e-6)
    assert result(1).gait == pytest.approx(13.0, abs=0.05)


def test_the_window_called_period_two_has_that_period():
    whole = result(5).whole
    assert set(whole.period[(whole.values > 13.5) & (whole.values < 14.05)]) == {2}


def test_the_banded_example_s_orbits_end_as_their_titles_say():
    assert result(9).settling.orbit[-1] == pytest.approx(1.03647, abs=1e-4)
    assert result(9).failing.orbit[-1] < 0 < len(result(9).failing.orbit) - 3


def test_the_boundary_lies_between_the_curves_beside_it():
    curves = result(8).deadbeat, result(8).boundary, result(8).unstable
    assert (np.diff([curve.force_ratio for curve in curves], axis=0) > 0).all()


@pytest.mark.parametrize("number", COMPUTED)
def test_a_figure_is_lettered_and_fits_its_page(number):
    figure = figure_module(number).draw(result(number))
    figure.draw_without_rendering()
    panels = [axes for axes in figure.axes if axes.get_label() != "<colorbar>"]
    letters = sorted(axes.get_title("left")[:3] for axes in panels)
    assert letters == [f"({letter})" for letter in "abcde"[: len(panels)]]
    drawn, page = figure.get_tightbbox(), figure.bbox_inches
    assert page.contains(*drawn.min)
    assert page.contains(*drawn.max)


@pytest.mark.parametrize(
    ("paper", "ours", "agrees"),
    [
        ("1.04", 1.036, True),
        ("1.04", 1.034, False),
        ("4.74e5", 474_400, True),
        ("4.74e5", 474_600, False),
        ("20", 20.6, False),
        ("20", nan, False),
        ("global", "banded", False),
    ],
)
def test_agreement_is_to_the_paper_s_last_digit(paper, ours, agrees):
    assert Comparison("", paper, ours).agrees is agrees


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")]
)
def test_saving_overwrites_nothing(tmp_path, suffix, start):
    with sheet("κ_c", 1) as figure:
        pass
    save(figure, path := tmp_path / f"figure.{suffix}")
    with pytest.raises(FileExistsError):
        save(figure, path)
    assert path.read_bytes().startswith(start)
