"""The look of the paper's figures: two columns of a journal wide, with lettered panels."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.text import Text

from hop_analysis.figure_style import styled_figure
from hop_model.params import AnyParams

_WIDTH = 7.2  # in
_DPI = 200
_SUBSCRIPT = re.compile(r"([εκλk])_([a-z]+)")
_SYMBOLS = {
    "injected": "ε_inj",
    "force_ratio": "φ",
    "stiffness_ratio": "κ_c",
    "mass_ratio": "μ",
    "friction": "f",
}
_SETTINGS: Any = {
    "axes.titlesize": 8.5,
    "font.size": 8,
    "legend.handlelength": 1.8,
    "legend.fontsize": 7.5,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "text.parse_math": True,
}


@contextmanager
def sheet(title: str, height: float) -> Iterator[Figure]:
    """Yield a figure of this height in inches, to draw on within the block.

    Afterwards symbols such as ε_inj get a real subscript.
    """
    with styled_figure("", _WIDTH, height) as figure, mpl.rc_context(_SETTINGS):
        figure.suptitle(title, x=0.01, horizontalalignment="left", fontweight="bold", fontsize=9.5)
        figure.set_layout_engine("constrained", w_pad=0.06, h_pad=0.06)
        yield figure
        for text in figure.findobj(Text):
            text.set_text(_SUBSCRIPT.sub(r"$\\mathregular{\1_{\2}}$", text.get_text()))
            text.set_parse_math(True)


def split(figure: Figure, heights: tuple[float, float] = (1, 1)) -> tuple[SubFigure, SubFigure]:
    """Return a top and a bottom part, whose panels need not line up."""
    grid = figure.add_gridspec(2, height_ratios=heights)
    return figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])


def letter(panels: Iterable[Axes], *titles: str) -> None:
    """Give each panel its letter and its title."""
    for axes, name, title in zip(panels, ascii_lowercase, titles, strict=False):
        axes.set_title(f"({name}) {title}", loc="left")


def stated(params: AnyParams, *, without: Iterable[str] = ()) -> str:
    """Return the parameters that are not 0, in symbols."""
    values = {name: getattr(params, name, 0) for name in _SYMBOLS if name not in without}
    return ", ".join(f"{_SYMBOLS[name]} = {value:.4g}" for name, value in values.items() if value)


def save(figure: Figure, path: Path) -> None:
    """Write a new file in the format of its suffix. A PDF's fonts are ones that journals take."""
    with path.open("xb") as file, mpl.rc_context({"pdf.fonttype": 42}):
        figure.savefig(file, format=path.suffix[1:], dpi=_DPI)
