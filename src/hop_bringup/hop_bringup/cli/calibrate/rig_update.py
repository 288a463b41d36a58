"""`--write`, by which a calibration's result gets into the rig file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from hop_bringup.cli.output import Terminal
from hop_model.errors import InputError

WriteOption = Annotated[
    bool, typer.Option("--write", help="Put the result in the --rig file, and keep a copy of it.")
]


class RigUpdate:
    """Made before the work, so that a `--write` with nowhere to go is refused at once."""

    def __init__(self, path: Path | None, *, write: bool) -> None:
        if write and path is None:
            raise InputError("--write needs --rig FILE; 'hop rig > rig.yaml' makes one")
        self._path = path if write else None

    @property
    def writes(self) -> bool:
        """Whether `offer` will change the file."""
        return self._path is not None

    def offer(self, terminal: Terminal, changes: Mapping[str, Mapping[str, float]]) -> None:
        """Write the values, or else say how to."""
        from hop_model.rig_file import update_rig_file

        values = ", ".join(
            f"{section}.{key} = {value:g}"
            for section, values in changes.items()
            for key, value in values.items()
        )
        if self._path is None:
            terminal.say(f"With --rig FILE --write, this would set {values}.", "dim")
        else:
            copy = update_rig_file(self._path, changes)
            terminal.say(f"Set {values} in {self._path}. The old file is {copy.name}.")
