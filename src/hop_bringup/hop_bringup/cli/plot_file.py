"""Where a plot goes. No file is ever overwritten."""

import io
import itertools
import os
from pathlib import Path
from typing import TYPE_CHECKING

from hop_model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FORMATS = (".png", ".pdf", ".svg")


def check_plot_file(path: Path) -> None:
    """Refuse, before the work, a file that cannot or must not be written."""
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"--plot-file is {path}, but the name must end in .png, .pdf or .svg")
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and is left as it is: give --plot-file a new name")
    nearest = next(folder for folder in path.absolute().parents if os.path.lexists(folder))
    if not (os.path.isdir(nearest) and os.access(nearest, os.W_OK)):  # noqa: PTH112 (never raises)
        raise InputError(f"cannot write {path}: {nearest} is not a folder open to you")


def new_plot_file(folder: Path, name: str) -> Path:
    """Return the first of NAME.png, NAME_2.png and so on that is free."""
    endings = itertools.chain([""], (f"_{number}" for number in itertools.count(2)))
    paths = (folder / f"{name}{ending}.png" for ending in endings)
    return next(path for path in paths if not os.path.lexists(path))


def save_plot(figure: "Figure", path: Path) -> None:
    """Write a new file. It is drawn first, so that Ctrl-C leaves no half of one."""
    picture = io.BytesIO()
    figure.savefig(picture, format=path.suffix[1:].lower())
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(picture.getvalue())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
