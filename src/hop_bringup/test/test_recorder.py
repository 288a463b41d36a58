import resource
import shutil
import sys

import pytest
from mcap.reader import make_reader
from rosbags.highlevel import AnyReader
from rosbags.typesys import Stores, get_typestore

from hop_bringup.isolation import Domain
from hop_bringup.recorder import bag_writer
from hop_bringup.recorder.bag_writer import BagError, BagTopic, BagWriter

COUNT = BagTopic("/count", "std_msgs/msg/UInt32", "uint32 data", "", ())
RECORDER = (sys.executable, "-m", "hop_bringup.recorder.node")
TALKER = """
import os, time, rclpy
from rclpy.qos import qos_profile_sensor_data
from std_msgs.msg import String
rclpy.init()
publisher = rclpy.create_node("talker").create_publisher(String, "notes", qos_profile_sensor_data)
while rclpy.ok():
    publisher.publish(String(data=os.urandom(2000).hex()))
    time.sleep(0.01)
"""


def write_counts(bag, numbers):
    store = get_typestore(Stores.ROS2_JAZZY)
    for number in numbers:
        data = store.serialize_cdr(store.types[COUNT.type](number), COUNT.type)
        bag.write(COUNT.name, bytes(data), 1000 + number, 0)


def test_a_bag_is_readable_after_every_flush_and_across_files(tmp_path, read_bag, monkeypatch):
    monkeypatch.setattr(bag_writer, "FLUSHES_PER_FILE", 2)
    bag = BagWriter(tmp_path / "bag", {})
    bag.add_topic(COUNT)
    for end in range(10, 60, 10):
        write_counts(bag, range(end - 10, end))
        bag.flush()
        copy = shutil.copytree(tmp_path / "bag", tmp_path / f"copy{end}")
        assert [message.data for message in read_bag(copy)["/count"]] == list(range(end))
    bag.close()
    with AnyReader([tmp_path / "bag"]) as reader:
        assert (reader.message_count, reader.start_time) == (50, 1000)
    counts = []
    for path in (tmp_path / "bag").glob("*.mcap"):
        with path.open("rb") as file:
            counts.append(make_reader(file).get_summary().statistics.message_count)
    assert (len(counts), sum(counts)) == (3, 50)


def test_an_existing_bag_is_never_touched(tmp_path):
    with pytest.raises(BagError, match="File exists"):
        BagWriter(tmp_path, {})
    assert not any(tmp_path.iterdir())


def test_a_strangers_topic_is_recorded_until_the_disk_is_full(start, read_bag, tmp_path):
    domain = Domain({})
    environment = domain.environment(tmp_path)
    recorder = start(*RECORDER, environment=environment)
    recorder.wait_until((recorder.folder / "bag/metadata.yaml").exists)
    resource.prlimit(recorder.process.pid, resource.RLIMIT_FSIZE, (600_000, 600_000))
    talker = start(sys.executable, "-c", TALKER, environment=environment)
    try:
        recorder.finish(1)
    finally:
        talker.process.terminate()
        domain.release()
    assert f"cannot write the bag {recorder.folder / 'bag'}: File too large" in recorder.stderr
    notes = read_bag(recorder.folder / "bag")["/notes"]
    assert {len(note.data) for note in notes} == {4000}
