"""`hop validate` and `hop calibrate friction`, on bags of the simulator made without ROS."""

import csv
import html
import json
import re
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from typer.testing import CliRunner

from hop_analysis.bags import SAMPLE_DTYPE
from hop_analysis.validation import landings
from hop_analysis.validation.from_bags import evidence_from_bags, evidence_from_run
from hop_analysis.validation.result import validate
from hop_bringup.cli.app import app
from hop_bringup.offline.lockstep import Lockstep
from hop_controller.controller import Controller, Mode
from hop_model.errors import InputError
from hop_model.realistic import with_flaws, with_true_rig
from hop_model.records import HopFlag, HopSummary
from hop_model.rig_file import change_rig, dump_rig, load_rig
from hop_sim.simulator import Simulator

HOSTILE = r'=1;=2,"<marquee>{{7*7}}&amp;$\x{$'
TOPICS = {
    "run_info": "RunInfo",
    "samples": "SampleBatch",
    "hops": "HopSummary",
    "campaign/info": "CampaignInfo",
    "campaign/drops": "DropRecord",
}


def rig_with(changes):
    return load_rig(changes=changes)


@cache
def simulate(true, stated=None, hops=4):
    """Return the samples, the controller's summaries, and the true kinetic energy at touchdowns."""
    simulator = Simulator(true, instant=True)
    controller = Controller((stated or true).without_simulation())
    robot, samples, summaries, truth = simulator.plant.world.robot, [], [], []

    def until(condition):
        while not condition():
            assert len(samples) < 30_000
            simulator.advance(4)
            samples.extend(batch := simulator.next_batch())
            summaries.extend(s for s in controller.update(batch) if isinstance(s, HopSummary))
            simulator.plant.board.command(controller.command())
            if 0.01 > robot.foot > 0 > robot.body_speed and not robot.held:
                masses = [true.robot.body_mass, true.robot.foot_mass]
                speed = np.average([robot.body_speed, robot.foot_speed], weights=masses)
                to_come = (true.weight - true.friction) * robot.foot
                truth[len(summaries) :] = [0.5 * sum(masses) * speed**2 + to_come]

    def do(name, **goal):
        job = simulator.conductor.start(name, **goal)
        until(lambda: job.outcome)

    until(lambda: samples)
    simulator.plant.board.arm()
    until(lambda: len(samples) > 4)
    do("home")
    do("lift", clearance=true.controls.drop_height)
    controller.start(hops)
    until(lambda: controller.status.state is Mode.HOPPING)
    do("release")
    until(lambda: len(summaries) == hops)
    end = len(samples) + 200
    until(lambda: len(samples) > end)
    return samples, summaries, truth[:hops]


@cache
def typestore():
    store = get_typestore(Stores.ROS2_JAZZY)
    for name in ("Sample", *TOPICS.values()):
        text = (Path(__file__).parents[2] / "hop_msgs" / "msg" / f"{name}.msg").read_text()
        store.register(get_types_from_msg(text, f"hop_msgs/msg/{name}"))
    return store


def write_bag(path, rig, samples=(), summaries=(), drops=(), start=1, version=1):
    store = typestore()
    stamp = store.types["builtin_interfaces/msg/Time"](0, 0)
    header = store.types["std_msgs/msg/Header"](stamp, "")
    rows = [store.types["hop_msgs/msg/Sample"](*sample) for sample in samples]
    contents = {
        "run_info": [
            {
                "format_version": version,
                "software_version": "",
                "plant": "sim",
                "rig": dump_rig(rig),
            }
        ],
        "samples": [{"samples": rows[i : i + 100]} for i in range(0, len(rows), 100)],
        "hops": [asdict(summary) for summary in summaries],
        "campaign/info": [{"id": "c", "campaign": "", "drops": 5, "done_before": 0}] * bool(drops),
        "campaign/drops": drops,
    }
    with Writer(path, version=9, storage_plugin=StoragePlugin.MCAP) as writer:
        for topic, messages in contents.items():
            kind = f"hop_msgs/msg/{TOPICS[topic]}"
            connection = writer.add_connection(f"/{topic}", kind, typestore=store)
            for fields in messages:
                message = store.types[kind](header=header, **fields)
                writer.write(connection, start, store.serialize_cdr(message, kind))
    return path


