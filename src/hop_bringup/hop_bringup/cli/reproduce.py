"""`hop reproduce`."""

import textwrap
from dataclasses import asdict
from enum import Enum
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hop_bringup.cli.file_options import REPORTS, OutOption
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_model.errors import InputError

if TYPE_CHECKING:
    from hop_bringup.offline.reproduction import Reproduced

_WIDTH = 100  # of a line


class Format(str, Enum):
    """The kinds of file that a figure can be."""

    PNG = "png"
    PDF = "pdf"
    SVG = "svg"


def reproduce(
    figures: Annotated[
        list[int] | None,
        typer.Argument(metavar="[FIGURE]...", help="Numbers from 1 to 10. Default: all."),
    ] = None,
    out: OutOption = REPORTS,
    file_format: Annotated[
        Format, typer.Option("--format", case_sensitive=False, help="The kind of file.")
    ] = Format.PNG,
    json: JsonOption = False,
) -> None:
    """Draw the figures of Lynch et al., and print the paper's numbers beside ours."""
    from hop_analysis.paper import FIGURES
    from hop_bringup.offline.reproduction import reproduce_figures
    from hop_bringup.run_folder import make_dated_folder, writing_to

    numbers = set(figures or FIGURES)
    if unknown := numbers - set(FIGURES):
        raise InputError(f"there is no figure {min(unknown)}: the paper has 1 to {len(FIGURES)}")
    out, terminal = out.absolute(), Terminal(stderr=json)
    with writing_to(out):
        folder = make_dated_folder(out, "paper_")
        terminal.say(f"Drawing into {folder}")
        done = reproduce_figures(numbers, folder, file_format.value)
    _show(terminal, done)
    terminal.say(f"Figures: {folder}")
    if json:
        print_json({"folder": str(folder), "figures": [_as_json(figure) for figure in done]})


def _show(terminal: Terminal, done: "list[Reproduced]") -> None:
    from hop_analysis.paper import FROM_EXPERIMENT

    terminal.say(f"{'':56}{'paper':>12}{'ours':>12}", "bold")
    for figure in done:
        label = " (simulated data)" * (figure.number in FROM_EXPERIMENT)
        terminal.say(f"Figure {figure.number}: {figure.path.name}{label}", "bold")
        for note, rows in groupby(figure.comparisons, key=lambda row: row.note):
            for row in rows:
                ours = (
                    row.ours if isinstance(row.ours, str) else f"{row.ours:.5g}".replace("e+0", "e")
                )
                line = f"  {row.quantity:54}{row.paper:>12}{ours:>12}"
                terminal.say(
                    line + "  differs" * (not row.agrees), None if row.agrees else "yellow"
                )
            for line in textwrap.wrap(note, _WIDTH - 4):
                terminal.say(f"    {line}", "dim")
    terminal.say()


def _as_json(figure: "Reproduced") -> dict[str, Any]:
    from hop_analysis.paper import FROM_EXPERIMENT

    return {
        "number": figure.number,
        "file": str(figure.path),
        "simulated": figure.number in FROM_EXPERIMENT,
        "comparisons": [{**asdict(row), "agrees": row.agrees} for row in figure.comparisons],
    }
