"""The energy map over many parameters, energies or hops. Everything is dimensionless."""

from hop_analysis.sweeps.branches import Bifurcation, OrbitPoints, bifurcation
from hop_analysis.sweeps.cobweb import Cobweb, trace_cobweb
from hop_analysis.sweeps.grid import Sweep, sweep
from hop_analysis.sweeps.hopping import Hopping, Span, follow_hops
from hop_analysis.sweeps.many_hops import map_many

__all__ = [
    "Bifurcation",
    "Cobweb",
    "Hopping",
    "OrbitPoints",
    "Span",
    "Sweep",
    "bifurcation",
    "follow_hops",
    "map_many",
    "sweep",
    "trace_cobweb",
]