def attempt(drop, hop, number=1, reason=""):
    controls = {"injected_energy": 3.66, "force_ratio": 1.5, "leg_stiffness": 1296.0}
    place = {"x": 0.0, "y": 0.0, "clearance": 0.05}
    judged = {"drop": drop, "attempt": number, "hop": hop, "kept": not reason, "reason": reason}
    return {**judged, **place, **controls}


def hop(*arguments):
    result = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
    assert result.exit_code == 0
    return json.loads(result.stdout.splitlines()[-1]), result.output


RIG = load_rig()
HIGH = rig_with({"controls": {"drop_height": 0.1}})


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    """Twelve hops, of which the first saturates the motor."""
    return write_bag(tmp_path_factory.mktemp("good") / "bag", HIGH, *simulate(HIGH, hops=12)[:2])


def assert_as_tracked(hops, summaries):
    for ours, tracked in zip(hops, summaries, strict=True):
        expected = {**asdict(tracked), "flags": int(tracked.flags)}
        delivered = [expected.pop(name) for name in ("delivered_energy", "delivered_ratio")]
        if not tracked.flags:
            assert [ours.delivered_energy, ours.delivered_ratio] == pytest.approx(
                delivered, rel=5e-4
            )
        measured = {name: getattr(ours, name) for name in expected}
        assert measured == pytest.approx(expected, rel=1e-4, abs=1e-5)


def test_hops_agree_with_the_tracker_and_with_the_truth(good):
    _, summaries, truth = simulate(HIGH, hops=12)
    hops = [pair.hop for pair in evidence_from_bags(good).pairs]
    assert_as_tracked(hops, summaries)
    assert [hop.touchdown_energy for hop in hops] == pytest.approx(truth, abs=0.005)
    assert [hop.next_energy for hop in hops[:-1]] == pytest.approx(truth[1:], abs=0.005)


@pytest.mark.parametrize("ground", [60_000, 200_000])
def test_hops_on_very_stiff_ground_agree_with_the_tracker(tmp_path, ground):
    rig = rig_with({"simulation": {"ground_stiffness": ground}})
    samples, summaries, _ = simulate(rig, hops=2)
    pairs = evidence_from_bags(write_bag(tmp_path / "bag", rig, samples, summaries)).pairs
    assert_as_tracked([pair.hop for pair in pairs], summaries)


def test_samples_that_are_not_numbered_give_no_hop(tmp_path):
    samples, summaries, _ = simulate(RIG)
    bag = write_bag(tmp_path / "bag", RIG, [s._replace(sequence=7) for s in samples], summaries)
    assert {pair.reason for pair in evidence_from_bags(bag).pairs} == {"its samples show no jump"}


def test_landings_do_not_depend_on_how_the_stream_is_cut(monkeypatch):
    samples = np.array([tuple(sample) for sample in simulate(HIGH, hops=12)[0]], SAMPLE_DTYPE)

    def found(chunks):
        cut = landings.find_landings(HIGH, chunks)
        return [(one.rows["time"][0], len(one.rows), one.descent) for one in cut]

    at_once = found([samples])
    assert len(at_once) >= 12
    for block, parts in ((3200, 301), (4000, 7)):
        monkeypatch.setattr(landings, "_BLOCK", block)
        assert found(np.array_split(samples, parts)) == at_once


def test_good_data_pass_and_nothing_is_overwritten(good, tmp_path):
    result, said = hop("validate", good, "--out", tmp_path)
    assert (result["status"], result["suspects"]) == ("passed", [])
    assert {check["status"] for check in result["checks"].values()} == {"passed"}
    assert (result["hops"], result["excluded"]) == (11, 1)
    assert result["stiffness"] == pytest.approx(4800, rel=0.02)
    assert result["stiffness_low"] < 4800 < result["stiffness_high"]
    assert result["rms_error"] < 0.01 * 3.66
    assert result["gaits"][0]["measured"] == pytest.approx(1.19, abs=0.01)
    assert "the motor saturated" in said
    page = Path(result["report"]).read_text()
    assert page.count('src="data:image/png') == page.count("src=") == 4
    assert "Simulated data" in page
    assert not re.search("https?://", page)

    again, _ = hop("validate", result["table"], "--out", tmp_path)
    assert (again["hops"], again["excluded"]) == (11, 1)
    assert again["stiffness"] == pytest.approx(result["stiffness"], rel=1e-3)
    assert Path(result["report"]).read_text() == page


