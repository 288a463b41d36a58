from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hop_controller.campaign.file import dump_campaign, load_campaign, parse_campaign
from hop_controller.campaign.spans import format_numbers, parse_numbers
from hop_model.errors import InputError
from hop_model.rig_file import load_rig

RIG = load_rig()


def test_the_paper_has_ten_drops_for_five_energies_and_nineteen_heights():
    paper = load_campaign("paper", RIG)
    drops = list(paper.drops())
    assert [drop.number for drop in drops] == list(range(1, 951))
    assert set(Counter((drop.injected_energy, drop.clearance) for drop in drops).values()) == {10}
    assert paper.clearances == tuple(millimetres / 1000 for millimetres in range(10, 101, 5))
    energies = [energy / 0.1804 for energy in paper.controls.injected_energy]
    assert energies == pytest.approx([13.6, 17.0, 20.3, 23.7, 27.1], abs=0.05)
    assert parse_campaign(dump_campaign(paper), RIG) == paper


def test_what_is_left_out_comes_from_the_rig():
    campaign = parse_campaign("clearances: 0.03\ncontrols: {force_ratio: [1, 2]}", RIG)
    assert [drop.controls for drop in campaign.drops()] == [
        {"injected_energy": 3.66, "force_ratio": ratio, "leg_stiffness": 1296} for ratio in (1, 2)
    ]
    assert campaign.spots == RIG.bed.spots


def test_a_file_from_notepad_gives_the_same_campaign(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("Clearances: [1e-2, .02]\r\nFluidize every: 4\r\n", encoding="utf-16")
    assert load_campaign(str(path), RIG) == parse_campaign(
        "clearances: {first: 0.01, last: 0.02, step: 0.01}\nfluidize_every: 4", RIG
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "clearances is missing"),
        ("version: 2", "campaign files of version 1"),
        ("clearance: 0.05", "did you mean 'clearances'"),
        ("clearances: []", "at least 1 item"),
        ("clearances: [5 cm]", "no unit"),
        ("clearances: [0.001]", "0.005"),
        ("clearances: [0.9]", "the lift reaches only 0.585 m"),
        ("clearances: {first: 0.01, last: 0.1}", "step is missing"),
        ("clearances: {first: 0.01, last: 0.1, step: 0.04}", "whole steps"),
        ("clearances: {first: 0.01, last: 0.1, step: 1e-320}", "whole steps"),
        ("clearances: [0.01, 0.02]\nrepeats: 60000", "120000 drops"),
        ("clearances: 0.05\ncontrols: {leg_stiffness: [1296, 10]}", "leg_stiffness .10 N/m"),
        ("clearances: 0.05\ncontrols: {injected_energy: [-1, 3]}", "injected_energy is -1"),
        ("clearances: 0.05\nspots: [0, 0]", "pairs of x and y"),
        ("clearances: 0.05\nspots: [[0.9, 0]]", "outside the bed"),
        ("clearances: 0.05\nspots: [[0, 0], [0.1, 0]]", "spot_spacing"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=f"^mine.yaml.*{cause}"):
        parse_campaign(text, RIG, "mine.yaml")


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.sets(st.integers(1, 30)))
def test_spans_give_their_numbers_back(numbers):
    assert parse_numbers(format_numbers(numbers)) == numbers
