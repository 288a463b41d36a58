"""Figure 9: a basin that comes in bands."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.panels import legend_below
from hop_analysis.paper.sheet import letter, sheet, stated
from hop_analysis.plots.cobweb import draw_cobweb
from hop_analysis.sweeps import Cobweb, trace_cobweb
from hop_model import Params

PARAMS = Params(injected=19, force_ratio=2.235, stiffness_ratio=0.1)

_NEAR_ENERGY = 80.0
_MAX_ENERGY = 3000.0
_TICKS = (0, 1, 10, 100, 1000)
_READ = "The paper reads these ends roughly. Ours are the roots of its closed form."


@dataclass(frozen=True, eq=False)
class BandedBasin:
    """The map near the gait, an orbit that reaches the gait from afar, and one that fails."""

    near: Cobweb
    settling: Cobweb
    failing: Cobweb


def compute(points: int) -> BandedBasin:
    """Start in the middle of the highest whole band shown, and of the highest gap."""
    near = trace_cobweb(PARAMS, hops=0, max_energy=_NEAR_ENERGY)
    starts = (
        np.mean([band for band in bands if band[1] < _MAX_ENERGY][-1])
        for bands in (near.basins.basins[0].bands, near.basins.doomed)
    )
    return BandedBasin(
        near,
        *(
            trace_cobweb(
                PARAMS, start=float(start), hops=20, max_energy=_MAX_ENERGY, points=250 * points
            )
            for start in starts
        ),
    )


def compare(result: BandedBasin) -> list[Comparison]:
    """Return the gait and the interval that fails."""
    (gait,), ((low, high),) = result.settling.basins.gaits, result.settling.basins.failing
    return [
        Comparison("Gait ε*", "1.04", gait.energy),
        Comparison("Eigenvalue Λ", "-0.32", gait.eigenvalue),
        Comparison("The next hop fails from ε", "5", low, _READ),
        Comparison("The next hop fails until ε", "20", high, _READ),
    ]


def draw(result: BandedBasin) -> Figure:
    """Draw the first bands, and both orbits over many bands."""
    with sheet(f"A banded basin of a massless foot: {stated(PARAMS)}", 6.0) as figure:
        panels = list(figure.subplot_mosaic("aa;bc", height_ratios=(1, 1.7)).values())
        near, settling, failing = panels
        draw_cobweb(near, result.near, legend=False)
        for axes, cobweb in ((settling, result.settling), (failing, result.failing)):
            draw_cobweb(axes, cobweb, legend=False)
            axes.set_xscale("asinh")
            axes.set_yscale("asinh")
            axes.set(xlim=(0, _MAX_ENERGY), ylim=(-1, _MAX_ENERGY))
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_ticks(_TICKS, map(str, _TICKS))
                axis.minorticks_off()
        failing.plot(*result.failing.orbit[-2:], "X", color="black", ms=6, label="failure")
        legend_below(figure, panels)
        letter(
            panels,
            "The first bands: where P < 0 the robot stays in its crater",
            f"From ε = {result.settling.orbit[0]:.0f} the hops reach the gait",
            f"From ε = {result.failing.orbit[0]:.0f} they end in the crater",
        )
    return figure
