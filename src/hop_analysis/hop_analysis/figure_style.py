"""The look that Hopstack's figures share. Colours are Okabe and Ito's, for colour-blind readers."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
GREY = "#555555"
SAND = "#F3EAD7"

_SETTINGS: Any = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "font.size": 10,
    "grid.color": "#E6E6E6",
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "lines.markersize": 5,
    "text.parse_math": False,  # a dollar sign in a user's text stays one
    "text.usetex": False,  # and no matplotlibrc hands that text to LaTeX
}


@contextmanager
def styled_figure(title: str, width: float, height: float) -> Iterator[Figure]:
    """Yield a figure to draw on within the block. Sizes are in inches. It needs no display."""
    with mpl.rc_context(_SETTINGS):
        figure = Figure(figsize=(width, height), dpi=130, layout="constrained")
        figure.suptitle(title, x=0.01, horizontalalignment="left", fontweight="bold")
        yield figure
