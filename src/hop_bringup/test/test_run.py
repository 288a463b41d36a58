"""`hop run` from end to end, over real ROS 2."""

from pathlib import Path

import numpy as np
import pytest
from rosbags.highlevel import AnyReader

from hop_bringup.version import software_version
from hop_model.rig_file import load_rig, parse_rig
from hop_model.si_map import next_energy
from hop_msgs_py.topics import TOPICS

GROUNDS = (3000, 10000)
KEYS = {"touchdown_energy", "next_energy", "injected_energy", "height"}
KEYS |= {"stiffness", "stiffness_low", "stiffness_high"}


def fast(hop, stiffness, hops):
    options = ("--hops", hops, "--seed", 1, "--ground-stiffness", stiffness)
    return hop("run", "--fast", "--json", *options, environment={"ROS_DOMAIN_ID": "83"})


@pytest.fixture(scope="module")
def runs(hop):
    """Two runs at once, which both ask for the same domain."""
    started = {stiffness: fast(hop, stiffness, 10) for stiffness in GROUNDS}
    return {stiffness: run.finish() for stiffness, run in started.items()}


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
    assert Path(report["picture"]).read_bytes().startswith(b"\x89PNG")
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
    assert set(messages) >= {f"/{topic.name}" for topic in TOPICS} | {"/rosout"}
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


def test_one_seed_gives_the_same_hops(runs, hop):
    again = fast(hop, 3000, 3).finish().report["hops"]
    # The plant's clock also runs while the nodes start, which takes a different time in each run.
    for first, second in zip(runs[3000].report["hops"][:3], again, strict=True):
        assert {**first, "time": 0} == {**second, "time": 0}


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


def test_a_failed_hop_fails_the_run_and_is_reported(hop, tmp_path):
    (tmp_path / "weak.yaml").write_text("controls: {injected_energy: 0.05}")
    run = hop("run", "--fast", "--json", "--rig", tmp_path / "weak.yaml").finish(1)
    assert run.report["outcome"] == "failed"
    assert "the hop failed" in run.report["hops"][-1]["flagged"]
    assert f"error: {run.report['problem']}" in run.stderr
