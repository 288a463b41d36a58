"""Calls a service of a run that is under way on this computer."""

import os
import time

import rclpy

from hop_bringup.isolation import local_environment
from hop_bringup.network import Network
from hop_model.errors import RigError
from hop_msgs_py.node import guest_node
from hop_msgs_py.topics import Service

_PATIENCE = 15.0  # s
_ASK_AGAIN = 2.0  # s; an answer is lost if it is ready before discovery has ended


def trigger(service: Service, domain: int, network: Network) -> str:
    """Call a `Trigger` service and return its message, or raise `RigError` if it refuses."""
    environment = local_environment(os.environ, domain, network.peers)
    os.environ.clear()
    os.environ.update(environment)
    node = guest_node("operator", network.namespace)
    try:
        client = node.create_client(service.type, service.name)
        deadline, next_call, answer = time.monotonic() + _PATIENCE, 0.0, None
        while answer is None or not answer.done():
            if (now := time.monotonic()) > deadline:
                name = f"{network.namespace}/{service.name}".lstrip("/")
                raise RigError(f"{name} did not answer on ROS_DOMAIN_ID={domain}")
            if now >= next_call and client.service_is_ready():
                answer, next_call = client.call_async(service.type.Request()), now + _ASK_AGAIN
            node.spin_once(0.01)
    finally:
        node.destroy_node()
        rclpy.try_shutdown()
    if not answer.result().success:
        raise RigError(f"{service.name} refused: {answer.result().message}")
    return str(answer.result().message)
