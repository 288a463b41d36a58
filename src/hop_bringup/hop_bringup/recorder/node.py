"""The recorder: every topic of the run, unparsed, into one rosbag2 bag."""

import time
from pathlib import Path
from typing import Any

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from hop_bringup.folder_lock import FolderLock
from hop_bringup.recorder import message_types
from hop_bringup.recorder.bag_writer import BagTopic, BagWriter
from hop_bringup.recorder.inbox import Inbox
from hop_bringup.version import software_version
from hop_model.errors import HopError
from hop_model.records import BAG_FORMAT_VERSION
from hop_model.rig_file import dump_rig, parse_rig
from hop_msgs.msg import RunInfo
from hop_msgs_py import topics
from hop_msgs_py.node import IDLE_POLL, HopNode, run_node

_FLUSH_EVERY = 0.4  # s
_DRAINED = 0.15  # s of silence after the other nodes have left
_SILENT = 1.5  # s of silence that stands for their leaving: a killed node says no goodbye
_LINGER = 4.8  # s
_NOTABLE_STEP = 1.0  # s
_OTHER_DEPTH = 1000  # messages
_COMMON = ("/parameter_events", "/rosout", "/tf", "/tf_static")  # ROS keeps them out of namespaces


class RecorderNode(HopNode):
    """Records the table's topics from their first message, and others once they are seen."""

    def __init__(self) -> None:
        super().__init__("recorder")
        info = RunInfo(
            format_version=BAG_FORMAT_VERSION,
            software_version=software_version(),
            plant=self.setting("plant", "sim", "What the controller drives"),
            rig=dump_rig(parse_rig(self.setting("rig", "", "The whole rig file, as YAML"))),
        )
        path = Path(self.setting("bag", "bag", "The folder to record to, which must be new"))
        self._bag = BagWriter(
            path,
            {
                "hopstack_format": str(info.format_version),
                "hopstack_version": info.software_version,
            },
        )
        # Until this process ends: a campaign must not count the drops of a bag that still grows.
        self._lock = FolderLock(path, "another program", _LINGER)
        self._inbox = Inbox(self)
        self._heard_at = self._flushed_at = time.monotonic()
        self._seen: set[str] = set()
        self._clock_step = 0
        for topic in topics.TOPICS:
            self._record(
                self.resolve_topic_name(topic.name), topic.type, topic.qos(), [topic.qos()]
            )
        self._home = self.get_namespace().rstrip("/") + "/"
        self._awaited = {name for name in self._seen if name.startswith(self._home)}
        self._awaited.remove(self.resolve_topic_name(topics.RUN_INFO.name))
        self._discover()
        self.send(self.advertise(topics.RUN_INFO), info)

    def poll(self) -> float | None:
        """Write what has come. When closing, go on until the other nodes have fallen silent."""
        now = time.monotonic()
        for arrival in self._inbox.take():
            self._bag.write(*arrival)
            if arrival.topic in self._awaited:
                self._heard_at = now
        if now - self._flushed_at >= _FLUSH_EVERY:
            self._flushed_at = now
            self._bag.flush()
            self._discover()
            self._watch_clock()
        if not self.closing:
            return IDLE_POLL
        silence = min(now - self._heard_at, self.closing_for)
        drained = silence > _DRAINED and not any(map(self.count_publishers, self._awaited))
        return None if drained or silence > _SILENT or self.closing_for > _LINGER else IDLE_POLL

    def close(self) -> None:
        """Finish the bag."""
        self._inbox.close()
        self._bag.close()

    def _watch_clock(self) -> None:
        step = self._inbox.clock_step
        if abs(seconds := 1e-9 * (step - self._clock_step)) > _NOTABLE_STEP:
            self._clock_step = step
            self.get_logger().warning(
                f"the wall clock stepped {'back' if seconds < 0 else 'ahead'} by "
                f"{abs(seconds):.0f} s: header stamps jump, the bag's and the plant's times do not"
            )

    def _discover(self) -> None:
        for name, _ in self.get_topic_names_and_types():
            # An action's feedback only repeats the gantry's status.
            if name in self._seen or name.endswith("/_action/feedback"):
                continue
            if not (name.startswith(self._home) or name in _COMMON):  # it may be another rig's
                continue
            if not (publishers := self.get_publishers_info_by_topic(name)):
                continue
            offered = [publisher.qos_profile for publisher in publishers]
            try:
                message_type = message_types.load_type(publishers[0].topic_type)
                self._record(name, message_type, _matching(offered), offered)
            except LookupError as error:
                self._seen.add(name)
                self.get_logger().warning(f"not recording {name}: {error}")

    def _record(
        self, name: str, message_type: Any, qos: QoSProfile, offered: list[QoSProfile]
    ) -> None:
        definition = message_types.definition(message_type)
        type_hash = self._inbox.subscribe(name, message_type, qos)
        profiles = tuple(map(message_types.describe_qos, offered))
        kind = message_types.type_name(message_type)
        self._bag.add_topic(BagTopic(name, kind, definition, type_hash, profiles))
        self._seen.add(name)


def _matching(offered: list[QoSProfile]) -> QoSProfile:
    """Return the most demanding QoS that every one of these publishers meets."""
    reliable = all(qos.reliability == ReliabilityPolicy.RELIABLE for qos in offered)
    lasting = all(qos.durability == DurabilityPolicy.TRANSIENT_LOCAL for qos in offered)
    return QoSProfile(
        depth=_OTHER_DEPTH,
        reliability=ReliabilityPolicy.RELIABLE if reliable else ReliabilityPolicy.BEST_EFFORT,
        durability=DurabilityPolicy.TRANSIENT_LOCAL if lasting else DurabilityPolicy.VOLATILE,
    )


def main() -> None:
    """Run the recorder."""
    try:
        run_node(RecorderNode, HopError)
    except HopError as error:  # from finishing the bag
        raise SystemExit(f"error: {error}") from None


if __name__ == "__main__":
    main()