def test_recorded_energies_and_the_simulators_truth_play_no_part(tmp_path):
    samples, summaries, _ = simulate(RIG)
    lies = [
        replace(s, touchdown_energy=9.0, next_energy=9.0, peak_force=1.0, delivered_ratio=3.0)
        for s in summaries
    ]
    rig = rig_with({"simulation": {"ground_stiffness": 999}})
    result = validate(evidence_from_bags(write_bag(tmp_path / "bag", rig, samples, lies)))
    assert result.status == "passed"
    assert result.stiffness.value == pytest.approx(4800, rel=0.02)


@pytest.mark.parametrize(
    ("key", "value", "word"),
    [
        ("rail_friction", 0.12, "low"),
        ("rail_friction", 0.21, "high"),
        ("foot_mass", 0.4, "low"),
        ("foot_mass", 0.6, "high"),
        ("body_mass", 2.75, "high"),
        ("body_mass", 2.42, "low"),
    ],
)
def test_a_misstated_value_is_named_and_a_rig_file_can_correct_it(tmp_path, key, value, word):
    stated = rig_with({"robot": {key: value}})
    bag = write_bag(tmp_path / "bag", stated, *simulate(RIG, stated)[:2])
    result = validate(evidence_from_bags(bag))
    assert result.status == "failed"
    [suspect] = result.suspects
    assert suspect.key == f"robot.{key}"
    assert f"too {word}" in suspect.text
    true = getattr(RIG.robot, key)
    assert float(re.findall(r"\d\.\d+", suspect.text)[-1]) == pytest.approx(true, rel=0.01)
    (tmp_path / "rig.yaml").write_text(f"robot: {{{key}: {true}}}")
    corrected = validate(evidence_from_bags(bag, tmp_path / "rig.yaml"))
    assert not [s for s in corrected.suspects if s.key.startswith("robot")]


@pytest.mark.parametrize(
    ("changes", "suspects"),
    [
        ({"simulation": {"ground_stiffness": [4800, 4800, 7000]}}, ["ground"]),
        ({"simulation": {"surface_layer_ratio": 1.41}}, ["ground"]),
        ({"simulation": {"ground_stiffness": 3000, "seed": 1}}, []),
        ({"simulation": {"ground_stiffness": 9000}, "sensors": {"force_noise": 1}}, []),
        ({"robot": {"rail_friction": 0}, "controls": {"injected_energy": 2.5}}, []),
        (
            {
                "motor": {"friction": 2, "current_lag": 0.001},
                "simulation": {"motor": {"friction": 2, "current_lag": 0.001}},
            },
            [],
        ),
    ],
)
def test_other_rigs_and_grounds(tmp_path, changes, suspects):
    rig = rig_with(changes)
    result = validate(evidence_from_bags(write_bag(tmp_path / "bag", rig, *simulate(rig)[:2])))
    assert [suspect.key for suspect in result.suspects] == suspects
    assert result.stiffness.count >= 3


def validated(rig, hops=7):
    """Return the validation of a run, and its hops as the controller measured them."""
    bench = Lockstep(rig)
    bench.drop(rig.controls.drop_height, hops)
    bench.finish()
    samples = np.array(bench.samples, SAMPLE_DTYPE)
    return validate(evidence_from_run(rig.without_simulation(), samples, bench.hops)), bench.hops


