"""The answers to design questions: the surface of controls, curves on it, and the trade-off."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar

from hop_analysis.design import Designs, SpringDesigns
from hop_analysis.figure_style import BLUE
from hop_analysis.plots.labels import label_axes, use_log_scale
from hop_analysis.plots.sweep import draw_curve, draw_field, is_geometric


def draw_surface(axes: Axes, surface: Designs, quantity: str) -> Colorbar:
    """Colour the plane of φ and κ_c by one of the arrays that `gait_surface` returns."""
    grid = {"force_ratio": surface.force_ratio[:, 0], "stiffness_ratio": surface.stiffness_ratio[0]}
    return draw_field(axes, grid, quantity, getattr(surface, quantity))


def draw_designs(axes: Axes, curve: Designs | SpringDesigns, quantity: str) -> None:
    """Draw one of a curve's arrays against κ_c."""
    stiffness = curve.stiffness_ratio
    draw_curve(axes, stiffness, getattr(curve, quantity), color=BLUE)
    axes.set_xlim(stiffness.min(), stiffness.max())
    if is_geometric(stiffness):
        use_log_scale(axes, "x")
    label_axes(axes, "stiffness_ratio", quantity)


def draw_tradeoff(axes: Axes, front: Designs, quantity: str) -> None:
    """Draw one of the arrays that `efficiency_against_margin` returns against the margin."""
    values = np.asarray(getattr(front, quantity))
    axes.plot(front.stability_margin, values, "o", color=BLUE, markersize=3.5)
    axes.locator_params(axis="x", nbins=4)
    label_axes(axes, "stability_margin", quantity)
