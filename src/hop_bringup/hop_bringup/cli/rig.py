"""`hop rig`."""

from pathlib import Path
from typing import Annotated

import typer

from hop_bringup.cli.output import JsonOption, Terminal, print_json


def rig(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A rig file to check.")
    ] = None,
    json: JsonOption = False,
) -> None:
    """Print the default rig file with its comments, or check your own."""
    from hop_model.rig_file import default_rig_text, load_rig

    if json:
        print_json(load_rig(file).model_dump(mode="json"))
    elif file is None:
        typer.echo(default_rig_text().encode(), nl=False)  # UTF-8 in any locale
    else:
        load_rig(file)
        Terminal().say(f"{file} is a valid rig file.")