@pytest.mark.parametrize(
    ("flaw", "suspects", "words"),
    [
        ({"rebound": 0.03}, [], "springs back by 3%"),
        ({"toe": 0.005, "ground_stiffness": 3300}, [], "the rig is as stated"),
        ({"ripple": 0.09}, [], "from a line"),
        ({"scatter": 0.3}, [], "scatters by"),
        ({"leg_encoder": {"jitter": 1.5, "repeats": 0.003}}, [], "the rig is as stated"),
        ({"force_sensor": {"delay": 0.003, "bandwidth": 67}}, ["force_delay"], "with the rig"),
        ({"force_sensor": {"gain": 1.05}}, ["force_sensor"], "with the rig"),
        ({"motor": {"force_constant": 11.6}}, ["motor.force_constant"], "with the rig"),
    ],
    ids=lambda value: next(iter(value)) if isinstance(value, dict) else "",
)
def test_a_large_flaw_is_measured_as_it_was_live_and_only_a_true_cause_is_named(
    flaw, suspects, words
):
    rig = rig_with({"simulation": flaw})
    result, live = validated(rig)
    for pair, hop in zip(result.evidence.pairs, live, strict=True):
        assert pair.hop.flags == hop.flags
        for name in ("touchdown_energy", "next_energy", "peak_force", "force_delay"):
            assert getattr(pair.hop, name) == pytest.approx(getattr(hop, name), rel=1e-4, abs=1e-6)
    assert [suspect.key for suspect in result.suspects] == suspects
    assert words in result.verdict
    assert result.stiffness.low < rig.simulation.ground_stiffness[0] < result.stiffness.high


@pytest.mark.parametrize("seed", range(3))
def test_a_rig_within_its_uncertainty_passes_with_a_narrow_interval(seed):
    result, _ = validated(with_true_rig(rig_with({"simulation": {"seed": seed}})))
    assert (result.status, result.bed.scatters) == ("passed", False)
    assert 0.97 * 4800 < result.stiffness.low < 4800 < result.stiffness.high < 1.03 * 4800


def test_ground_that_springs_back_is_not_taken_for_stiffer_ground():
    result, _ = validated(rig_with({"simulation": {"rebound": 0.03}}))
    assert result.stiffness.value == pytest.approx(4800, rel=0.015)


def test_the_tolerance_follows_the_stated_uncertainty():
    true = {"robot": {"rail_friction": 0.15}}
    for uncertainty, suspects in ((0.08, []), (0.02, ["robot.rail_friction"])):
        stated = {"robot": {"rail_friction": 0.18}, "uncertainty": {"rail_friction": uncertainty}}
        result, _ = validated(rig_with({**stated, "simulation": true}), 4)
        assert [suspect.key for suspect in result.suspects] == suspects
        assert result.stiffness.low < 4800 < result.stiffness.high


def test_the_interval_holds_where_the_foot_still_sinks_at_the_switch():
    """The board switches about a tick late, so every such hop digs deeper than the map's."""
    large = {
        "robot": {"body_mass": 12, "foot_mass": 1},
        "motor": {"force_limit": 900, "stroke": 0.15, "continuous_force": 400},
        "controls": {"injected_energy": 10.265, "force_ratio": 0.8, "leg_stiffness": 7030},
        "simulation": {"ground_stiffness": 25_000},
    }
    result, _ = validated(rig_with(large), 16)
    assert result.status == "passed"
    assert 23_500 < result.stiffness.low < 25_000 < result.stiffness.high < 26_000


def test_a_bed_that_changes_is_not_taken_for_one_that_scatters():
    grounds = {"ground_stiffness": [4000] * 5 + [8000] * 5, "scatter": 0.05}
    result, _ = validated(rig_with({"simulation": grounds}), 10)
    [suspect] = result.suspects
    assert (result.status, suspect.key) == ("failed", "ground")
    assert "changed during the run" in suspect.text
    assert result.force_over_depth.step.hops_before == 5


def test_a_wrong_zero_of_the_force_sensor_is_named():
    samples, summaries, _ = simulate(RIG)
    rows = np.array(samples, SAMPLE_DTYPE)
    rows["force_z"] -= 1.0
    result = validate(evidence_from_run(RIG, rows, summaries))
    assert [suspect.key for suspect in result.suspects] == ["foot_weight"]


@pytest.mark.usefixtures("drawn")
def test_a_realistic_run_passes_and_says_what_it_met(tmp_path):
    rig = with_flaws(rig_with({"simulation": {"seed": 1}}))
    bag = write_bag(tmp_path / "bag", rig, *simulate(rig, hops=14)[:2])
    result, said = hop("validate", bag, "--out", tmp_path)
    assert (result["status"], result["suspects"]) == ("passed", [])
    assert result["stiffness_low"] < 4800 < result["stiffness_high"]
    assert result["bed_spread"] == pytest.approx(0.1, abs=0.05)
    assert result["checks"]["force_delay"]["value"] == pytest.approx(1.8, abs=0.3)
    [warning] = result["warnings"]
    for text in (said, Path(result["report"]).read_text()):
        assert "on a bed that scatters by" in text
        assert "The force sensor lags" in text
    assert warning.startswith("The force sensor lags")


