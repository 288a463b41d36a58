"""The options of the subcommands that start a plant, or plan for one."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

from hop_bringup.cli.file_options import OutOption, RigOption
from hop_bringup.network import Part
from hop_bringup.options import DEFAULT_OUT, Plant, choose_rig

if TYPE_CHECKING:
    from hop_model.rig import RigFile

ONE_GROUND_HELP = "The ground in N/m. Default: the rig file's simulated ground."

PlantOption = Annotated[
    Plant, typer.Option(help="The simulator, the real drivers on emulators, or the real rig.")
]
GroundOption = Annotated[
    str | None,
    typer.Option(
        metavar="K[,K...]",
        help="The simulated ground in N/m: one value per hop, the last one staying.",
    ),
]
SeedOption = Annotated[
    int | None, typer.Option(metavar="N", help="Seed of all that the simulator draws at random.")
]
RealisticOption = Annotated[
    bool, typer.Option("--realistic", help="Simulate the flaws of real ground, sensors and rigs.")
]
FastOption = Annotated[
    bool, typer.Option("--fast", help="Simulate in lockstep with the nodes, not with the clock.")
]
TargetOption = Annotated[
    float | None,
    typer.Option(metavar="M", help="The hop height to hold, in m."),
]
StyleOption = Annotated[
    str | None,
    typer.Option(metavar="cruise|sport", help="Spend least (the default), or recover fastest."),
]
ConsoleOption = Annotated[
    str | None,
    typer.Option(metavar="[HOST:]PORT", help="Show it in the browser, at http://127.0.0.1:PORT."),
]
NamespaceOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Put every node, topic and service under it.")
]
PeerOption = Annotated[
    list[str] | None,
    typer.Option(metavar="HOST", help="Another computer to talk to; may be given several times."),
]
PartOption = Annotated[
    Part, typer.Option(help="The nodes to start here. A peer starts the other part.")
]


@dataclass(frozen=True)
class PlantOptions:
    """What every subcommand that starts a plant takes."""

    rig: RigOption = None
    plant: PlantOption = Plant.SIM
    ground_stiffness: GroundOption = None
    seed: SeedOption = None
    realistic: RealisticOption = False
    fast: FastOption = False
    namespace: NamespaceOption = None
    out: OutOption = DEFAULT_OUT

    def load_rig(self) -> "RigFile":
        """Return the rig, with the simulator's options laid over it."""
        return choose_rig(
            self.rig, self.ground_stiffness, self.seed, self.plant, realistic=self.realistic
        )
