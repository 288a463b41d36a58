"""The launch file under the real `ros2 launch`, where that is installed."""

import os
import shutil
import signal
from pathlib import Path

import pytest

pytest.importorskip("launch_ros")
pytestmark = pytest.mark.skipif(not shutil.which("ros2"), reason="ros2 is not on the PATH")

LAUNCH = ("ros2", "launch", str(Path(__file__).resolve().parents[3] / "launch/sim.launch.py"))


@pytest.fixture
def launch(start, tmp_path):
    environment = {"ROS_LOG_DIR": str(tmp_path), "PYTHONUNBUFFERED": "1"}
    return lambda *arguments: start(*LAUNCH, *arguments, environment=environment)


@pytest.fixture
def hopping(launch):
    run = launch("fast:=true", "hops:=0")
    run.wait_for("hop 2")
    return run


def test_it_gives_the_same_hops_as_hop_run(launch, hop, read_bag, assert_landed):
    launched = launch("fast:=true", "hops:=3", "seed:=5", "ground_stiffness:=4000,6e3").finish()
    assert_landed(launched.bag)
    run = hop("run", "--fast", "--json", "--hops=3", "--seed=5", "--ground-stiffness=4000,6e3")
    assert [summary.next_energy for summary in read_bag(launched.bag)["/hops"]] == [
        entry["next_energy"] for entry in run.finish().report["hops"]
    ]


def test_the_rigs_launch_file_runs_the_real_drivers(start, tmp_path, quick_rig, read_bag):
    command = (*LAUNCH[:2], str(Path(LAUNCH[2]).with_name("rig.launch.py")))
    arguments = ("plant:=emulator", "hops:=2", f"rig:={quick_rig()}")
    run = start(*command, *arguments, environment={"ROS_LOG_DIR": str(tmp_path)})
    run.process.wait(180)
    if "no valid command" in run.stdout:
        pytest.skip("this computer stalled for longer than the motor board's watchdog allows")
    assert len(read_bag(run.finish().bag)["/hops"]) == 2
    assert "fault=NONE" in run.stdout


def test_ctrl_c_lands_the_robot(hopping, assert_landed):
    hopping.press_ctrl_c()
    assert_landed(hopping.finish().bag)


def test_ctrl_c_while_the_nodes_import(launch):
    run = launch("hops:=0")
    run.wait_for("[experiment-5]: process started")
    run.wait_until(lambda: all(words[0] != "env" for words in run.processes().values()))
    run.press_ctrl_c()
    assert "process has died" not in run.finish().stdout


def test_sigkill_of_launch_leaves_no_orphans(hopping, assert_landed):
    hopping.process.kill()
    hopping.wait_until(lambda: not hopping.processes())
    assert_landed(hopping.bag)


def test_a_node_that_dies_fails_the_launch_by_name(hopping, assert_landed):
    os.kill(hopping.node("hop_analysis.node"), signal.SIGKILL)
    assert "the estimator node died of signal 9" in hopping.finish(1).stdout
    assert_landed(hopping.bag)


def test_a_bad_argument_is_refused_by_name(launch):
    run = launch("hops:=many").finish(1)
    assert "hops is 'many'" in run.stdout
    assert not (run.folder / "runs").exists()


def test_a_campaign_goes_on_from_hop_campaign(start, hop, read_bag, tmp_path):
    first = hop("campaign", "paper", "--fast", "--limit=1", "--json").finish()
    arguments = ("fast:=true", "limit:=3", f"out:={first.folder / 'runs'}")
    file = LAUNCH[-1].replace("sim.launch", "campaign.launch")
    start(*LAUNCH[:-1], file, *arguments, environment={"ROS_LOG_DIR": str(tmp_path)}).finish()
    (bag,) = set(Path(first.report["folder"]).glob("*/bag")) - {Path(first.report["bag"])}
    assert [record.drop for record in read_bag(bag)["/campaign/drops"]] == [2, 3]


def test_a_namespace_and_a_target_height_reach_the_nodes(launch, read_bag):
    arguments = ("namespace:=left", "target_height:=0.04", "style:=sport")
    messages = read_bag(launch("fast:=true", "hops:=5", *arguments).finish().bag)
    assert {plan.style for plan in messages["/left/plan"]} == {"sport"}
    assert messages["/left/hops"][-1].height == pytest.approx(0.04, abs=0.002)
    assert "/samples" not in messages
