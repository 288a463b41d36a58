"""Bags are written here by rosbags and mcap, from definitions that are not today's."""

import os
import shutil
import sqlite3
from contextlib import closing
from dataclasses import asdict
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import zstandard
from hypothesis import given, settings
from hypothesis import strategies as st
from mcap.writer import CompressionType, Writer
from rosbags import rosbag2
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from hop_analysis.bags import SAMPLE_DTYPE, find_bags, open_bag
from hop_analysis.bags.bag import require_hops
from hop_model.board import Sample
from hop_model.errors import InputError
from hop_model.records import HopEvent, HopEventKind

MESSAGES = Path(__file__).parents[2] / "hop_msgs/msg"
SAMPLE = (MESSAGES / "Sample.msg").read_text()
BATCH = "hop_msgs/msg/SampleBatch"
COUNT = 600


@cache
def typestore(sample=SAMPLE):
    store = get_typestore(Stores.ROS2_JAZZY)
    for name in ("SampleBatch", "Spring", "SpringCommand", "HopEvent", "RunInfo"):
        text = (MESSAGES / f"{name}.msg").read_text()
        store.register(get_types_from_msg(text, f"hop_msgs/msg/{name}"))
    store.register(get_types_from_msg(sample, "hop_msgs/msg/Sample"))
    return store


def value(name, n):
    """Give each field of sample ``n`` a value of its own, which a float32 holds exactly."""
    if name not in Sample._fields:
        return {"note": "x" * (n % 5), "spare": 7, "taps": np.arange(3, dtype=np.int16)}[name]
    column = Sample._fields.index(name)
    by_type = {float: n + column / 32, int: (n + column) % 100, bool: n % 3 == 0}
    return n if name == "sequence" else by_type[Sample.__annotations__[name]]


EXPECTED = np.array(
    [tuple(value(name, n) for name in Sample._fields) for n in range(COUNT)], SAMPLE_DTYPE
)


def header(store, frame=""):
    time = store.types["builtin_interfaces/msg/Time"](1, 2)
    return store.types["std_msgs/msg/Header"](time, frame)


def batches(store, topic="/samples"):
    """Yield batches of 0 to 4 samples, under headers of several lengths."""
    names = [name for name, _ in store.fielddefs["hop_msgs/msg/Sample"][1]]
    make = store.types["hop_msgs/msg/Sample"]
    first = 0
    for index in range(COUNT // 2):
        rows = range(first, first := first + index % 5)
        samples = [make(**{name: value(name, n) for name in names}) for n in rows]
        yield topic, store.types[BATCH](header(store, "f" * (index % 7)), samples)


def write(path, messages=None, store=None, storage="MCAP", mode=None, start=1000):
    store = store or typestore()
    writer = rosbag2.Writer(path, version=9, storage_plugin=rosbag2.StoragePlugin[storage])
    if mode:
        writer.set_compression(rosbag2.CompressionMode[mode], rosbag2.CompressionFormat.ZSTD)
    with writer:
        connections = {}
        for index, (topic, message) in enumerate(messages or batches(store)):
            kind = message.__msgtype__
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, kind, typestore=store)
            data = store.serialize_cdr(message, kind, little_endian=index % 11 > 0)
            writer.write(connections[topic], start + index, data)
    return path


def write_chunks(path, messages, compression=CompressionType.ZSTD, **options):
    store = typestore()
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        writer = Writer(file, chunk_size=4000, compression=compression, **options)
        writer.start("ros2")
        definition = store.generate_msgdef(BATCH, ros_version=2)[0].encode()
        schema = writer.register_schema(BATCH, "ros2msg", definition)
        channel = writer.register_channel("/samples", "cdr", schema)
        for time, (_, message) in enumerate(messages):
            writer.add_message(channel, time, bytes(store.serialize_cdr(message, BATCH)), time)
        writer.finish()
    return path


def samples(bag):
    return np.concatenate([EXPECTED[:0], *bag.sample_chunks()])


