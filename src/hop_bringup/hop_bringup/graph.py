"""The one description of a run's nodes. `hop run` and the launch files both start these."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import yaml

from hop_bringup.network import Part
from hop_bringup.options import Plant, RunOptions, Script
from hop_bringup.run_folder import RunFolder
from hop_model.rig import RigFile
from hop_model.rig_file import change_rig, dump_rig

LINGER = 8.0
"""Time that a node gets to finish its duty once it is asked to end, in s."""

# Below the kernel's interrupt threads, at 50, which the serial ports need. The emulator stands in
# for boards that have processors of their own, so it comes first.
_PRIORITIES = {"emulator": 30, "plant": 20, "controller": 20}

# In the run's folder, so that an emulated run never opens a port that the rig file names.
_EMULATED_PORTS = {"board": {"port": "board.tty"}, "gantry": {"port": "gantry.tty"}}


@dataclass(frozen=True)
class NodeSpec:
    """A node, to be started in the run's folder. The run is over when the one that leads exits."""

    name: str
    module: str
    parameters: Mapping[str, object]
    leads: bool = False
    namespace: str = ""
    optional: bool = False
    """Whether the run goes on, and can succeed, if this node dies or hangs."""

    @property
    def command(self) -> list[str]:
        """The program and its arguments, without those for ROS."""
        return [sys.executable, "-m", self.module]

    def write_parameters(self, folder: RunFolder) -> Path:
        """Write the node's ROS parameter file, and return its path."""
        path = folder.logs / f"{self.name}.yaml"
        values = {"/**": {"ros__parameters": dict(self.parameters)}}
        path.write_text(yaml.safe_dump(values), encoding="utf-8")
        return path


def describe(options: RunOptions) -> tuple[NodeSpec, ...]:
    """Return the nodes that a run starts on this computer."""
    network, at_the_rig = options.network, {node.name for node in _plant(options)}
    return tuple(
        replace(_paced(node, options), namespace=network.namespace)
        for node in _all_nodes(options)
        if node.optional
        or network.part in {Part.ALL, Part.DRIVERS if node.name in at_the_rig else Part.CONTROL}
    )


def _paced(node: NodeSpec, options: RunOptions) -> NodeSpec:
    """Put the control loop first, unless it is in lockstep: it would then leave others no time."""
    if options.fast or node.name not in _PRIORITIES:
        return node
    return replace(node, parameters={**node.parameters, "priority": _PRIORITIES[node.name]})


def _all_nodes(options: RunOptions) -> tuple[NodeSpec, ...]:
    """Return the nodes of a run. Only the recorder and what simulates are told the true ground."""
    known = {"rig": dump_rig(options.rig.without_simulation())}
    script = options.script or Script(
        "hop_controller.experiments.hopping_node", {"hops": options.hops}
    )
    recording = {"rig": dump_rig(options.rig), "plant": options.plant.value, "bag": RunFolder.BAG}
    # The plant that answers from another computer may be real, whatever was chosen here.
    hardware = not options.plant.simulated or bool(options.network.peers)
    hopping = (
        NodeSpec("estimator", "hop_analysis.node", known),
        NodeSpec("controller", "hop_controller.node", {**known, "lockstep": options.fast}),
    )
    return (
        *(() if script.commands else hopping),
        NodeSpec("recorder", "hop_bringup.recorder.node", recording),
        *_plant(options),
        *_console(options, known),
        NodeSpec(
            "experiment",
            script.module,
            {**known, **script.parameters, "hardware": hardware},
            leads=True,
        ),
    )


def _console(options: RunOptions, known: Mapping[str, str]) -> tuple[NodeSpec, ...]:
    if (address := options.console) is None:
        return ()
    plant = "remote" if options.network.part is Part.CONTROL else options.plant.value
    settings = {**known, "plant": plant, "host": address.host, "port": address.port}
    return (NodeSpec("console", "hop_bringup.console", settings, optional=True),)


def _plant(options: RunOptions) -> tuple[NodeSpec, ...]:
    """Return what serves the plant's topics and the gantry's actions.

    Sample 0 waits for the recorder, for the node that commands, and for a separate gantry.
    """
    rig = options.rig
    if options.plant is Plant.SIM:
        settings = {"rig": dump_rig(rig), "lockstep": options.fast, "subscribers": 2}
        return (NodeSpec("plant", "hop_sim.node", settings),)
    if options.plant is Plant.HARDWARE:
        return _drivers(rig)
    rig = change_rig(rig, _EMULATED_PORTS)
    settings = {"rig": dump_rig(rig), "lockstep": options.fast}
    # A landing on grains would outlast the driver's patience, and it would cut the thrust short.
    drivers = _drivers(rig, await_landing=not options.on_grains)
    return NodeSpec("emulator", "hop_sim.emulator.node", settings), *drivers


def _drivers(rig: RigFile, *, await_landing: bool = True) -> tuple[NodeSpec, ...]:
    known = dump_rig(rig.without_simulation())
    settings = {"rig": known, "subscribers": 3, "await_landing": await_landing}
    return (
        NodeSpec("plant", "hop_driver.node", settings),
        NodeSpec("gantry", "hop_driver.gantry_node", {"rig": known}),
    )
