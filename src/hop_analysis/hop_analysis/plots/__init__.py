"""Drawing functions. Each takes Matplotlib axes and a result, and computes no gaits itself."""

from hop_analysis.plots.bifurcation import draw_bifurcation, draw_lyapunov
from hop_analysis.plots.cobweb import draw_basins, draw_cobweb, draw_gaits
from hop_analysis.plots.design import draw_designs, draw_surface, draw_tradeoff
from hop_analysis.plots.sweep import draw_heat_map, draw_sweep
from hop_analysis.plots.trajectory import (
    draw_hops,
    draw_stance,
    draw_stance_forces,
    draw_touchdown_energies,
)

__all__ = [
    "draw_basins",
    "draw_bifurcation",
    "draw_cobweb",
    "draw_designs",
    "draw_gaits",
    "draw_heat_map",
    "draw_hops",
    "draw_lyapunov",
    "draw_stance",
    "draw_stance_forces",
    "draw_surface",
    "draw_sweep",
    "draw_touchdown_energies",
    "draw_tradeoff",
]