def snapshot(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


class Files(dict):
    def _repr_pretty_(self, printer, _cycle):
        printer.text("files")  # Hypothesis would print every byte


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bags")
    messages = list(batches(typestore()))
    paths = {
        codec.name: write_chunks(folder / f"{codec.name}.mcap", messages, codec)
        for codec in CompressionType
    }
    paths["unchunked"] = write_chunks(folder / "unchunked.mcap", messages, use_chunking=False)
    (paths["sqlite"],) = write(folder / "sqlite", storage="SQLITE3").glob("*.db3")
    contents = {name: path.read_bytes() for name, path in paths.items()}
    return Files(contents, file=zstandard.compress(contents["NONE"]))


def bare(folder, data):
    (folder / "bag.mcap").write_bytes(data)
    return open_bag(folder / "bag.mcap")


@pytest.mark.parametrize("storage", ["MCAP", "SQLITE3"])
@pytest.mark.parametrize("mode", [None, "FILE", "MESSAGE"])
def test_every_storage_and_compression_gives_the_samples(tmp_path, storage, mode):
    path = write(tmp_path / "bag", storage=storage, mode=mode).rename(tmp_path / "a bag?#%")
    before = snapshot(path)
    bag = open_bag(path / "metadata.yaml")
    assert samples(bag).tolist() == EXPECTED.tolist()
    assert [s.sequence for batch in bag.messages("samples") for s in batch.samples] == [
        *range(COUNT)
    ]
    assert asdict(bag.topics["/samples"]) == {"type": BATCH, "count": COUNT // 2}
    assert (bag.warnings, bag.run, snapshot(path)) == ([], None, before)


@pytest.mark.parametrize(
    "definition",
    [
        "uint8 spare\n" + SAMPLE,
        SAMPLE + "\nstring note\nint16[3] taps",
        "int16[] taps\n" + "\n".join(reversed(SAMPLE.splitlines())),
        SAMPLE.replace("float32", "float64").replace("uint64", "uint16"),
    ],
    ids=["added", "of varying size", "moved", "retyped"],
)
def test_a_changed_definition_is_read_rightly(tmp_path, definition):
    bag = open_bag(write(tmp_path / "bag", store=typestore(definition)))
    assert samples(bag).tolist() == EXPECTED.tolist()


@pytest.mark.parametrize(
    ("old", "new", "refusal"),
    [
        ("float32 heat", "uint8 spare", "has no field 'samples.heat'"),
        ("uint8 state ", "float32 state ", "'samples.state' .* is float32, not an integer"),
    ],
)
def test_a_field_that_is_gone_or_of_another_kind_is_refused_by_name(tmp_path, old, new, refusal):
    bag = open_bag(write(tmp_path / "bag", store=typestore(SAMPLE.replace(old, new))))
    with pytest.raises(InputError, match=refusal):
        samples(bag)


def test_a_bag_without_definitions_is_listed_but_not_decoded(tmp_path):
    (file,) = write(tmp_path / "bag", storage="SQLITE3").glob("*.db3")
    with closing(sqlite3.connect(file)) as database:
        database.execute("DROP TABLE message_definitions")
    assert open_bag(file).count("samples") == COUNT // 2
    with pytest.raises(InputError, match="not stored"):
        samples(open_bag(file))


def test_one_pass_gives_several_topics_under_a_namespace(tmp_path, monkeypatch):
    monkeypatch.setattr("hop_analysis.bags.sqlite_storage.BLOCK_BYTES", 10_000)
    store = typestore()
    spring, command, event = (
        store.types[f"hop_msgs/msg/{name}"] for name in ("Spring", "SpringCommand", "HopEvent")
    )
    apex = HopEvent(HopEventKind.APEX, 1.5, 0.25, 0.125, 3)
    messages = [
        ("/rig/spring_command", command(9, 2, spring(1, 2, 3), True, spring(4, 5, 6))),
        *batches(store, "/rig/samples"),
        ("/microphone/samples", header(store)),
        ("/rig/hop_events", event(header=header(store), **asdict(apex))),
    ]
    parts = list(open_bag(write(tmp_path / "bag", messages, storage="SQLITE3")).parts())
    assert len(parts) > 5
    assert np.concatenate([part.samples() for part in parts]).tolist() == EXPECTED.tolist()
    assert parts[0].spring_commands().tolist() == [(9, 2, (1, 2, 3), True, (4, 5, 6))]
    assert [each for part in parts for each in part.records(HopEvent, "hop_events")] == [apex]


def test_two_rigs_in_one_bag_must_be_told_apart(tmp_path):
    messages = [run_info(1, "/a/run_info"), run_info(1, "/b/run_info")]
    messages += [*batches(typestore(), "/a/samples"), *batches(typestore(), "/b/samples")]
    bag = open_bag(write(tmp_path / "bag", messages))
    with pytest.raises(InputError, match="/a/samples, /b/samples"):
        samples(bag)
    assert bag.count("/b/samples") == len(list(bag.messages("/b/samples"))) == COUNT // 2


def run_info(version, topic="/run_info"):
    info = typestore().types["hop_msgs/msg/RunInfo"]
    return topic, info(header(typestore()), version, "9.9", "sim", "robot: {foot_mass: 0.321}")


def test_the_run_is_read(tmp_path):
    run = open_bag(write(tmp_path / "bag", [run_info(1)])).run
    assert (run.plant, run.software_version, run.rig.robot.foot_mass) == ("sim", "9.9", 0.321)


def test_a_later_format_is_listed_but_never_decoded(tmp_path):
    bag = open_bag(write(tmp_path / "bag", [run_info(2, "/rig/run_info"), *batches(typestore())]))
    assert bag.count("samples") == COUNT // 2
    for read in (lambda: bag.run, lambda: samples(bag), lambda: next(bag.messages("samples"))):
        with pytest.raises(InputError, match=r"format version 2, but .* up to version 1: update"):
            read()


def test_a_bag_without_hops_is_refused_with_what_it_has(tmp_path):
    with pytest.raises(InputError, match=r"has no hops, but /samples \(300\)"):
        require_hops(open_bag(write(tmp_path / "bag")))


def test_bags_are_found_oldest_first(tmp_path):
    late, early = write(tmp_path / "a", start=9000), write(tmp_path / "b", start=5000)
    (early / "metadata.yaml").unlink()
    loose = [
        write_chunks(tmp_path / "c" / name, batches(typestore())) for name in ("x.mcap", "y.mcap")
    ]
    assert find_bags(tmp_path) == [*loose, early, late]
    with pytest.raises(InputError, match="holds 4 bags"):
        open_bag(tmp_path)
    (tmp_path / "empty").mkdir()
    for name, refusal in (("empty", "holds no bag"), ("absent", "No such file")):
        with pytest.raises(InputError, match=refusal):
            find_bags(tmp_path / name)


def test_a_split_is_read_in_the_order_of_its_numbers_and_a_gap_is_told(tmp_path):
    messages = list(batches(typestore()))
    for index in range(12):
        write_chunks(tmp_path / f"bag_{index}.mcap", messages[25 * index : 25 * (index + 1)])
    assert samples(open_bag(tmp_path)).tolist() == EXPECTED.tolist()
    (tmp_path / "bag_3.mcap").unlink()
    bag = open_bag(tmp_path)
    assert samples(bag)["sequence"].tolist() == [*range(150), *range(200, COUNT)]
    assert "lacks 1" in bag.warnings[-1]


def test_a_listed_file_that_is_missing_is_named(tmp_path):
    (file,) = write(tmp_path / "bag").glob("*.mcap")
    file.unlink()
    bag = open_bag(tmp_path / "bag")
    assert bag.topics["/samples"].count == 0
    assert bag.warnings == [
        f"{file.name} is missing.",
        "metadata.yaml lists 300 messages, of which 0 were found.",
    ]


@pytest.mark.parametrize("text", [b"", b"\xff\0[", b"- 1", b"rosbag2_bagfile_information: 3"])
def test_damaged_metadata_loses_nothing(tmp_path, text):
    (write(tmp_path / "bag") / "metadata.yaml").write_bytes(text)
    bag = open_bag(tmp_path / "bag")
    assert len(samples(bag)) == COUNT
    assert "metadata.yaml is damaged" in bag.warnings[0]


def test_rows_that_are_only_in_the_write_ahead_log_are_read(tmp_path):
    (file,) = write(tmp_path / "bag", storage="SQLITE3").glob("*.db3")
    with closing(sqlite3.connect(file, isolation_level=None)) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute(
            "INSERT INTO messages SELECT NULL, topic_id, timestamp, data FROM messages"
        )
        killed = shutil.copytree(file.parent, tmp_path / "killed")
    before = snapshot(killed)
    assert (open_bag(killed).count("samples"), snapshot(killed)) == (COUNT, before)


@pytest.mark.parametrize("kind", ["ZSTD", "LZ4", "NONE", "unchunked", "sqlite"])
def test_half_a_file_gives_a_good_part_of_its_samples(files, tmp_path, kind):
    assert samples(bare(tmp_path, files[kind])).tolist() == EXPECTED.tolist()
    assert len(samples(bare(tmp_path, files[kind][: len(files[kind]) // 2]))) > COUNT / 5


def test_a_deep_sqlite_tree_gives_the_rows_before_a_cut(tmp_path):
    store = typestore()
    messages = [("/frames", header(store, f"{n:<{n % 7 * 1500}}")) for n in range(1500)]
    (file,) = write(tmp_path / "bag", messages, storage="SQLITE3").glob("*.db3")
    os.truncate(file, file.stat().st_size // 5)
    frames = [message.frame_id for message in open_bag(file).messages("frames")]
    assert frames == [message.frame_id for _, message in messages[: len(frames)]]
    assert 280 < len(frames) < 305


@settings(derandomize=True, deadline=None, max_examples=120, database=None)
@given(data=st.data())
def test_a_file_cut_at_any_byte_gives_its_first_samples_and_a_warning(
    files, tmp_path_factory, data
):
    whole = files[data.draw(st.sampled_from(sorted(files)))]
    bag = bare(tmp_path_factory.getbasetemp(), whole[: data.draw(st.integers(0, len(whole) - 1))])
    found = samples(bag)
    assert found.tolist() == EXPECTED[: len(found)].tolist()
    assert "cut short" in bag.warnings[0]


@settings(derandomize=True, deadline=None, max_examples=80, database=None)
@given(data=st.data(), noise=st.binary(min_size=1, max_size=12))
def test_damage_is_survived_and_checksums_confine_it(files, tmp_path_factory, data, noise):
    kind = data.draw(st.sampled_from(sorted(files)))
    damaged = bytearray(files[kind])
    place = data.draw(st.integers(8, len(damaged) - len(noise)))
    damaged[place : place + len(noise)] = noise
    bag = bare(tmp_path_factory.getbasetemp(), damaged)
    checksummed = kind in {"ZSTD", "LZ4"}
    try:
        found = samples(bag)
        list(bag.messages("samples"))
    except InputError:
        assert not checksummed
    if checksummed:
        assert found.tolist() == EXPECTED[found["sequence"]].tolist()
        assert len(found) > 0.8 * COUNT
        assert bag.warnings or len(found) == COUNT


@pytest.mark.skipif("HOP_SAMPLES" not in os.environ, reason="HOP_SAMPLES is not set")
@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("sqlite_v4_talker", {"/topic": 10, "/rosout": 10, "/parameter_events": 0}),
        ("sqlite_split_no_metadata", {"/chatter": 3177}),
        ("mcap_v9_zstd", {"/rosout": 6, "/events/write_split": 0}),
        (
            "mcap_v4_split",
            {
                3 * c: n
                for c, n in zip("ABCDEFGH", (804, 742, 742, 753, 804, 772, 731, 726), strict=True)
            },
        ),
    ],
)
def test_bags_of_the_real_rosbag2(name, counts):
    bag = open_bag(Path(os.environ["HOP_SAMPLES"], "bags", name))
    assert {name: topic.count for name, topic in bag.topics.items()} == counts
    assert len(bag.warnings) == name.endswith("no_metadata")
