"""The folder that holds all that one run leaves behind."""

import itertools
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import ClassVar

from hop_model.errors import InputError
from hop_model.rig import RigFile
from hop_model.rig_file import dump_rig


@dataclass(frozen=True)
class RunFolder:
    """The places of a run's files."""

    BAG: ClassVar[str] = "bag"

    path: Path

    @classmethod
    def create(cls, parent: Path, rig: RigFile) -> "RunFolder":
        """Make a new folder in ``parent``, named for the local time, with the rig file in it."""
        parent = parent.expanduser().absolute()
        with writing_to(parent):
            folder = cls(make_dated_folder(parent))
            folder.logs.mkdir()
            (folder.path / "rig.yaml").write_text(dump_rig(rig), encoding="utf-8")
        return folder

    @property
    def bag(self) -> Path:
        """The rosbag2 folder, which the recorder makes."""
        return self.path / self.BAG

    @property
    def logs(self) -> Path:
        """The folder of each node's parameters and output."""
        return self.path / "logs"

    @property
    def picture(self) -> Path:
        """The figure that sums up the run."""
        return self.path / "run.png"


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    """Make ``folder`` if need be, and turn any failure to write there into an `InputError`."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        reason = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot write to {folder}: {reason}") from error


def make_dated_folder(parent: Path, prefix: str = "") -> Path:
    """Make a folder in ``parent`` that is named for the local time, and is new."""
    name = prefix + datetime.now().astimezone().strftime("%Y-%m-%d_%H%M%S")
    path, numbers = parent / name, itertools.count(2)
    while True:
        with suppress(FileExistsError):
            path.mkdir()
            return path
        path = parent / f"{name}_{next(numbers)}"
