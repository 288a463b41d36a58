"""How an answer is given: words and a table for people, JSON or CSV for programs, and a plot."""

import csv
import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hop_bringup.cli.analysis.subject import Subject
from hop_bringup.cli.file_options import REPORTS, PlotOption, path_option
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.cli.plot_file import check_plot_file, new_plot_file, save_plot
from hop_model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Columns = Mapping[str, Any]
"""Lists or arrays of one length, by name."""

_MOST_ROWS = 30  # in a table for people
_SI_UNITS = {"j": "J", "m": "m", "s": "s", "n": "N", "m_per_s": "m/s", "n_per_m": "N/m"}


@dataclass(frozen=True)
class OutputOptions:
    """The options that say what form the answer takes."""

    json: JsonOption = False
    csv: Annotated[
        bool, typer.Option("--csv", help="Print one CSV table, and all else on standard error.")
    ] = False
    plot: PlotOption = False
    plot_file: Annotated[
        Path | None, path_option("FILE", "Draw to this new .png, .pdf or .svg, not into reports/.")
    ] = None


@dataclass(frozen=True)
class DrawingOptions(OutputOptions):
    """The same, for a subcommand that draws without being asked."""

    plot: PlotOption = True


class Reply:
    """The answer of one subcommand. Creating it checks the options, ahead of the work."""

    def __init__(self, name: str, options: OutputOptions) -> None:
        self._name, self._options = name, options
        self._terminal = Terminal(stderr=options.json or options.csv)
        if options.json and options.csv:
            raise InputError("give --json or --csv, not both")
        if options.plot_file is not None:
            if isinstance(options, DrawingOptions) and not options.plot:
                raise InputError("give --plot-file or --no-plot, not both")
            check_plot_file(options.plot_file)

    def say(self, line: str = "", style: str | None = None) -> None:
        """Print a line for people."""
        self._terminal.say(line, style)

    def introduce(self, subject: Subject) -> None:
        """Say what the answer is about."""
        for line in subject.introduction():
            self.say(line, "dim")

    def table(self, columns: Columns, in_full: str = "--csv") -> None:
        """Print a table for people, unless a program reads. Of a long one, evenly spaced rows."""
        count = len(next(iter(columns.values())))
        if self._options.json or self._options.csv or not count:
            return
        rows = range(0, count, math.ceil(count / _MOST_ROWS))
        cells = [
            [*_heading(name), *(_cell(column[row]) for row in rows)]
            for name, column in columns.items()
        ]
        widths = [max(map(len, column)) for column in cells]
        lines = ["  ".join(map(str.rjust, line, widths)) for line in zip(*cells, strict=True)]
        self.say()
        for number, line in enumerate(lines):
            if line.strip():
                self.say(line, "bold" if number < 2 else None)
        if len(rows) < count:
            self.say(f"These are {len(rows)} rows of {count:,}; {in_full} prints all.", "dim")
        self.say()

    def finish(
        self,
        values: Callable[[], Mapping[str, Any]],
        columns: Columns,
        draw: "Callable[[], Figure]",
    ) -> None:
        """Give whichever of the plot, the JSON object and the CSV table are wanted."""
        plot = self._plot(draw)
        if self._options.json:
            print_json(_plain({**values(), "plot": plot and str(plot)}))
        if self._options.csv:
            writer = csv.writer(sys.stdout, lineterminator="\n")
            writer.writerow(columns)
            writer.writerows(zip(*(map(_field, each) for each in columns.values()), strict=True))
            sys.stdout.flush()

    def _plot(self, draw: "Callable[[], Figure]") -> Path | None:
        named = self._options.plot_file
        if named is None and not self._options.plot:
            return None
        path = named or new_plot_file(REPORTS, self._name)
        try:
            save_plot(draw(), path)
        except InputError as error:
            if named is not None:
                raise
            self.say(f"warning: {error}. See --plot-file.", "yellow")
            return None
        self.say(f"Plot: {path}")
        return path


def as_rows(columns: Columns) -> list[dict[str, Any]]:
    """Return a table as JSON holds a short one: an object for each row."""
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _plain(value: Any) -> Any:
    """Return NumPy's arrays and numbers, at any depth, as Python's."""
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _heading(name: str) -> tuple[str, str]:
    """Split a column's name over two lines. An ending such as ``_j`` is its SI unit."""
    for ending in sorted(_SI_UNITS, key=len, reverse=True):
        if name.endswith(f"_{ending}"):
            return name.removesuffix(f"_{ending}").replace("_", " "), f"({_SI_UNITS[ending]})"
    first, _, last = name.rpartition("_")
    return first.replace("_", " "), last


def _cell(value: Any) -> str:
    value = _plain(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "-" if math.isnan(value) else f"{round(value, 9) + 0.0:.5g}"
    return str(value)


def _field(value: Any) -> Any:
    return "" if isinstance(value, float) and math.isnan(value) else value
