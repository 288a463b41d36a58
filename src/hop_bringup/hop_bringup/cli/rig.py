"""`hop rig`."""

from pathlib import Path
from typing import Annotated

import typer

from hop_bringup.cli.file_options import path_argument
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_model.errors import InputError


def rig(
    file: Annotated[Path | None, path_argument("[FILE]", "A rig file to check.")] = None,
    urdf: Annotated[
        bool, typer.Option("--urdf", help="Print the rig as a URDF, for RViz and other tools.")
    ] = False,
    json: JsonOption = False,
) -> None:
    """Print the default rig file with its comments, or check your own."""
    from hop_bringup.ground_file import with_ground_curve
    from hop_model.rig_file import default_rig_text, load_rig

    if urdf:
        from hop_model.urdf import describe_rig

        if json:
            raise InputError("--urdf prints XML: leave out --json")
        typer.echo(describe_rig(load_rig(file)), nl=False)
    elif json:
        print_json({"rig": with_ground_curve(load_rig(file)).model_dump(mode="json")})
    elif file is None:
        typer.echo(default_rig_text().encode(), nl=False)  # UTF-8 in any locale
    else:
        curve = with_ground_curve(load_rig(file)).simulation.ground_curve
        for warning in curve.warnings:
            Terminal().say(f"warning: {curve.source}: {warning}", "yellow")
        Terminal().say(f"{file} is a valid rig file.")
