"""`hop campaign` from end to end."""

import json
import os
import resource
import signal
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import pytest
from mcap.reader import NonSeekingReader
from mcap.writer import Writer
from rclpy.serialization import deserialize_message

from hop_bringup.campaign.ledger import recorded_drops
from hop_model.errors import InputError
from hop_model.records import HopFlag
from hop_model.rig_file import load_rig
from hop_model.si_map import next_energy
from hop_msgs.msg import SampleBatch

# The least energy fails from both heights, and the greater height saturates the motor.
CAMPAIGN = "controls: {injected_energy: [3.66, 0.3]}\nclearances: [0.03, 0.1]\nrepeats: 2\n"
SMALL_MOTOR = "motor: {thermal_time: 4, continuous_force: 40}"
ONE_DROP = (200_000, 200_000)  # bytes of a bag, roughly


def kill_everything(run):
    pids = list(run.processes())
    for number in (signal.SIGSTOP, signal.SIGKILL):  # so that none sees another's end
        for pid in pids:
            with suppress(ProcessLookupError):
                os.kill(pid, number)
    run.wait_until(lambda: not run.processes())


@pytest.fixture(scope="module")
def interrupted(hop, tmp_path_factory, read_bag):
    """Eight drops in three runs: one is killed, one fills its disk, and one finishes."""
    files = tmp_path_factory.mktemp("campaign")
    (files / "mine.yaml").write_text(CAMPAIGN)
    (files / "rig.yaml").write_text(SMALL_MOTOR)
    command = ("campaign", files / "mine.yaml", "--rig", files / "rig.yaml", "--fast", "--json")
    killed = hop(*command)
    out = killed.folder / "runs"  # where `killed.processes` finds the nodes of every run
    killed.wait_for("1/8")
    (first_bag,) = out.glob("*/*/bag")
    identity = json.loads(next(out.glob("*/campaign.json")).read_text())["id"]
    killed.wait_until(lambda: recorded_drops(first_bag, identity))
    kill_everything(killed)

    full = hop(*command, "--out", out)
    full.wait_until(lambda: len(list(out.glob("*/*/bag/metadata.yaml"))) == 2)
    resource.prlimit(killed.node("hop_bringup.recorder.node"), resource.RLIMIT_FSIZE, ONE_DROP)
    full.finish(1)

    last = hop(*command, "--out", out).finish()
    again = hop(*command, "--out", out).finish()
    assert not killed.processes()
    paths = [first_bag, Path(full.report["bag"]), Path(last.report["bag"])]
    bags = [read_bag(path) for path in paths]
    return SimpleNamespace(id=identity, full=full, last=last, again=again, paths=paths, bags=bags)


def kept_hops(bags):
    return [
        (record, next(hop for hop in bag["/hops"] if hop.hop == record.hop))
        for bag in bags
        for record in bag["/campaign/drops"]
        if record.kept
    ]


@pytest.mark.slow
def test_no_drop_is_lost_or_counted_twice(interrupted):
    assert [record.drop for record, _ in kept_hops(interrupted.bags)] == list(range(1, 9))
    report = interrupted.last.report
    (info,) = interrupted.bags[-1]["/campaign/info"]
    assert 0 < info.done_before == report["drops_before"] == len(kept_hops(interrupted.bags[:2]))
    assert (info.id, info.drops, report["drops"]) == (interrupted.id, 8, 8)
    assert {path.parents[1] for path in interrupted.paths} == {Path(report["folder"])}


@pytest.mark.slow
def test_a_full_disk_stops_it_with_a_message(interrupted):
    assert "cannot write the bag" in interrupted.full.report["problem"]
    assert interrupted.full.report["drops"] == len(kept_hops(interrupted.bags[:2])) < 8
    assert "The same command goes on from here." in interrupted.full.stderr


@pytest.mark.slow
def test_a_finished_campaign_is_not_run_again(interrupted):
    assert "--fresh" in interrupted.again.stderr
    for key in ("drops", "bag", "folder"):
        assert interrupted.again.report[key] == interrupted.last.report[key]


@pytest.mark.slow
def test_the_hops_follow_the_map_and_saturated_and_failed_ones_are_kept(interrupted):
    kept, rig = kept_hops(interrupted.bags), load_rig()
    for record, hop in kept:
        assert hop.touchdown_energy == pytest.approx(0.85 * 29.43 * record.clearance, rel=0.02)
        assert bool(hop.flags & HopFlag.FAILED) == (record.injected_energy < 1)
    assert [hop.flags for _, hop in kept[:4]] == 2 * [0] + 2 * [HopFlag.SATURATED]
    for _, hop in kept[:2]:
        mapped = next_energy(rig, hop.touchdown_energy, 4800)
        assert hop.next_energy == pytest.approx(mapped, abs=0.01 * 3.66)


@pytest.mark.slow
def test_the_noise_does_not_repeat(interrupted):
    firsts = [bag["/samples"][0].samples[0].force_x for bag in interrupted.bags if bag["/samples"]]
    assert len(set(firsts)) == len(firsts) > 1


@pytest.mark.slow
def test_it_lets_the_motor_cool(interrupted):
    texts = [status.text for bag in interrupted.bags for status in bag["/experiment/status"]]
    assert any("letting it cool" in text for text in texts)


def copy_without(bag, target, unwanted):
    """Copy a bag of one file, but for the messages that ``unwanted`` picks, and the metadata."""
    target.mkdir()
    with (bag / "bag_0.mcap").open("rb") as source, (target / "bag_0.mcap").open("wb") as file:
        writer, channels = Writer(file), {}
        writer.start(profile="ros2")
        for schema, channel, message in NonSeekingReader(source).iter_messages():
            if channel.topic not in channels:
                number = writer.register_schema(schema.name, schema.encoding, schema.data)
                channels[channel.topic] = writer.register_channel(channel.topic, "cdr", number)
            if not unwanted(channel.topic, message.data):
                writer.add_message(channels[channel.topic], message.log_time, message.data, 0)
        writer.finish()
    return target


@pytest.mark.slow
def test_a_record_without_its_samples_counts_for_nothing(interrupted, tmp_path):
    record, hop = kept_hops(interrupted.bags[-1:])[0]

    def in_stance(topic, data):
        time = deserialize_message(data, SampleBatch).samples[0].time if topic == "/samples" else 0
        return 0 < time - hop.time < 0.01

    whole = recorded_drops(interrupted.paths[-1], interrupted.id)
    holed = copy_without(interrupted.paths[-1], tmp_path / "bag", in_stance)
    assert record.drop in whole
    assert recorded_drops(holed, interrupted.id) == whole - {record.drop}


@pytest.mark.slow
def test_a_bag_of_another_campaign_is_refused(interrupted):
    with pytest.raises(InputError, match="belongs to another campaign"):
        recorded_drops(interrupted.paths[-1], "another")


@pytest.mark.slow
def test_a_short_campaign_on_the_emulators(hop, quick_rig, read_bag, assert_landed):
    options = ("--plant=emulator", "--fast", "--rig", quick_rig(), "--limit=2", "--json")
    report = hop("campaign", "paper", *options).finish().report
    kept = kept_hops([read_bag(report["bag"])])
    assert (report["drops"], [record.drop for record, _ in kept]) == (2, [1, 2])
    assert kept[0][0].x != kept[1][0].x
    for _, summary in kept:
        mapped = next_energy(load_rig(), summary.touchdown_energy, 4800, injected_energy=2.45)
        assert summary.next_energy == pytest.approx(mapped, abs=0.02 * 2.45)
    assert_landed(report["bag"])
