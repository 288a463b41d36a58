"""How every subcommand prints: lines for people, strict JSON for programs."""

import json
import math
import os
import sys
from collections.abc import Mapping
from typing import Annotated, Any

import typer
from rich.console import Console

FORMAT_VERSION = 1
"""Of every JSON object. It rises only if a key goes or changes its meaning."""


def _reserve_stdout(json_wanted: bool) -> bool:
    """Send to standard error what libraries write to standard output, as Fast DDS does its log."""
    if json_wanted and sys.stdout is sys.__stdout__ and sys.stdout and sys.stderr:
        sys.stdout = os.fdopen(os.dup(1), "w", encoding="utf-8")
        os.dup2(2, 1)
    return json_wanted


JsonOption = Annotated[
    bool,
    typer.Option(
        "--json",
        help="Print one JSON object, and all else on standard error.",
        callback=_reserve_stdout,
    ),
]


class Terminal(Console):
    """Prints lines as they are, and sets ``gone`` in place of failing when nobody reads them."""

    def __init__(self, *, stderr: bool = False) -> None:
        super().__init__(stderr=stderr, markup=False, emoji=False, highlight=False, soft_wrap=True)
        self.gone = False

    def say(self, line: str = "", style: str | None = None) -> None:
        """Print one line. Control characters, as from a file's name, are shown as escapes."""
        shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
        shown = shown.encode(self.encoding, "backslashreplace").decode(self.encoding)
        try:
            self.print(shown, style=style)
        except OSError:
            self.on_broken_pipe()

    def on_broken_pipe(self) -> None:
        """Send all further output nowhere."""
        self.gone = True
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, self.file.fileno())
        os.close(nowhere)


def print_error(text: str) -> None:
    """Print the one line that says why a command failed."""
    Terminal(stderr=True).say(f"error: {text}", "red")


def print_json(values: Mapping[str, Any]) -> None:
    """Print one JSON object, with the format's version, and null for NaN and for infinity."""
    versioned = {"format_version": FORMAT_VERSION, **values}
    print(json.dumps(_finite(versioned), allow_nan=False), flush=True)


def _finite(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
