"""A gait's properties over one parameter, as a curve, or over two, as a heat map."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.colors import PowerNorm
from numpy.typing import NDArray

from hop_analysis.figure_style import BLUE, GREY, VERMILION
from hop_analysis.plots.cobweb import broken_at_jumps
from hop_analysis.plots.labels import LABELS, label_axes, use_log_scale
from hop_analysis.sweeps import Sweep

_Floats = NDArray[np.float64]

_NO_GAIT = "#B8B8B8"
_COLOURS: dict[str, dict[str, Any]] = {
    "eigenvalue": {"cmap": "RdBu_r", "vmin": -1.0, "vmax": 1.0},
    "efficiency": {"vmin": 0.0},
    "stability_margin": {"vmin": 0.0, "vmax": 1.0},
}


def draw_sweep(axes: Axes, sweep: Sweep, quantity: str) -> None:
    """Draw one of a sweep's arrays against its one axis: dashed where the gait is unstable."""
    ((name, x),), y = sweep.axes.items(), getattr(sweep, quantity)
    stable = sweep.stability_margin > 0.0
    kinds = ((stable, "stable", BLUE, "-"), (~stable, "unstable", VERMILION, "--"))
    for where, label, colour, dashes in kinds:
        shown = np.where(where, y, np.nan)
        if not np.isnan(shown).all():
            draw_curve(axes, x, shown, color=colour, linestyle=dashes, label=label)
    if quantity == "eigenvalue":
        for limit in (-1.0, 1.0):
            axes.axhline(limit, color=GREY, linewidth=0.8)
        axes.set_ylim(*np.clip(axes.get_ylim(), -3.0, 3.0))
    axes.set_xlim(x.min(), x.max())
    if is_geometric(x):
        use_log_scale(axes, "x")
    label_axes(axes, name, quantity)


def draw_heat_map(axes: Axes, sweep: Sweep, quantity: str) -> Colorbar:
    """Colour the plane of a sweep's two axes by one of its arrays: grey where there is no gait."""
    return draw_field(axes, dict(sweep.axes), quantity, getattr(sweep, quantity))


def draw_field(axes: Axes, grid: dict[str, _Floats], quantity: str, values: _Floats) -> Colorbar:
    """Colour a plane by ``values``, which has a row for each value of the grid's first axis."""
    (x_name, x), (y_name, y) = grid.items()
    colours = {"cmap": "viridis", **_COLOURS.get(quantity, {})}
    if quantity == "energy":  # The greatest gaits would leave all the others one colour.
        colours["norm"] = PowerNorm(0.5, vmin=0.0)
    mesh = axes.pcolormesh(x, y, values.T, shading="nearest", rasterized=True, **colours)
    axes.set(facecolor=_NO_GAIT, xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
    axes.grid(visible=False)
    if is_geometric(x):
        use_log_scale(axes, "x")
    if is_geometric(y):
        use_log_scale(axes, "y")
    label_axes(axes, x_name, y_name)
    bar = axes.figure.colorbar(mesh, ax=axes, extend="both" if quantity == "eigenvalue" else None)
    bar.set_label(LABELS[quantity], parse_math=True)
    return bar


def draw_curve(axes: Axes, x: _Floats, y: _Floats, **style: Any) -> None:
    """Draw a line that has gaps at its jumps, and dots for the points that stand alone."""
    x, y = broken_at_jumps(x, y)
    missing = np.pad(np.isnan(y), 1, constant_values=True)
    alone = np.flatnonzero(missing[:-2] & missing[2:]).tolist()
    axes.plot(x, y, marker=".", markevery=alone, **style)


def is_geometric(values: _Floats) -> bool:
    """Return whether the values span a factor of 3 or more, evenly in their logarithm."""
    if len(values) < 3 or values.min() <= 0.0 or values.max() < 3.0 * values.min():
        return False
    return bool(np.allclose(values[1:] / values[:-1], values[1] / values[0]))
