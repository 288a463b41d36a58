"""Publishes the truth about each hop, for the simulator and the emulator alike."""

from hop_msgs import msg
from hop_msgs_py import topics
from hop_msgs_py.node import HopNode
from hop_sim.world import World


class TruthPort:
    """Sends one message for each jump, at its apex."""

    def __init__(self, node: HopNode) -> None:
        self._node = node
        self._publisher = node.advertise(topics.GROUND_TRUTH)
        self._sent = 0

    def poll(self, world: World) -> None:
        """Publish the newest jump, unless that has been done."""
        if world.jump is not None and world.jump.hop != self._sent:
            self._sent = world.jump.hop
            self._node.send(self._publisher, msg.GroundTruth(**world.jump._asdict()))
