"""`hop_bringup.session`, through scripts such as a user would write."""

import re
import signal
import sys
from pathlib import Path

import pytest

from hop_bringup import session
from hop_model.errors import InputError
from hop_msgs.msg import ExperimentStatus

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
ENDLESS = """
from hop_bringup import session
with session(fast=True) as robot:
    while True:
        robot.go_to_fresh_ground()
        print("dropping", flush=True)
        robot.drop(0.05)
"""
SWALLOWED = """
import signal
from hop_bringup import session

class Finalized:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

with session(fast=True) as robot:
    Finalized()
    robot.pause(5)
    print("went on")
"""


def numbers(line):
    return [float(number) for number in re.findall(r"\d+\.?\d*", line)]


def test_the_example_that_measures_the_map(start, assert_landed):
    run = start(sys.executable, EXAMPLES / "measure_the_map.py").finish()
    *hops, ground = map(numbers, run.stdout.splitlines())
    assert [hop[0] for hop in hops] == pytest.approx([0.5, 1.0, 1.5], rel=0.01)
    assert [hop[1] for hop in hops] == pytest.approx([hop[2] for hop in hops], abs=0.01 * 3.66)
    assert ground[0] == pytest.approx(4800, rel=0.02)
    assert str(run.bag) in run.stdout
    assert_landed(run.bag)


@pytest.mark.slow
def test_the_example_that_finds_the_energy(start):
    run = start(sys.executable, EXAMPLES / "find_the_energy.py").finish()
    heights = [numbers(line)[1] for line in run.stdout.splitlines()]
    assert heights[0] < 3
    assert heights[-1] == pytest.approx(4, abs=0.1)


@pytest.mark.slow
def test_ctrl_c_closes_the_bag_and_leaves_no_process(start, read_bag):
    run = start(sys.executable, "-c", ENDLESS)
    run.wait_for("dropping\ndropping")
    run.press_ctrl_c()
    assert run.process.wait(60) == -signal.SIGINT
    assert run.stderr.endswith("KeyboardInterrupt\n")
    assert not run.processes()
    bag = read_bag(run.bag)
    assert bag["/experiment/status"][-1].state == ExperimentStatus.STOPPED
    heights = [batch.samples[-1].body_height for batch in bag["/samples"][-12:]]
    assert max(heights) - min(heights) < 0.002


def test_ctrl_c_during_a_finalizer_is_not_lost(start):
    run = start(sys.executable, "-c", SWALLOWED)
    assert run.process.wait(120) == -signal.SIGINT
    assert "went on" not in run.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"plant": "real"}, "one of sim, emulator, hardware"),
        ({"ground_stiffness": [4800, -1]}, "ground_stiffness is -1"),
        ({"plant": "hardware"}, "board.port"),
        ({"console": 70000}, "70000"),
    ],
)
def test_bad_arguments_start_nothing(arguments, cause, tmp_path):
    with pytest.raises(InputError, match=cause), session(out=tmp_path, **arguments):
        pass
    assert not list(tmp_path.iterdir())
