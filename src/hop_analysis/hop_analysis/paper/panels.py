"""Panels that several of the paper's figures have: filled contours, and rows of cobwebs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import ContourSet
from matplotlib.figure import FigureBase
from numpy.typing import NDArray

from hop_analysis.plots.cobweb import draw_cobweb
from hop_analysis.plots.labels import LABELS, label_axes, use_log_scale
from hop_analysis.sweeps import Cobweb

Floats = NDArray[np.float64]

_NOTHING = "#DDDDDD"
_LOGARITHMIC = ("mass_ratio", "stiffness_ratio")


def draw_contours(axes: Axes, grid: dict[str, Floats], values: Floats, **style: Any) -> ContourSet:
    """Fill contours of ``values``, which has a row for each x. Where it is NaN is grey."""
    (x_name, x), (y_name, y) = grid.items()
    filled = axes.contourf(x, y, values.T, **style)
    filled.set_edgecolor("face")  # or a PDF shows seams
    filled.set_linewidth(0.2)
    axes.set_facecolor(_NOTHING)
    axes.grid(visible=False)
    label_axes(axes, x_name, y_name)
    if x_name in _LOGARITHMIC:
        use_log_scale(axes, "x")
    if y_name in _LOGARITHMIC:
        use_log_scale(axes, "y")
    return filled


def add_colours(filled: ContourSet, panels: Sequence[Axes], name: str, **style: Any) -> None:
    """Put the scale of the quantity of this name beside the panels."""
    bar = panels[0].figure.colorbar(filled, ax=panels, format="{x:g}", pad=0.02, **style)
    bar.set_label(LABELS[name])
    bar.minorticks_off()


def draw_cobwebs(figure: FigureBase, cobwebs: Sequence[Cobweb], *, bands: bool) -> list[Axes]:
    """Fill a figure with a row of cobwebs above one legend, and return their axes."""
    panels = list(figure.subplots(1, len(cobwebs)))
    for axes, cobweb in zip(panels, cobwebs, strict=True):
        draw_cobweb(axes, cobweb, bands=bands, legend=False)
    for axes in panels[1:]:
        axes.set_ylabel("")
    legend_below(figure, panels)
    return panels


def legend_below(figure: FigureBase, panels: Sequence[Axes]) -> None:
    """Give the panels one legend in a row beneath them."""
    entries = {
        label: handle
        for axes in panels
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(
        entries.values(), entries, loc="outside lower center", ncols=len(entries), columnspacing=1.3
    )
