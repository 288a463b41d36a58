from hop_bringup.standing_warnings import NO_ESTIMATE, StandingWarnings, standing_warnings
from hop_model.records import GroundEstimate


def run(*warnings):
    return [GroundEstimate(hop, warning=text) for hop, text in enumerate(warnings, 1)]


def test_a_subject_is_new_once_and_its_latest_text_stands():
    warnings = StandingWarnings()
    estimates = run("motor: 9% weak", "", "motor: 10% weak\nrail: sticks", "motor: 11% weak")
    assert [warnings.take(each) for each in estimates] == [
        ["motor: 9% weak"],
        [],
        ["rail: sticks"],
        [],
    ]
    assert warnings.texts == ["motor: 11% weak"]


def test_a_lost_estimate_withdraws_nothing():
    estimates = [*run("motor: weak"), GroundEstimate(2, reason=NO_ESTIMATE)]
    assert standing_warnings([estimates]) == ["motor: weak"]


def test_a_later_run_withdraws_only_what_it_had_found_itself():
    first = run("motor: 9% weak\nrail: sticks\nsensor: late")
    second = run("", "motor: 10% weak\nrail: sticks", "motor: 10% weak")
    assert standing_warnings([first, second]) == ["motor: 10% weak", "sensor: late"]