def test_a_bag_of_the_first_release_has_its_rig_measured():
    evidence = evidence_from_bags(Path(__file__).parent / "released" / "0.1.0" / "run")
    for pair in evidence.pairs:
        assert pair.hop.motor_gain == pytest.approx(1, abs=0.01)
        assert pair.hop.motor_gain_error < 0.003
    assert all(pair.hop.delivered_ratio > 0 for pair in evidence.pairs if not pair.reason)


@pytest.mark.parametrize("flag", [HopFlag.EARLY_TOUCHDOWN, HopFlag.DISTURBED_GROUND])
def test_flags_that_only_the_controller_can_know_carry_over(flag):
    samples, summaries, _ = simulate(RIG)
    flagged = [replace(summaries[0], flags=flag), *summaries[1:]]
    pairs = evidence_from_run(RIG, np.array(samples, SAMPLE_DTYPE), flagged).pairs
    assert [pair.hop.flags for pair in pairs] == [flag, 0, 0, 0]


@pytest.mark.usefixtures("drawn")
def test_a_weak_motor_is_named_everywhere(tmp_path):
    rig = rig_with({"simulation": {"motor": {"force_constant": 0.95 * 12.5}}})
    bag = write_bag(tmp_path / "bag", rig, *simulate(rig)[:2])
    result, said = hop("validate", bag, "--out", tmp_path)
    assert [suspect["key"] for suspect in result["suspects"]] == ["motor.force_constant"]
    for text in (said, Path(result["report"]).read_text()):
        assert "Something is wrong" in text
        assert "The motor is 5.0% weak" in text


@pytest.mark.usefixtures("drawn")
def test_a_resumed_campaign_counts_each_drop_once(tmp_path):
    samples, summaries, _ = simulate(RIG)
    runs = tmp_path / "runs"
    first = [attempt(1, 1), attempt(2, 2, reason="too low"), attempt(2, 3, 2)]
    write_bag(runs / "first", RIG, samples, summaries, first)
    second = [attempt(2, 1), attempt(3, 0, reason="no surface"), attempt(3, 2, 2), attempt(4, 3)]
    write_bag(runs / "later", RIG, samples, summaries[:3], second, start=2)
    result, _ = hop("validate", runs, "--out", tmp_path)
    assert result["warnings"] == ["The campaign has 4 of its 5 drops."]
    rows = list(csv.DictReader(Path(result["table"]).read_text("utf-8-sig").splitlines()))
    assert [row["drop"] for row in rows if row["excluded"] == "0"] == ["1", "2", "3", "4"]
    assert [row["reason"] for row in rows if row["excluded"] == "1"] == [
        "the attempt was not kept: too low",
        "the drop was done again later",
        "the run ended before the drop was judged",
        "its controls were not recorded",
        "the attempt was not kept: no surface",
    ]


@pytest.fixture
def drawn(monkeypatch):
    """The texts of every figure that is saved, which is spared its rendering."""
    texts = []

    def note(figure, *_, **__):
        texts.extend(text.get_text() for text in figure.findobj(Text))

    monkeypatch.setattr(Figure, "savefig", note)
    return texts


def assert_plain(result, drawn, shown):
    """The page shows HOSTILE so many times, and it is nowhere markup, mathtext or a formula."""
    page = Path(result["report"]).read_text()
    assert "<marquee" not in page
    assert html.unescape(page).count(HOSTILE) == shown
    assert drawn
    assert not [text for text in drawn if "$" in text]
    lines = Path(result["table"]).read_text("utf-8-sig").splitlines()
    assert len(lines) == 1 + result["hops"] + result["excluded"]
    for separator in ",;\t":
        cells = [cell for row in csv.reader(lines, delimiter=separator) for cell in row]
        assert not [cell for cell in cells if re.match(r"\s*[=＝+@]", cell)]  # noqa: RUF001


