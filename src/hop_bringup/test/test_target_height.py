import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from hop_bringup.cli.app import app
from hop_model.errors import InputError


def plan(*arguments):
    return CliRunner().invoke(app, ["plan", *map(str, arguments)], catch_exceptions=False).stdout


@pytest.mark.slow
def test_a_run_holds_its_target_over_steps_as_hop_plan_says(hop, read_bag):
    grounds = "8000,8000,8000,4000,4000,8000"
    options = ("--target-height", 0.04, "--style", "sport")
    run = hop("run", "--fast", "--json", "--hops", 8, "--ground-stiffness", grounds, *options)
    hops = run.finish().report["hops"]

    assert [hops[n]["height"] for n in (1, 2, 4, 6, 7)] == pytest.approx([0.04] * 5, rel=0.05)
    assert not any(hop["flags"] for hop in hops)
    assert "Target from hop 1: 4 cm, sport." in run.stderr
    # The stance that meets the softer ground amends its plan.
    assert [sent.hop for sent in read_bag(run.bag)["/plan"]] == [1, 2, 3, 4, 4, 5, 6, 7, 8]
    # The plant has waited: each plan rests on the estimate after the hop before.
    planned_on = [hop["plan"]["stiffness"] for hop in hops[1:3]]
    assert planned_on == [hop["bed_stiffness"] for hop in hops[:2]]

    before, live = hops[3], hops[4]["plan"]
    state = ("--ground-stiffness", before["bed_stiffness"], "--from-height", before["height"])
    offline = json.loads(plan(*options, *state, "--json"))
    assert offline.keys() - {"format_version"} == live.keys() - {"hop"}
    # The live plan is for the rig as the hops measured it.
    for key in offline.keys() & live.keys():
        if isinstance(live[key], str):
            assert offline[key] == live[key]
        else:
            assert offline[key] == pytest.approx(live[key], rel=2e-3, abs=1e-3), key


def test_hop_plan_says_why_a_target_is_out_of_reach_without_ros():
    script = (
        "import atexit, sys; from hop_bringup.cli import main; "
        "atexit.register(lambda: print('rclpy' in sys.modules)); main()"
    )
    command = [sys.executable, "-c", script, "plan", "--target-height", "0.5"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert lines[0].startswith("50 cm is out of reach, as the ")
    assert lines[-1] == "False"


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("", "give a --target-height"),
        ("--target-height 4", "target_height"),
        ("--target-height -0.04", "target_height"),
        ("--target-height nan", "target_height"),
        ("--target-height 0.04 --style fast", "cruise"),
        ("--style sport", "give a target height too"),
        ("--target-height 0.04 --from-height nan", "--from-height is nan"),
        ("--target-height 0.04 --ground-stiffness 0", "ground_stiffness"),
    ],
)
def test_hop_plan_refuses_bad_input(arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        plan(*arguments.split())
