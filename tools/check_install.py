"""Check that this Python takes Hopstack from the given prefix, and that its messages travel."""

import sys
import time
from importlib import import_module
from importlib.resources import files
from pathlib import Path

import rclpy

from hop_msgs.msg import SampleBatch

DISCOVERY_TIMEOUT = 30.0  # s


def missing_files(prefix: Path) -> list[str]:
    """Name whatever is absent from the prefix, or is imported from somewhere else."""
    packages = [path.parent.name for path in Path(__file__).parents[1].glob("src/*/package.xml")]
    missing = [
        name
        for name in (*packages, "hop_msgs_py")
        if not Path(import_module(name).__file__ or "").resolve().is_relative_to(prefix)
    ]
    if not files("hop_model").joinpath("default_rig.yaml").is_file():
        missing.append("default_rig.yaml")
    data = ("share/hop_msgs/msg/SampleBatch.msg", "share/hop_bringup/launch/sim.launch.py")
    # colcon gives each package a prefix of its own.
    return missing + [
        path for path in data if not (prefix / path).is_file() and not any(prefix.glob(f"*/{path}"))
    ]


def message_arrives() -> bool:
    """Publish a generated message, and wait for it to come back."""
    rclpy.init()
    node = rclpy.create_node("check_install")
    received: list[SampleBatch] = []
    node.create_subscription(SampleBatch, "check_install", received.append, 1)
    publisher = node.create_publisher(SampleBatch, "check_install", 1)
    deadline = time.monotonic() + DISCOVERY_TIMEOUT
    while not received and time.monotonic() < deadline:
        publisher.publish(SampleBatch())
        rclpy.spin_once(node, timeout_sec=0.1)
    node.destroy_node()
    rclpy.shutdown()
    return bool(received)


if __name__ == "__main__":
    prefix = Path(sys.argv[1]).resolve()
    if not message_arrives():
        sys.exit("A published message never arrived.")
    if missing := missing_files(prefix):
        sys.exit(f"Not installed in {prefix}: {', '.join(missing)}")
