"""Turns the description of the nodes into actions for `ros2 launch`."""

import shutil
from collections.abc import Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, LogInfo, OpaqueFunction, Shutdown
from launch_ros.actions import Node

from hop_bringup import graph
from hop_bringup.console.address import free_address
from hop_bringup.grain_bed import prepare_grains, progress_lines
from hop_bringup.isolation import Domain
from hop_bringup.network import choose_network
from hop_bringup.options import (
    DEFAULT_HOPS,
    DEFAULT_OUT,
    Plant,
    RunOptions,
    choose_rig,
    with_target,
)
from hop_bringup.run_folder import RunFolder
from hop_bringup.supervisor import describe_status
from hop_model.errors import InputError, RigError

_ARGUMENTS = {
    "campaign": ("paper", "paper, or a campaign file"),
    "limit": ("", "Stop once this many drops are done, in all runs; empty for no limit"),
    "fresh": ("false", "true to begin the campaign again, in a new folder"),
    "rig": ("", "A rig file; empty for the default rig"),
    "plant": ("", "sim, emulator or hardware"),
    "hops": (str(DEFAULT_HOPS), "How many hops; 0 to go on until Ctrl-C"),
    "ground_stiffness": ("", "Simulated, in N/m: one value per hop, with commas between"),
    "target_height": ("", "The hop height to hold, in m; empty for the rig file's controls"),
    "style": ("", "Of holding it: cruise or sport"),
    "seed": ("", "Seed of all that the simulator draws at random"),
    "realistic": ("false", "true to simulate the flaws of real ground, sensors and rigs"),
    "fast": ("false", "true to simulate in lockstep with the nodes, not with the clock"),
    "console": ("", "PORT or HOST:PORT of the console in the browser; empty for none"),
    "out": (str(DEFAULT_OUT), "Where the run's new folder goes"),
    "namespace": ("", "Of every node, topic and service, such as rig_2; empty for none"),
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
        arguments = defaults | given
        options, out = _options(arguments), Path(arguments["out"])
        prepare_grains(options, progress_lines(partial(print, flush=True)))
        if "campaign" in names:
            return _campaign_actions(arguments, options, context.environment)
        return _actions(options, out, context.environment, ExitStack())

    return LaunchDescription([*declarations, OpaqueFunction(function=start)])


def _campaign_actions(
    arguments: dict[str, str], options: RunOptions, environment: Mapping[str, str]
) -> list[Any]:
    from hop_bringup.campaign.sitting import Request, take_up

    limit = _whole_number(arguments, "limit") if arguments["limit"] else None
    out, fresh = Path(arguments["out"]), _truth_value(arguments, "fresh")
    held = ExitStack()
    request = Request.read(arguments["campaign"], options, out, limit, fresh=fresh)
    sitting = held.enter_context(take_up(request))
    notes = [LogInfo(msg=sitting.note)] if sitting.note else []
    if not sitting.to_do:
        held.close()
        return [*notes, LogInfo(msg="Nothing is left to do. To begin again, add fresh:=true.")]
    return [*notes, *_actions(sitting.options, sitting.folder.path, environment, held)]


def _actions(
    options: RunOptions, out: Path, environment: Mapping[str, str], held: ExitStack
) -> list[Any]:
    domain = Domain(environment, share=not options.plant.simulated, network=options.network)
    held.callback(domain.release)
    folder = RunFolder.create(out, options.rig)
    nodes = graph.describe(options)
    ending = _Ending(held, len(nodes))
    actions = [
        Node(
            executable=node.command[0],
            arguments=node.command[1:],
            exec_name=node.name,
            namespace=node.namespace or None,
            parameters=[node.write_parameters(folder)],
            cwd=str(folder.path),
            env=domain.environment(folder.logs, real_time=not options.fast),
            prefix=_prefix(),
            output="screen",
            sigterm_timeout=str(graph.LINGER),
            on_exit=lambda event, context, node=node: ending.on_exit(node, event, context),
        )
        for node in nodes
    ]
    if options.console:
        actions.insert(0, LogInfo(msg=f"Console: {options.console.url}"))
    return [LogInfo(msg=f"ROS_DOMAIN_ID={domain.number}, bag: {folder.bag}"), *actions]


class _Ending:
    """Ends the run when any node exits, and fails the launch once all have if one failed."""

    def __init__(self, held: ExitStack, running: int) -> None:
        self._held = held
        self._running = running
        self._problems: list[str] = []
        self._closing = False

    def on_exit(self, node: graph.NodeSpec, event: Any, context: Any) -> list[Any]:
        closing = self._closing or context.is_shutdown or node.optional
        self._closing = self._closing or not node.optional
        if event.returncode != 0 and not node.optional:
            self._problems.append(describe_status(node.name, event.returncode))
        self._running -= 1
        if not self._running:
            self._held.close()
            if self._problems:
                raise RigError("; ".join(self._problems))
        return [] if closing else [Shutdown(reason=f"the {node.name} node ended")]


def _whole_number(arguments: dict[str, str], name: str) -> int:
    if not (text := arguments[name]).isdecimal():
        raise InputError(f"{name} is {text!r:.40}, but should be a whole number, 0 or more")
    return int(text)


def _truth_value(arguments: dict[str, str], name: str) -> bool:
    if (text := arguments[name]).lower() not in _TRUTH_VALUES:
        raise InputError(f"{name} is {text!r:.40}, but should be true or false")
    return _TRUTH_VALUES[text.lower()]


def _options(arguments: dict[str, str]) -> RunOptions:
    hops, fast = _whole_number(arguments, "hops"), _truth_value(arguments, "fast")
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
        realistic=_truth_value(arguments, "realistic"),
    )
    rig = with_target(rig, arguments["target_height"] or None, arguments["style"] or None)
    console = free_address(arguments["console"] or None)
    return RunOptions(
        rig, plant, hops, fast, network=choose_network(arguments["namespace"]), console=console
    )


def _prefix() -> str:
    """Return a command that does for a node what the supervisor does between fork and exec."""
    block = "env --block-signal=INT,TERM,HUP"
    return f"{block} setpriv --pdeathsig TERM" if shutil.which("setpriv") else block
