"""`hop run` from end to end, over real ROS 2."""

import re
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest
from rosbags.highlevel import AnyReader

from hop_bringup.version import software_version
from hop_model.board import Fault
from hop_model.rig_file import load_rig, parse_rig
from hop_model.si_map import next_energy
from hop_msgs_py.topics import TOPICS

CHAINED = 10000  # on this ground, the bed keeps its craters and has room for six
GROUNDS = (3000, CHAINED)
FINDINGS = ("link", "loop timing", "saturation", "faults", "gantry")
KEYS = {"touchdown_energy", "next_energy", "injected_energy", "height"}
KEYS |= {"stiffness", "stiffness_low", "stiffness_high"}


@pytest.fixture(scope="module")
def fast(hop, tmp_path_factory):
    craters = tmp_path_factory.mktemp("rig") / "craters.yaml"
    craters.write_text("bed: {keeps_craters: true, length: 0.4}")

    def fast(stiffness, hops, *more):
        options = (*more, "--hops", hops, "--seed", 1, "--ground-stiffness", stiffness)
        rig = ("--rig", craters) if stiffness == CHAINED else ()
        return hop("run", "--fast", "--json", *options, *rig, environment={"ROS_DOMAIN_ID": "83"})

    return fast


@pytest.fixture(scope="module")
def runs(fast):
    """Two runs at once, which both ask for the same domain."""
    started = {stiffness: fast(stiffness, 10, "--plot") for stiffness in GROUNDS}
    return {stiffness: run.finish() for stiffness, run in started.items()}


@pytest.fixture(scope="module")
def stopped(fast, hop):
    """The chained run again, until the emergency stop is pressed."""
    run = fast(CHAINED, 0)
    run.wait_for("\n   3  ")
    hop("stop", "--domain", re.findall(r"ROS_DOMAIN_ID=(\d+)", run.stderr)[0]).finish()
    return run.finish(1)


def map_errors(hops, stiffness):
    """Return each hop's distance from the exact map, as a share of the injected energy."""
    rig = load_rig()
    exact = next_energy(rig, [hop["touchdown_energy"] for hop in hops], stiffness)
    return np.abs([hop["next_energy"] for hop in hops] - exact) / rig.controls.injected_energy


def test_the_report_has_every_hop_and_names_its_files(runs):
    report = runs[3000].report
    assert (report["outcome"], report["problem"], report["plant"]) == ("done", None, "sim")
    assert [hop["hop"] for hop in report["hops"]] == list(range(1, 11))
    assert all(isinstance(hop[key], float) for hop in report["hops"] for key in KEYS)
    assert report["bag"] == str(runs[3000].bag)
    assert Path(report["plot"]).read_bytes().startswith(b"\x89PNG")
    simulation = load_rig(Path(report["folder"], "rig.yaml")).simulation
    assert (simulation.ground_stiffness, simulation.seed) == ((3000,), 1)


@pytest.mark.parametrize("stiffness", GROUNDS)
def test_hops_follow_the_exact_map(runs, stiffness):
    errors = map_errors(runs[stiffness].report["hops"], stiffness)
    assert errors.mean() <= 0.005
    assert errors.max() <= 0.015


@pytest.mark.parametrize("stiffness", GROUNDS)
def test_the_estimate_closes_in(runs, stiffness):
    hops = runs[stiffness].report["hops"]
    assert hops[2]["stiffness"] == pytest.approx(stiffness, rel=0.05)
    assert hops[9]["stiffness"] == pytest.approx(stiffness, rel=0.03)
    assert hops[9]["stiffness_low"] < stiffness < hops[9]["stiffness_high"]


def test_two_runs_at_once_do_not_hear_each_other(runs, read_bag):
    assert len({run.report["ros_domain_id"] for run in runs.values()}) == 2
    for stiffness, run in runs.items():
        messages = read_bag(run.bag)
        assert {truth.stiffness for truth in messages["/sim/ground_truth"]} == {stiffness}
        assert len(messages["/run_info"]) == 1


