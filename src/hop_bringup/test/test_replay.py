"""`hop replay` and `hop bag info`, on the bag of a real run."""

import json
import shutil
import subprocess
import sys

import pytest

from hop_analysis.bags import open_bag
from hop_analysis.replay import recorded_bed_map, replay

WITHOUT_ROS = "import sys; sys.modules['rclpy'] = None; from hop_bringup.cli import main; main()"


def offline(*arguments, status=0):
    command = [sys.executable, "-c", WITHOUT_ROS, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stderr
    return done


@pytest.fixture(scope="module")
def run(hop, quick_rig):
    rig = quick_rig(robot={"foot_mass": 0.45}, bed={"keeps_craters": True})
    return hop("run", "--fast", "--hops", 3, "--rig", rig, "--json").finish()


def test_a_replay_gives_exactly_what_the_run_gave_for_each_bag(run, tmp_path):
    for name in ("first", "second"):
        shutil.copytree(run.bag, tmp_path / name)
    done = offline("replay", tmp_path, "--json")
    assert json.loads(done.stdout)["hops"] == 2 * run.report["hops"]
    assert run.stderr.split("\n\n")[1] in done.stderr


def test_each_hop_has_the_simulators_truth(run):
    hops = run.report["hops"]
    assert [hop["true_stiffness"] for hop in hops] == [4800] * 3
    heights = [hop["height"] for hop in hops]
    assert heights != [hop["true_height"] for hop in hops] == pytest.approx(heights, abs=3e-4)


def test_a_replay_maps_the_bed_as_the_run_did(run):
    recorded = recorded_bed_map(open_bag(run.bag))
    assert [(spot.x, spot.y) for spot in recorded] == [(0, 0), (0.2, 0), (0.4, 0)]
    assert replay(open_bag(run.bag)).bed_map == recorded


def test_a_rig_file_is_laid_over_the_bags_own(run, tmp_path):
    (tmp_path / "rig.yaml").write_text("version: 1\nsensors: {force_noise: 2}")
    done = offline("replay", run.bag, "--rig", tmp_path / "rig.yaml", "--json")
    new, old = json.loads(done.stdout)["hops"][-1], run.report["hops"][-1]
    assert (
        new["stiffness_low"] < old["stiffness_low"] < old["stiffness_high"] < new["stiffness_high"]
    )
    assert new["stiffness"] == pytest.approx(old["stiffness"], rel=0.01)


def test_a_friction_that_is_stated_anew_overrules_the_measured_one(run, tmp_path):
    (tmp_path / "rig.yaml").write_text("robot: {rail_friction: 0.1}")
    again = replay(open_bag(run.bag), tmp_path / "rig.yaml")
    # With less friction, it takes softer ground to lose as much.
    assert again.estimates[-1].stiffness < 0.9 * again.recorded[-1].stiffness


def test_info_counts_what_rosbags_reads(run, read_bag):
    info = json.loads(offline("bag", "info", run.bag, "--json").stdout)
    counts = {topic: len(messages) for topic, messages in read_bag(run.bag).items()}
    assert {topic: count for topic, count in info["topics"].items() if count} == counts
    assert (info["plant"], info["warnings"]) == ("sim", [])


def test_what_is_no_bag_is_refused(tmp_path):
    (tmp_path / "notes.mcap").write_text("These are only some notes.")
    for command in (("bag", "info"), ("replay",)):
        assert "neither an MCAP" in offline(*command, tmp_path, status=2).stderr
