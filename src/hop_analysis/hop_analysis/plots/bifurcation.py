"""A bifurcation diagram, and the Lyapunov exponent along it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hop_analysis.figure_style import BLUE, GREY, ORANGE
from hop_analysis.plots.labels import LABELS, legend_above
from hop_analysis.sweeps import Bifurcation

_LOWEST_EXPONENT = -6.0  # A superstable orbit's is −∞.


def draw_bifurcation(axes: Axes, diagram: Bifurcation, *, legend: bool = True) -> None:
    """Draw the stable orbits, the unstable ones, and the hopping that never repeats."""
    values = np.broadcast_to(diagram.values[:, None], diagram.energies.shape)
    found = ~np.isnan(diagram.energies)
    repeats = found & (diagram.period > 0)[:, None]
    stable = (
        np.append(diagram.stable.value, values[repeats]),
        np.append(diagram.stable.energy, diagram.energies[repeats]),
    )
    layers = (
        ("unstable orbits", diagram.unstable.value, diagram.unstable.energy, ORANGE, 1.8),
        ("chaos", values[found & ~repeats], diagram.energies[found & ~repeats], "black", 1.0),
        ("stable orbits", *stable, BLUE, 2.2),
    )
    for label, x, y, colour, size in layers:
        if len(x):
            dots: dict[str, Any] = {"color": colour, "markeredgewidth": 0}
            axes.plot(x, y, "o", markersize=size, rasterized=len(x) > 5000, **dots)
            axes.plot([], [], "o", markersize=6, label=label, **dots)
    axes.set_xlabel(LABELS[diagram.name], parse_math=True)
    axes.set_ylabel("touchdown energy ε")
    axes.update_datalim([(diagram.values.min(), 0.0), (diagram.values.max(), 0.0)])
    axes.margins(x=0.0)
    if legend:
        legend_above(axes)


def draw_lyapunov(axes: Axes, diagram: Bifurcation) -> None:
    """Draw the attractor's Lyapunov exponent, which is positive in chaos."""
    axes.axhline(0.0, color=GREY, linewidth=0.8)
    axes.plot(diagram.values, diagram.lyapunov, color="black", linewidth=1)
    axes.set_xlabel(LABELS[diagram.name], parse_math=True)
    axes.set_ylabel("Lyapunov\nexponent")
    axes.set_ylim(bottom=max(axes.get_ylim()[0], _LOWEST_EXPONENT))
    axes.margins(x=0.0)
