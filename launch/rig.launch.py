"""The real rig, on the ports that the rig file names. Nothing moves until `hop arm`."""

from launch import LaunchDescription

from hop_bringup.launching import describe_launch
from hop_bringup.options import Plant


def generate_launch_description() -> LaunchDescription:
    """Declare the arguments, and start the nodes once their values are known."""
    hopping = ("hops", "target_height", "style")
    return describe_launch(Plant.HARDWARE, "rig", *hopping, "plant", "console", "namespace", "out")
