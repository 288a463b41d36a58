"""The energy map over many parameters, on all cores. Everything is dimensionless."""

from hop_analysis.sweeps._parallel import Progress
from hop_analysis.sweeps.branches import Bifurcation, OrbitPoints, bifurcation
from hop_analysis.sweeps.grid import Sweep, sweep
from hop_analysis.sweeps.hops import map_many

__all__ = ["Bifurcation", "OrbitPoints", "Progress", "Sweep", "bifurcation", "map_many", "sweep"]