def test_text_from_a_bag_a_campaign_and_a_rig_file_stays_text(tmp_path, drawn):
    samples, summaries, _ = simulate(RIG)
    drops = [attempt(1, 1, reason=f"{HOSTILE}\r\n=1\t=2"), *(attempt(n, n) for n in (2, 3, 4))]
    write_bag(tmp_path / "runs" / HOSTILE, RIG, samples, summaries, drops)
    (rig := tmp_path / f"{HOSTILE}.yaml").write_text(json.dumps({"board": {"port": HOSTILE}}))
    result, _ = hop("validate", tmp_path / "runs", "--rig", rig, "--out", tmp_path)
    # The rig file's value; and twice each its name, the bag's name and the reason.
    assert_plain(result, drawn, 7)


@pytest.mark.parametrize("name", [HOSTILE, "\uff1d1", " @1", "+\udcff"], ids=range(4))
def test_text_from_a_table_and_its_name_stays_text(tmp_path, drawn, name):
    rows = ["before (J),after (J) <marquee>$x$", "1.15,1.189", "<marquee>", "2.5,1.099", "-1,1"]
    (table := tmp_path / f"{name}.csv").write_text("\n".join(rows))
    result, _ = hop("validate", table, "--energy-unit", "J", "--out", tmp_path)
    assert sum("<marquee>" in note for note in result["warnings"]) == 2
    assert_plain(result, drawn, 3 * (name == HOSTILE))


def test_spoilt_hops_are_excluded_and_a_report_is_still_made(tmp_path):
    samples, summaries, _ = simulate(RIG)
    lost, spoilt, cut = (round(1e3 * summaries[i].time) + 30 for i in (0, 1, 3))
    samples = [s for s in samples[: cut - 100] if not lost <= s.sequence < lost + 4]
    samples = [s._replace(force_z=np.nan) if s.sequence == spoilt else s for s in samples]
    summaries = [replace(s, flags=HopFlag.LATE_COMMAND) if s.hop == 3 else s for s in summaries]
    bag = write_bag(tmp_path / "bag", RIG, samples, summaries)
    assert [pair.reason for pair in evidence_from_bags(bag).pairs] == [
        "samples were lost",
        "samples were lost",
        "a command came too late",
        "its samples show no jump",
    ]
    result, _ = hop("validate", bag, "--out", tmp_path)
    assert (result["status"], result["hops"], result["stiffness"]) == ("untested", 0, None)


def test_refusals_leave_nothing_behind(good, tmp_path):
    with pytest.raises(InputError, match=r"no hops, but /run_info \(1\)"):
        hop("validate", write_bag(tmp_path / "empty", RIG), "--out", tmp_path / "out")
    with pytest.raises(InputError, match="inside the bag"):
        hop("validate", good.parent, "--out", good / "out")
    with pytest.raises(InputError, match="--force-ratio is for a table"):
        hop("validate", good, "--force-ratio", 2, "--out", tmp_path / "out")
    for name, mass in (("a", 2.5), ("b", 2.6)):
        rig = change_rig(RIG, {"robot": {"body_mass": mass}})
        write_bag(tmp_path / "mixed" / name, rig, *simulate(RIG)[:2])
    with pytest.raises(InputError, match="another robot"):
        hop("validate", tmp_path / "mixed", "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()
    assert not (good / "out").exists()


@pytest.mark.parametrize(
    "command", ["validate", "replay", "calibrate friction", "calibrate ground"]
)
def test_a_bag_of_a_later_format_is_refused(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=r"format version 2, but .* update Hopstack"):
        hop(*command.split(), write_bag(tmp_path / "bag", RIG, version=2))
    assert [path.name for path in tmp_path.iterdir()] == ["bag"]


def test_friction_is_recovered_from_falls_alone_and_written(tmp_path):
    true = rig_with({"robot": {"rail_friction": 0.08}})
    bag = write_bag(tmp_path / "bag", RIG, simulate(true, RIG)[0])
    file = tmp_path / "rig.yaml"
    file.write_text("robot:\n  rail_friction: 0.15  # a guess\n")
    result, _ = hop("calibrate", "friction", bag, "--rig", file, "--write")
    assert result["rail_friction"] == pytest.approx(0.08, rel=0.005)
    assert result["rail_friction_low"] < 0.08 < result["rail_friction_high"]
    assert load_rig(file).robot.rail_friction == pytest.approx(0.08, rel=0.005)
