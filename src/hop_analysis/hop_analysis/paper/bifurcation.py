"""Figure 5: the bifurcations of a light foot as the injected energy grows."""

from dataclasses import dataclass, replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from hop_analysis.figure_style import GREY
from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.sheet import letter, sheet, stated
from hop_analysis.plots.bifurcation import draw_bifurcation, draw_lyapunov
from hop_analysis.sweeps import Bifurcation, Sweep, bifurcation, sweep
from hop_model import Params

PARAMS = Params(injected=13, force_ratio=2, stiffness_ratio=0.25, mass_ratio=0.02)

_WHOLE = (11.5, 15.0)
_INSET = (11.76, 11.94)
_READ = "The paper's are round numbers. Within 0.05 agrees."
_UNSTABLE = "An unstable one exists from {:.2f}."
_JUMP = "From {:.3f} to {:.3f} the map jumps across the diagonal, and has no fixed point."


@dataclass(frozen=True, eq=False)
class Bifurcations:
    """The diagram, its chaotic part, the gait on a finer grid, and the massless foot's."""

    whole: Bifurcation
    inset: Bifurcation
    gait: Sweep
    massless: Sweep


def compute(points: int) -> Bifurcations:
    """Follow the attractor and the orbits up to period four."""
    fine = np.linspace(*_WHOLE, 701)
    return Bifurcations(
        bifurcation(PARAMS, "injected", np.linspace(*_WHOLE, 4 * points)),
        bifurcation(PARAMS, "injected", np.linspace(*_INSET, 2 * points)),
        sweep(PARAMS, injected=fine),
        sweep(replace(PARAMS, mass_ratio=0), injected=fine),
    )


def compare(result: Bifurcations) -> list[Comparison]:
    """Return the ends of each window. Period one holds where the gait is stable."""
    values, exists = result.gait.axes["injected"], result.gait.gait_count > 0
    stable = result.gait.stability_margin > 0
    changes = np.flatnonzero(np.diff(stable[exists]))
    edges = 0.5 * (values[exists][changes] + values[exists][changes + 1])
    chaos = result.inset.values[result.inset.chaotic]
    gap = values[~exists & (values > edges[-3])]
    unstable = _UNSTABLE.format(values[exists][0])
    note = f"{_READ} {_JUMP.format(gap[0], gap[-1])}"
    return [
        Comparison("First stable gait, ε_inj", "11.68", edges[0], unstable),
        Comparison("Chaos from", "11.85", chaos[0], note, 0.05),
        Comparison("Chaos until", "11.9", chaos[-1], note),
        Comparison("Period one from", "12.5", edges[-3], note),
        Comparison("Period two from", "13.5", edges[-2], note),
        Comparison("Period one again from", "14.1", edges[-1], note),
    ]


def draw(result: Bifurcations) -> Figure:
    """Draw the diagram with its inset, over the Lyapunov exponent."""
    title = f"Bifurcations of a light foot: {stated(PARAMS, without=['injected'])}"
    with sheet(title, 6.0) as figure:
        diagram, exponent = figure.subplots(2, sharex=True, height_ratios=(3.6, 1))
        _draw_orbits(diagram, result.whole)
        massless = result.massless
        diagram.plot(massless.axes["injected"], massless.energy, "--", color=GREY, label="massless")
        diagram.set(xlim=_WHOLE, ylim=(0, 1.7), xlabel="")
        diagram.legend(loc="lower right", reverse=True)
        inset = diagram.inset_axes((0.08, 0.57, 0.39, 0.41), xlim=_INSET)
        _draw_orbits(inset, result.inset)
        inset.set_ylim(0, 1.1 * np.nanmax(result.inset.energies))
        inset.spines[:].set_visible(True)
        inset.grid(visible=False)
        inset.set(xticks=[11.8, 11.85, 11.9], xlabel="the box below, enlarged", ylabel="")
        diagram.grid(visible=False)
        size = (_INSET[1] - _INSET[0], inset.get_ylim()[1])
        diagram.add_patch(Rectangle((_INSET[0], 0), *size, fill=False, linewidth=0.7, zorder=3))
        draw_lyapunov(exponent, result.whole)
        letter(
            (diagram, exponent),
            "Orbits up to period four, and where hopping settles",
            "The Lyapunov exponent, which is positive in chaos",
        )
    return figure


def _draw_orbits(axes: Axes, diagram: Bifurcation) -> None:
    draw_bifurcation(axes, diagram, legend=False)
    for line in axes.lines:
        line.set_markersize(0.75 * line.get_markersize())
