"""The options that name files, or say how to read and draw them, for all subcommands alike."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

REPORTS = Path("reports")
"""Where a subcommand that starts no run writes, unless told otherwise."""


def path_argument(metavar: str, text: str) -> Any:
    """Return an argument whose path may begin with ~."""
    return typer.Argument(metavar=metavar, help=text, callback=_as_typed)


def path_option(metavar: str, text: str, panel: str | None = None) -> Any:
    """Return an option whose path may begin with ~, which no shell expands after an = sign."""
    return typer.Option(metavar=metavar, help=text, callback=_as_typed, rich_help_panel=panel)


def table_option(metavar: str, text: str) -> Any:
    """Return an option that says how to read a user's table."""
    return typer.Option(metavar=metavar, help=text, rich_help_panel="For a table")


def _as_typed(path: Path | None) -> Path | None:
    if path is None:
        return None
    path = Path(os.path.expanduser(path))  # noqa: PTH111 (never raises)
    # A ~ that names no user belongs to the file's name, and must not be taken for one later.
    return path.absolute() if str(path).startswith("~") else path


RIG_HELP = "A rig file; 'hop rig' prints the default."
RigOption = Annotated[Path | None, path_option("FILE", RIG_HELP)]
OverlayOption = Annotated[
    Path | None, path_option("FILE", "A rig file, laid over the rig that a bag states.")
]
OutOption = Annotated[Path, path_option("DIR", "Where the new files go. Nothing is overwritten.")]
PlotOption = Annotated[
    bool, typer.Option("--plot/--no-plot", help="Draw the result, in a new file.")
]
ColumnOption = Annotated[
    str | None, table_option("NAME|N", "The column's name, or its number from 1.")
]
DecimalOption = Annotated[
    str | None, table_option(".|,", "The decimal mark, if no number shows it.")
]
