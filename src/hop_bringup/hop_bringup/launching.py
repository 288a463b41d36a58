"""Turns the description of the nodes into actions for `ros2 launch`."""

import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, LogInfo, OpaqueFunction, Shutdown
from launch_ros.actions import Node

from hop_bringup import graph
from hop_bringup.isolation import Domain
from hop_bringup.options import DEFAULT_HOPS, DEFAULT_OUT, Plant, RunOptions, choose_rig
from hop_bringup.run_folder import RunFolder
from hop_bringup.supervisor import describe_status
from hop_model.errors import InputError, RigError

_ARGUMENTS = {
    "rig": ("", "A rig file; empty for the default rig"),
    "plant": ("", "sim, emulator or hardware"),
    "hops": (str(DEFAULT_HOPS), "How many hops; 0 to go on until Ctrl-C"),
    "ground_stiffness": ("", "Simulated, in N/m: one value per hop, with commas between"),
    "seed": ("", "Seed of the simulated sensor noise"),
    "fast": ("false", "true to simulate in lockstep with the nodes, not with the clock"),
    "out": (str(DEFAULT_OUT), "Where the run's new folder goes"),
}
_TRUTH_VALUES = {"true": True, "1": True, "false": False, "0": False}


def describe_launch(plant: Plant, *names: str) -> LaunchDescription:
    """Return a launch with the arguments of these ``names``, on ``plant`` unless one says else."""
    defaults = {name: default for name, (default, _) in _ARGUMENTS.items()} | {"plant": plant.value}
    declarations = [
        DeclareLaunchArgument(name, default_value=defaults[name], description=_ARGUMENTS[name][1])
        for name in names
    ]

    def start(context: Any) -> list[Any]:
        given = {name: context.launch_configurations[name] for name in names}
        return _actions(defaults | given, context.environment)

    return LaunchDescription([*declarations, OpaqueFunction(function=start)])


def _actions(arguments: dict[str, str], environment: Mapping[str, str]) -> list[Any]:
    options = _options(arguments)
    domain = Domain(environment, share=not options.plant.simulated)
    folder = RunFolder.create(Path(arguments["out"]), options.rig)
    nodes = graph.describe(options)
    ending = _Ending(domain, len(nodes))
    actions = [
        Node(
            executable=node.command[0],
            arguments=node.command[1:],
            exec_name=node.name,
            parameters=[node.write_parameters(folder)],
            cwd=str(folder.path),
            env=domain.environment(folder.logs),
            prefix=_prefix(),
            output="screen",
            sigterm_timeout=str(graph.LINGER),
            on_exit=lambda event, context, node=node: ending.on_exit(node, event, context),
        )
        for node in nodes
    ]
    return [LogInfo(msg=f"ROS_DOMAIN_ID={domain.number}, bag: {folder.bag}"), *actions]


class _Ending:
    """Ends the run when any node exits, and fails the launch once all have if one failed."""

    def __init__(self, domain: Domain, running: int) -> None:
        self._domain = domain
        self._running = running
        self._problems: list[str] = []
        self._closing = False

    def on_exit(self, node: graph.NodeSpec, event: Any, context: Any) -> list[Any]:
        closing, self._closing = self._closing or context.is_shutdown, True
        if event.returncode != 0:
            self._problems.append(describe_status(node.name, event.returncode))
        self._running -= 1
        if not self._running:
            self._domain.release()
            if self._problems:
                raise RigError("; ".join(self._problems))
        return [] if closing else [Shutdown(reason=f"the {node.name} node ended")]


def _options(arguments: dict[str, str]) -> RunOptions:
    hops, fast = arguments["hops"], arguments["fast"]
    if not hops.isdecimal():
        raise InputError(f"hops is {hops!r:.40}, but should be a whole number, 0 or more")
    if fast.lower() not in _TRUTH_VALUES:
        raise InputError(f"fast is {fast!r:.40}, but should be true or false")
    try:
        plant = Plant(arguments["plant"].lower())
    except ValueError:
        known = _ARGUMENTS["plant"][1]
        raise InputError(f"plant is {arguments['plant']!r:.40}, but should be {known}") from None
    rig = choose_rig(
        Path(arguments["rig"]) if arguments["rig"] else None,
        arguments["ground_stiffness"] or None,
        arguments["seed"] or None,
        plant,
    )
    return RunOptions(rig, plant, int(hops), _TRUTH_VALUES[fast.lower()])


def _prefix() -> str:
    """Return a command that does for a node what the supervisor does between fork and exec."""
    block = "env --block-signal=INT,TERM,HUP"
    return f"{block} setpriv --pdeathsig TERM" if shutil.which("setpriv") else block
