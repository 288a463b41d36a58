"""Figure 10: efficiency against stability margin, for one gait."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hop_analysis.design import Designs, gait_surface
from hop_analysis.figure_style import BLUE, VERMILION
from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.panels import add_colours, draw_contours, legend_below
from hop_analysis.paper.sheet import letter, sheet, split
from hop_analysis.paper.surface import GAIT
from hop_analysis.plots.labels import LABELS, use_log_scale

_FORCE_RATIO = 1.0
_STIFFNESS_RATIO = 0.1


@dataclass(frozen=True, eq=False)
class Tradeoff:
    """The controls for the gait over the plane, along φ = 1, and along κ_c = 0.1."""

    plane: Designs
    over_stiffness: Designs
    over_force: Designs


def compute(points: int) -> Tradeoff:
    """Solve for the plane and the two cuts."""
    forces, stiffnesses = np.linspace(0.5, 3.5, 2 * points), np.geomspace(0.01, 10, 2 * points)
    return Tradeoff(
        gait_surface(GAIT, forces, stiffnesses),
        gait_surface(GAIT, _FORCE_RATIO, stiffnesses),
        gait_surface(GAIT, forces, _STIFFNESS_RATIO),
    )


def compare(result: Tradeoff) -> list[Comparison]:
    """Return where the efficiency is greatest."""
    plane = result.plane
    best = np.nanargmax(plane.efficiency)
    force = "φ ≤ 1" if plane.force_ratio.flat[best] <= 1 else "φ > 1"
    softest = plane.stiffness_ratio.flat[best] == plane.stiffness_ratio.min()
    return [
        Comparison("Most efficient force ratio", "φ ≤ 1", force),
        Comparison("Most efficient leg", "softest", "softest" if softest else "stiffer"),
    ]


def draw(result: Tradeoff) -> Figure:
    """Draw the two planes over the two cuts."""
    with sheet(f"Efficiency against stability for a massless foot at ε* = {GAIT:g}", 5.7) as figure:
        top, bottom = split(figure, (1.1, 1))
        planes, cuts, plane = top.subplots(1, 2), bottom.subplots(1, 2), result.plane
        grid = {"force_ratio": plane.force_ratio[:, 0], "stiffness_ratio": plane.stiffness_ratio[0]}
        stable = plane.stability_margin > 0
        for axes, name in zip(planes, ("efficiency", "stability_margin"), strict=True):
            values = np.where(stable, getattr(plane, name), np.nan)
            filled = draw_contours(axes, grid, values, levels=np.linspace(0, 1, 11))
            add_colours(filled, [axes], name)
            axes.axvline(_FORCE_RATIO, color="white", linestyle="--", linewidth=0.9)
            axes.axhline(_STIFFNESS_RATIO, color="white", linestyle="--", linewidth=0.9)
            axes.text(2.7, 2, "unstable", ha="center")
        _draw_cut(cuts[0], result.over_stiffness, "stiffness_ratio")
        use_log_scale(cuts[0], "x")
        _draw_cut(cuts[1], result.over_force, "force_ratio")
        legend_below(bottom, cuts)
        letter(
            (*planes, *cuts),
            "Efficiency; the cuts are dashed",
            "Stability margin",
            f"The cut at φ = {_FORCE_RATIO:g}",
            f"The cut at κ_c = {_STIFFNESS_RATIO:g}",
        )
    return figure


def _draw_cut(axes: Axes, cut: Designs, name: str) -> None:
    x = getattr(cut, name).ravel()
    axes.plot(x, cut.efficiency.ravel(), color=BLUE, label=LABELS["efficiency"])
    margin = cut.stability_margin.ravel()
    axes.plot(x, margin, "--", color=VERMILION, label=LABELS["stability_margin"])
    axes.set(xlabel=LABELS[name], ylabel="η and α", xlim=x[[0, -1]], ylim=(-0.02, 1.04))
