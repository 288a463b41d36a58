"""The simulated robot in closed loop: the nodes of `hop run`, under `ros2 launch`."""

from launch import LaunchDescription

from hop_bringup.launching import describe_launch
from hop_bringup.options import Plant


def generate_launch_description() -> LaunchDescription:
    """Declare the arguments, and start the nodes once their values are known."""
    hopping = ("hops", "target_height", "style")
    simulated = ("ground_stiffness", "seed", "realistic", "fast")
    return describe_launch(Plant.SIM, "rig", *hopping, *simulated, "console", "namespace", "out")
