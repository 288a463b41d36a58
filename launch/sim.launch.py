"""The simulated robot in closed loop: the nodes of `hop run`, under `ros2 launch`."""

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction

from hop_bringup.launching import launch_run
from hop_bringup.options import DEFAULT_HOPS, DEFAULT_OUT

ARGUMENTS = (
    ("rig", "", "A rig file; empty for the default rig"),
    ("hops", str(DEFAULT_HOPS), "How many hops; 0 to go on until Ctrl-C"),
    ("ground_stiffness", "", "In N/m, one value per hop with commas between; empty for the rig's"),
    ("seed", "", "Seed of the sensor noise; empty for the rig's"),
    ("fast", "false", "true to simulate in lockstep: faster, and repeatable"),
    ("out", str(DEFAULT_OUT), "Where the run's new folder goes"),
)


def generate_launch_description() -> LaunchDescription:
    """Declare the arguments, and start the nodes once their values are known."""
    declarations = [
        DeclareLaunchArgument(name, default_value=default, description=description)
        for name, default, description in ARGUMENTS
    ]
    return LaunchDescription([*declarations, OpaqueFunction(function=launch_run)])
