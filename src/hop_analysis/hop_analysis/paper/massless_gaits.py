"""Figure 6: the gait of a massless foot over the injected energy and the force ratio."""

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from hop_analysis.design import least_injected
from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.panels import add_colours, draw_contours
from hop_analysis.paper.sheet import letter, sheet
from hop_analysis.sweeps import Sweep, sweep
from hop_model import Params
from hop_model.gaits import find_gaits

_STIFFNESS_RATIOS = (0.1, 1.0, 10.0)
_LEVELS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500)
_SEVERAL = "From about φ = 6 with a stiff leg, the fixed point is no longer unique."


def compute(points: int) -> tuple[Sweep, ...]:
    """Return a sweep for each leg."""
    injected, forces = np.linspace(0, 50, 2 * points), np.linspace(0.5, 3, 2 * points)
    return tuple(
        sweep(Params(0, 1, stiffness), injected=injected, force_ratio=forces)
        for stiffness in _STIFFNESS_RATIOS
    )


def compare(result: tuple[Sweep, ...]) -> list[Comparison]:
    """Return where gaits begin, and how many there are."""
    most = max(int(plane.gait_count.max()) for plane in result)
    beyond = len(find_gaits(Params(200, 8, 10)))
    return [
        Comparison("Least ε_inj with a gait, φ ≤ 1", "2", least_injected(1, 0.1)),
        Comparison("Most fixed points anywhere in the figure", "1", most),
        Comparison("Fixed points at ε_inj = 200, φ = 8, κ_c = 10", "1", beyond, _SEVERAL),
    ]


def draw(result: tuple[Sweep, ...]) -> Figure:
    """Draw the three planes on one scale of colours."""
    with sheet("The gait of a massless foot; grey has none", 2.9) as figure:
        panels = list(figure.subplots(1, len(result), sharey=True))
        for axes, plane in zip(panels, result, strict=True):
            style = {"levels": _LEVELS, "norm": LogNorm(), "extend": "both"}
            filled = draw_contours(axes, dict(plane.axes), plane.energy, **style)
            line = axes.contour(*plane.axes.values(), plane.energy.T, [10], colors="white")
            axes.clabel(line, fmt="ε* = %g", manual=[(30, 1.7)], fontsize=7)
            axes.label_outer()
        add_colours(filled, panels, "energy", ticks=_LEVELS[::3])
        letter(panels, *(f"κ_c = {plane.params.stiffness_ratio:g}" for plane in result))
    return figure
