"""However a run ends, the robot lands, the bag can be read and no process stays."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from hop_analysis.bags import open_bag

SECOND_HOP = "\n   2  "


def start_hopping(hop, *options):
    run = hop("run", "--fast", "--json", "--hops", 0, *options)
    run.wait_for(SECOND_HOP)
    return run


@pytest.fixture
def hopping(hop):
    return start_hopping(hop)


def blocks_ctrl_c(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("SigBlk:")[2].split()[0], 16) >> (signal.SIGINT - 1) & 1


def test_ctrl_c_again_and_again_until_the_very_end(hop, assert_landed):
    hopping = start_hopping(hop, "--plot")
    while hopping.process.poll() is None:
        hopping.press_ctrl_c()
        time.sleep(0.02)
    report = hopping.finish().report
    assert report["outcome"] == "stopped"
    assert len(report["hops"]) >= 2
    assert Path(report["plot"]).exists()
    assert_landed(report["bag"])


@pytest.mark.slow
def test_sigterm_while_hopping(hopping, assert_landed):
    hopping.process.terminate()
    assert hopping.finish().report["outcome"] == "stopped"
    assert_landed(hopping.bag)


def test_ctrl_c_during_the_imports(hop):
    run = hop("run", "--json", "--hops", 0)
    while not (blocks_ctrl_c(run.process.pid) or run.stderr):
        time.sleep(0.001)
    run.press_ctrl_c()
    assert run.finish().report["outcome"] == "stopped"


@pytest.mark.parametrize("sign", ["runs/*/logs/experiment.log", "runs/*/bag/metadata.yaml"])
@pytest.mark.slow
def test_sigterm_while_the_nodes_start(hop, sign):
    run = hop("run", "--fast", "--json", "--hops", 0)
    run.wait_until(lambda: any(run.folder.glob(sign)))
    run.process.terminate()
    assert run.finish().report["outcome"] == "stopped"


def test_sigkill_of_the_command_leaves_no_orphans(hopping, assert_landed):
    hopping.process.kill()
    hopping.wait_until(lambda: not hopping.processes())
    assert_landed(hopping.finish(-signal.SIGKILL).bag)


@pytest.mark.slow
def test_a_reader_that_goes_away_stops_the_run(hop, assert_landed):
    run = hop("run", "--fast", "--hops", 0, stdout=subprocess.PIPE)
    with run.process.stdout as lines:
        next(line for line in lines if line.startswith(b"   1  "))
    assert_landed(run.finish().bag)


@pytest.fixture(scope="module")
def struck(hop):
    """Runs that each lost a node. They wait out their time limits side by side."""
    hung = start_hopping(hop)
    os.kill(hung.node("hop_controller.node"), signal.SIGSTOP)
    return {
        "hung": hung,
        "controller": kill_a_node(start_hopping(hop), "hop_controller.node"),
        "recorder": kill_a_node(start_hopping(hop), "hop_bringup.recorder.node"),
    }


def kill_a_node(run, module):
    run.wait_until(lambda: "/samples" in (run.bag / "metadata.yaml").read_text())
    size = (run.bag / "bag_0.mcap").stat().st_size
    run.wait_until(lambda: (run.bag / "bag_0.mcap").stat().st_size > size + 50_000)
    os.kill(run.node(module), signal.SIGKILL)
    return run


@pytest.mark.parametrize("name", ["controller", "recorder"])
@pytest.mark.slow
def test_a_node_that_dies_is_named_and_the_bag_survives(struck, name):
    run = struck[name].finish(1)
    assert run.report["problem"].startswith(f"the {name} node died of signal 9")
    # A kill can land within a write. Hopstack's reader takes the cut-off file; rosbags would not.
    assert next(open_bag(run.bag).sample_chunks())["sequence"][0] == 0


@pytest.mark.slow
def test_a_node_that_hangs_is_named(struck):
    assert struck["hung"].finish(1).report["problem"].startswith("the controller node hung")
