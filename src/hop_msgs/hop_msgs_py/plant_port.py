"""The topics of a plant. The simulator and the driver both use it, so they cannot differ."""

from collections.abc import Callable, Sequence
from typing import Any

from geometry_msgs.msg import WrenchStamped
from sensor_msgs.msg import JointState

from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.node import HopNode

_COPY_EVERY = 20  # samples, so the standard topics run at 50 Hz


class PlantPort:
    """Publishes samples, and hands each `SpringCommand` message to ``on_command``."""

    def __init__(self, node: HopNode, on_command: Callable[[Any], None]) -> None:
        self._node = node
        self._audience = node.setting(
            "subscribers", 1, "Sample 0 waits until this many nodes listen to the samples"
        )
        self._samples = node.advertise(topics.SAMPLES)
        self._joints = node.advertise(topics.JOINT_STATES)
        self._wrench = node.advertise(topics.WRENCH)
        self._next_copy = 0
        node.listen(topics.SPRING_COMMAND, on_command, history=False)

    @property
    def heard(self) -> bool:
        """Whether the nodes that must not miss a sample are listening."""
        return bool(self._samples.get_subscription_count() >= self._audience)

    def publish(self, samples: Sequence[Any]) -> None:
        """Publish one batch of named tuples with the fields of `Sample`."""
        batch = msg.SampleBatch(samples=[msg.Sample(**sample._asdict()) for sample in samples])
        self._node.send(self._samples, batch)
        if samples[-1].sequence >= self._next_copy and len(samples) > 1:
            self._next_copy = samples[-1].sequence + _COPY_EVERY
            self._publish_copy(samples[0], samples[-1])

    def _publish_copy(self, first: Any, last: Any) -> None:
        span = last.time - first.time
        joints = JointState(
            name=["rail", "leg"],
            position=[last.body_height, last.leg_length],
            velocity=[
                (last.body_height - first.body_height) / span,
                (last.leg_length - first.leg_length) / span,
            ],
            effort=[0.0, last.motor_force],
        )
        self._node.send(self._joints, joints)
        wrench = WrenchStamped()
        wrench.header.frame_id = "force_sensor"
        force, torque = wrench.wrench.force, wrench.wrench.torque
        force.x, force.y, force.z = last.force_x, last.force_y, last.force_z
        torque.x, torque.y, torque.z = last.torque_x, last.torque_y, last.torque_z
        self._node.send(self._wrench, wrench)
