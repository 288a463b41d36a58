"""A campaign of drops: the nodes of `hop campaign`, under `ros2 launch`."""

from launch import LaunchDescription

from hop_bringup.launching import describe_launch
from hop_bringup.options import Plant


def generate_launch_description() -> LaunchDescription:
    """Declare the arguments, and start the nodes once their values are known."""
    plant = ("rig", "plant", "ground_stiffness", "seed", "realistic", "fast")
    run = ("console", "namespace", "out")
    return describe_launch(Plant.SIM, "campaign", "limit", "fresh", *plant, *run)
