"""Turns the description of the nodes into actions for `ros2 launch`."""

import shutil
from pathlib import Path
from typing import Any

from launch.actions import LogInfo, Shutdown
from launch_ros.actions import Node

from hop_bringup import graph
from hop_bringup.isolation import Domain
from hop_bringup.options import RunOptions, choose_rig
from hop_bringup.run_folder import RunFolder
from hop_bringup.supervisor import describe_status
from hop_model.errors import InputError, RigError

_TRUTH_VALUES = {"true": True, "1": True, "false": False, "0": False}


def launch_run(context: Any) -> list[Any]:
    """Return the actions of a run, from the launch arguments that `sim.launch.py` declares."""
    arguments = context.launch_configurations
    options = _options(arguments)
    domain = Domain(context.environment)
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
    rig = choose_rig(
        Path(arguments["rig"]) if arguments["rig"] else None,
        arguments["ground_stiffness"] or None,
        arguments["seed"] or None,
    )
    return RunOptions(rig, hops=int(hops), fast=_TRUTH_VALUES[fast.lower()])


def _prefix() -> str:
    """Return a command that does for a node what the supervisor does between fork and exec."""
    block = "env --block-signal=INT,TERM,HUP"
    return f"{block} setpriv --pdeathsig TERM" if shutil.which("setpriv") else block
