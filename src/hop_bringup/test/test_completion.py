import pytest


@pytest.mark.parametrize(
    ("line", "expected"),
    [("hop ca", {"campaign", "calibrate"}), ("hop run --plant e", {"emulator"})],
)
def test_bash_is_offered_what_fits(hop, line, expected):
    asking = {"COMP_WORDS": line, "COMP_CWORD": str(line.count(" "))}
    run = hop(environment={"_HOP_COMPLETE": "complete_bash", **asking})
    assert set(run.finish().stdout.split()) == expected
