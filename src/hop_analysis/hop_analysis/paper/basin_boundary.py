"""Figure 8: where the gait's basin is global, and where it is banded."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from hop_analysis.design import Designs, basin_boundary, eigenvalue_curve
from hop_analysis.figure_style import GREY
from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.panels import draw_cobwebs
from hop_analysis.paper.sheet import letter, sheet, split, stated
from hop_analysis.paper.surface import GAIT
from hop_analysis.plots.labels import label_axes, use_log_scale
from hop_analysis.sweeps import Cobweb, trace_cobweb
from hop_model import Params
from hop_model.gaits import Basins, find_basins

EXAMPLES = {
    Params(15, 1.25, 0.2): "global",
    Params(10, 1.5, 0.5): "global",
    Params(15, 2, 0.2): "banded",
}

_FORCE_RATIOS = (0.5, 5.0)
_EXCEPTION = Params(15, 6, 22)
_THEOREM = "The paper holds that Λ ≥ 0 gives a global basin. Here Λ = {:.2f}, yet P dips below 0."


@dataclass(frozen=True, eq=False)
class Boundary:
    """The last global basin, the curves Λ = 0 and Λ = −1, and the examples' cobwebs."""

    boundary: Designs
    deadbeat: Designs
    unstable: Designs
    cobwebs: tuple[Cobweb, ...]


def compute(points: int) -> Boundary:
    """Trace the three curves and the three maps."""
    stiffnesses, forces = np.geomspace(0.01, 2, points), np.linspace(1, 10, 19)
    return Boundary(
        basin_boundary(GAIT, stiffnesses, force_ratios=forces),
        eigenvalue_curve(GAIT, 0, stiffnesses, force_ratios=forces),
        eigenvalue_curve(GAIT, -1, stiffnesses, force_ratios=forces),
        tuple(trace_cobweb(params, hops=0, max_energy=150) for params in EXAMPLES),
    )


def compare(result: Boundary) -> list[Comparison]:
    """Return the kind of each example's basin, and an exception to the paper's theorem."""
    rows = [
        Comparison(f"Basin at {stated(params)}", paper, _kind(cobweb.basins))
        for (params, paper), cobweb in zip(EXAMPLES.items(), result.cobwebs, strict=True)
    ]
    basins = find_basins(_EXCEPTION)
    note = _THEOREM.format(basins.gaits[0].eigenvalue)
    return [*rows, Comparison(f"Basin at {stated(_EXCEPTION)}", "global", _kind(basins), note)]


def _kind(basins: Basins) -> str:
    return "global" if basins.globally_stable else "banded"


def draw(result: Boundary) -> Figure:
    """Draw the plane over the three maps."""
    with sheet("Global and banded basins of a massless foot", 5.6) as figure:
        top, bottom = split(figure)
        plane = top.subplots()
        stiffnesses, (left, right) = result.boundary.stiffness_ratio, _FORCE_RATIOS
        boundary, unstable = result.boundary.force_ratio, result.unstable.force_ratio
        plane.fill_betweenx(stiffnesses, left, boundary, color="#CDEBE2", linewidth=0)
        plane.fill_betweenx(stiffnesses, boundary, unstable, color="#E4E4E4", linewidth=0)
        plane.plot(result.deadbeat.force_ratio, stiffnesses, "--", color=GREY, label="Λ = 0")
        plane.plot(boundary, stiffnesses, color="black", label="boundary")
        plane.plot(unstable, stiffnesses, ":", color="black", label="Λ = −1")
        for name, force, stiffness in (("global", 1.5, 0.04), ("banded", 4.0, 0.036)):
            plane.text(force, stiffness, name, ha="center", va="center")
        plane.text(3.6, 0.3, "unstable gait", ha="center", va="center")
        plane.set(xlim=(left, right), ylim=stiffnesses[[0, -1]])
        plane.grid(visible=False)
        plane.legend(loc="upper right")
        use_log_scale(plane, "y")
        label_axes(plane, "force_ratio", "stiffness_ratio")
        panels = draw_cobwebs(bottom, result.cobwebs, bands=True)
        kinds = [_kind(cobweb.basins).capitalize() for cobweb in result.cobwebs]
        letter(
            (plane, *panels),
            f"With the injected energy that gives ε* = {GAIT:g}",
            *(f"{kind}\n{stated(params)}" for kind, params in zip(kinds, EXAMPLES, strict=True)),
        )
    return figure
