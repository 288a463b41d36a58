"""Subscriptions that are emptied in one go, which costs far less than a callback per message."""

import time
from typing import Any, NamedTuple

from rclpy.node import Node
from rclpy.qos import QoSProfile


class Arrival(NamedTuple):
    """A serialized message. Times are in ns since the epoch."""

    topic: str
    data: bytes
    received: int
    sent: int


class Inbox:
    """Subscribes through a hidden node of its own, which no executor serves."""

    def __init__(self, owner: Node) -> None:
        self._node = Node(
            f"_{owner.get_name()}_inbox",
            namespace=owner.get_namespace(),
            use_global_arguments=False,
            enable_rosout=False,
            start_parameter_services=False,
        )
        self._subscriptions: dict[str, Any] = {}
        self._latest = time.time_ns()
        self._epoch = self._latest - time.monotonic_ns()

    def subscribe(self, topic: str, message_type: Any, qos: QoSProfile) -> str:
        """Subscribe to ``topic``, and return the hash of its type."""
        self._subscriptions[topic] = self._node.create_subscription(
            message_type, topic, lambda _: None, qos, raw=True
        )
        return next(
            str(subscription.topic_type_hash)
            for subscription in self._node.get_subscriptions_info_by_topic(topic)
            if subscription.node_name == self._node.get_name()
        )

    @property
    def clock_step(self) -> int:
        """By how much the wall clock has been stepped since the start, in ns."""
        return time.time_ns() - time.monotonic_ns() - self._epoch

    def take(self) -> list[Arrival]:
        """Return what has come since the last call, in the order in which it came.

        Readers of a bag sort by time, so these times always rise, even if the wall clock steps.
        """
        step = self.clock_step
        arrivals = []
        for topic, subscription in self._subscriptions.items():
            received = self._latest
            handle = subscription.handle
            with handle:
                # No further than the queue's depth, so that a flood cannot hold up the others.
                for _ in range(subscription.qos_profile.depth):
                    if (taken := handle.take_message(subscription.msg_type, True)) is None:
                        break
                    data, details = taken
                    received = max(received, details["received_timestamp"] - step)
                    arrivals.append(Arrival(topic, data, received, details["source_timestamp"]))
        arrivals.sort(key=lambda arrival: arrival.received)
        now = self._epoch + time.monotonic_ns()
        for index, arrival in enumerate(arrivals):
            self._latest = max(self._latest + 1, min(arrival.received, now))
            arrivals[index] = arrival._replace(received=self._latest)
        return arrivals

    def close(self) -> None:
        """Leave the topics."""
        self._node.destroy_node()