def test_the_bag_holds_the_whole_run(runs, read_bag, assert_landed):
    run = runs[3000]
    assert_landed(run.bag)
    messages = read_bag(run.bag)
    silent = {"/" + topic.name.lstrip("/") for topic in TOPICS} - set(messages)
    assert silent == {"/campaign/info", "/campaign/drops", "/plan"}
    assert messages["/rosout"]
    assert [hop.next_energy for hop in messages["/hops"]] == [
        hop["next_energy"] for hop in run.report["hops"]
    ]
    assert [estimate.hop for estimate in messages["/ground_estimate"]] == list(range(11))
    (info,) = messages["/run_info"]
    assert parse_rig(info.rig) == load_rig(run.bag.parent / "rig.yaml")
    assert (info.format_version, info.software_version) == (1, software_version())


def test_the_embedded_definitions_give_the_recorded_type_hashes(runs):
    with AnyReader([runs[3000].bag]) as reader:
        for connection in reader.connections:
            assert reader.typestore.hash_rihs01(connection.msgtype) == connection.digest


def test_chained_drops_use_each_spot_and_then_fluidize_the_bed(runs, read_bag):
    run = runs[CHAINED]
    hops = run.report["hops"]
    assert [hop["flags"] for hop in hops] == [0] * 10
    gait = 1.0
    for _ in range(50):
        gait = next_energy(load_rig(), gait, CHAINED)
    assert np.mean([hop["next_energy"] for hop in hops[4:]]) == pytest.approx(gait, rel=0.03)
    statuses = read_bag(run.bag)["/gantry/status"]
    spots = [spot for spot, _ in groupby((s.x, s.y) for s in statuses if not s.gripping)]
    assert spots == [(0, 0), (0.2, 0), (0.4, 0), (0.4, 0.2), (0.2, 0.2), (0, 0.2), *spots[:4]]


def test_one_seed_gives_the_same_hops(runs, stopped):
    # The plant's clock also runs while the nodes start, which takes a different time in each run.
    for first, second in zip(
        runs[CHAINED].report["hops"][:3], stopped.report["hops"][:3], strict=True
    ):
        assert {**first, "time": 0} == {**second, "time": 0}


def test_the_emergency_stop_ends_the_run_and_is_named(stopped, read_bag):
    assert "emergency stop" in stopped.report["problem"]
    messages = read_bag(stopped.bag)
    assert messages["/samples"][-1].samples[-1].fault == Fault.EMERGENCY_STOP
    levels = {status.name: status.level for status in messages["/diagnostics"][-1].status}
    assert levels.keys() == {f"/plant: {name}" for name in FINDINGS}
    assert (levels["/plant: link"], levels["/plant: faults"], levels["/plant: gantry"]) == (0, 2, 2)


def test_in_real_time_a_hop_follows_the_map_or_is_flagged(hop, assert_landed):
    run = hop("run", "--hops", 4, "--json")
    run.process.wait(180)
    if run.process.returncode and "no valid command" in run.stderr:
        pytest.skip("this computer stalled for longer than the motor board's watchdog allows")
    assert_landed(run.finish().bag)
    hops = run.report["hops"]
    assert len(hops) == 4
    for entry, error in zip(hops, map_errors(hops, 4800), strict=True):
        assert error <= 0.015 or (entry["flags"] and not entry["used"])


@pytest.mark.slow
def test_a_failed_hop_fails_the_run_and_is_reported(hop, tmp_path):
    (tmp_path / "weak.yaml").write_text("controls: {injected_energy: 0.05}")
    run = hop("run", "--fast", "--json", "--rig", tmp_path / "weak.yaml").finish(1)
    assert run.report["outcome"] == "failed"
    assert "the hop failed" in run.report["hops"][-1]["flagged"]
    assert f"error: {run.report['problem']}" in run.stderr
