"""Figure 7: the surface of controls for one gait, and three points on it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from hop_analysis.design import Designs, eigenvalue_curve, gait_surface
from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.panels import add_colours, draw_cobwebs, draw_contours
from hop_analysis.paper.sheet import letter, sheet, split, stated
from hop_analysis.plots.labels import LABELS
from hop_analysis.sweeps import Cobweb, trace_cobweb
from hop_model import Params

GAIT = 10.0
EIGENVALUES = (0.5, 0.0, -0.5)
EXAMPLES = {
    "A": Params(12.84, 1.52, 0.1),
    "B": Params(27.48, 2.10, 0.1),
    "C": Params(45.88, 2.70, 0.1),
}

_FORCE_RATIOS = (0.5, 3.5)
_DASHES = ("--", "-", ":")
_ROUNDED = "These are for the paper's controls, which are rounded and lie just off the curves."
_SOLVED = "These are solved for ε* = 10 and the stated Λ, at κ_c = 0.1. Within 2% agrees."
_HALO: Any = {"path_effects": [withStroke(linewidth=2, foreground="white")], "weight": "bold"}


@dataclass(frozen=True, eq=False)
class Surface:
    """The surface, and for each eigenvalue its curve and the cobweb of the paper's point."""

    designs: Designs
    curves: tuple[Designs, ...]
    cobwebs: tuple[Cobweb, ...]


def compute(points: int) -> Surface:
    """Solve for the surface and its curves, and hop ten times at each point."""
    forces, stiffnesses = np.linspace(*_FORCE_RATIOS, points + 1), np.geomspace(0.01, 1, points + 1)
    return Surface(
        gait_surface(GAIT, forces, stiffnesses),
        tuple(
            eigenvalue_curve(GAIT, eigenvalue, stiffnesses, force_ratios=forces)
            for eigenvalue in EIGENVALUES
        ),
        tuple(
            trace_cobweb(params, start=2.0, hops=10, max_energy=20) for params in EXAMPLES.values()
        ),
    )


def compare(result: Surface) -> list[Comparison]:
    """Return the gaits of the paper's three points, and the points that are exact."""
    gaits, controls = [], []
    for (name, params), wanted, cobweb in zip(
        EXAMPLES.items(), EIGENVALUES, result.cobwebs, strict=True
    ):
        (gait,) = cobweb.basins.gaits
        exact = eigenvalue_curve(GAIT, wanted, params.stiffness_ratio)
        gaits += [
            Comparison(f"Point {name}: ε*", f"{GAIT:g}", gait.energy, _ROUNDED),
            Comparison(f"Point {name}: Λ", f"{wanted:.1f}", gait.eigenvalue, _ROUNDED),
        ]
        controls += [
            Comparison(f"Point {name}: {symbol}", f"{paper:.2f}", ours[0], _SOLVED, 0.02 * paper)
            for symbol, paper, ours in (
                ("ε_inj", params.injected, exact.injected),
                ("φ", params.force_ratio, exact.force_ratio),
            )
        ]
    return gaits + controls


def draw(result: Surface) -> Figure:
    """Draw the surface from the side and from above, over the three cobwebs."""
    with sheet(f"The controls that give a massless foot the gait ε* = {GAIT:g}", 6.0) as figure:
        top, bottom = split(figure, (1.25, 1))
        side = top.add_subplot(1, 2, 1, projection="3d", computed_zorder=False)
        above = top.add_subplot(1, 2, 2)
        filled = _draw_from_above(above, result)
        _draw_from_the_side(side, result, filled)
        add_colours(filled, [above], "eigenvalue", ticks=np.linspace(-1, 1, 5))
        cobwebs = draw_cobwebs(bottom, result.cobwebs, bands=False)
        for axes in cobwebs:
            axes.set(ylim=axes.get_xlim(), yticks=axes.get_xticks())
        letter(
            (side, above, *cobwebs),
            "The surface",
            "From above; dark red is unstable",
            *(f"{n}: {stated(p, without=['stiffness_ratio'])}" for n, p in EXAMPLES.items()),
        )
    return figure


def _draw_from_above(axes: Axes, result: Surface) -> ContourSet:
    designs = result.designs
    grid = {"force_ratio": designs.force_ratio[:, 0], "stiffness_ratio": designs.stiffness_ratio[0]}
    style = {"levels": np.linspace(-1, 1, 17), "cmap": "RdBu", "vmin": -1.4, "vmax": 1.4}
    filled = draw_contours(axes, grid, designs.eigenvalue, extend="min", **style)
    for curve, eigenvalue, dashes in zip(result.curves, EIGENVALUES, _DASHES, strict=True):
        label = f"Λ = {eigenvalue:g}".replace("-", "−")
        axes.plot(curve.force_ratio, curve.stiffness_ratio, dashes, color="black", label=label)
    for name, params in EXAMPLES.items():
        point = (params.force_ratio, params.stiffness_ratio)
        axes.plot(*point, "o", color="black", markerfacecolor="white", markersize=5)
        axes.annotate(name, point, (4, 3), textcoords="offset points", **_HALO)
    axes.legend(loc="lower left", frameon=True, framealpha=0.9, edgecolor="none")
    return filled


def _draw_from_the_side(axes: Any, result: Surface, filled: ContourSet) -> None:
    def placed(designs: Designs) -> tuple[Any, ...]:
        return designs.force_ratio, np.log10(designs.stiffness_ratio), designs.injected

    eigenvalue = result.designs.eigenvalue
    colours = filled.to_rgba(np.where(eigenvalue < -1, -np.inf, eigenvalue))
    style = {"shade": False, "antialiased": False, "linewidth": 0, "rasterized": True}
    axes.plot_surface(*placed(result.designs), facecolors=colours, rstride=1, cstride=1, **style)
    for curve, dashes in zip(result.curves, _DASHES, strict=True):
        axes.plot(*placed(curve), dashes, color="black")
    for name, params in EXAMPLES.items():
        x, y, z = params.force_ratio, np.log10(params.stiffness_ratio), params.injected
        axes.plot(x, y, z, "o", color="black", markerfacecolor="white", markersize=5)
        axes.text(x, y, z + 8, name, **_HALO)
    axes.set_yticks([-2, -1, 0], ["0.01", "0.1", "1"])
    axes.set(xticks=[1, 2, 3], zticks=[0, 50, 100])
    axes.tick_params(pad=-2)
    axes.tick_params(axis="z", pad=1)
    axes.set_xlabel(LABELS["force_ratio"], labelpad=-3)
    axes.set_ylabel(LABELS["stiffness_ratio"], labelpad=-1)
    axes.zaxis.set_rotate_label(False)
    axes.set_zlabel(LABELS["injected"], labelpad=-2, rotation=92)
    axes.view_init(elev=24, azim=-128)
    axes.set_box_aspect(None, zoom=0.84)
