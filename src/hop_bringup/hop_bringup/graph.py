"""The one description of a run's nodes. `hop run` and the launch files both start these."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import yaml

from hop_bringup.options import RunOptions
from hop_bringup.run_folder import RunFolder
from hop_model.rig_file import dump_rig

LINGER = 8.0
"""Time that a node gets to finish its duty once it is asked to end, in s."""


@dataclass(frozen=True)
class NodeSpec:
    """A node, to be started in the run's folder. The run is over when the one that leads exits."""

    name: str
    module: str
    parameters: Mapping[str, str | int | bool]
    leads: bool = False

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
    """Return the nodes of a run. Only the plant and the recorder are told the true ground."""
    whole = dump_rig(options.rig)
    known = dump_rig(options.rig.without_simulation())
    return (
        NodeSpec("estimator", "hop_analysis.node", {"rig": known}),
        NodeSpec(
            "recorder",
            "hop_bringup.recorder_node",
            {"rig": whole, "plant": options.plant.value, "bag": RunFolder.BAG},
        ),
        # The two that must hear sample 0 are the controller and the recorder.
        NodeSpec(
            "plant", "hop_sim.node", {"rig": whole, "lockstep": options.fast, "subscribers": 2}
        ),
        NodeSpec("controller", "hop_controller.node", {"rig": known}),
        NodeSpec(
            "experiment",
            "hop_controller.experiment_node",
            {"rig": known, "hops": options.hops, "hardware": False},
            leads=True,
        ),
    )
