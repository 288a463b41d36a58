"""The options of every subcommand that starts a plant."""

from pathlib import Path
from typing import Annotated

import typer

from hop_bringup.network import Part
from hop_bringup.options import Plant

RigOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A rig file; 'hop rig' prints the default.")
]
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
    int | None, typer.Option(metavar="N", help="Seed of the simulated sensor noise.")
]
FastOption = Annotated[
    bool, typer.Option("--fast", help="Simulate in lockstep with the nodes, not with the clock.")
]
TargetOption = Annotated[
    float | None,
    typer.Option(metavar="M", help="The hop height to hold, in m, by planning each hop."),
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
OutOption = Annotated[Path, typer.Option(metavar="DIR", help="Where the run's new folder goes.")]
