"""The compiled parts of the analysis, for Hopstack's own Python and compiled loops.

Each takes a ``case``, the five floats that `hop_model.params.to_case` gives. None checks its
arguments or holds the GIL, and arrays must be contiguous floats. Compile a loop that calls them
with this package's `cached`, whose fingerprint covers these files and the solver's. Importing the
package loads the solver.
"""

from hop_model.gaits.compiled.linking import STALLED, cached
from hop_model.gaits.compiled.roots import fixed_points
from hop_model.gaits.compiled.stability import BANDED, GLOBAL, NO_STABLE_GAIT, SHARED, basin_kind
from hop_model.gaits.compiled.steps import injected_energy, mean_log_slope, orbit, slope, step

__all__ = [
    "BANDED",
    "GLOBAL",
    "NO_STABLE_GAIT",
    "SHARED",
    "STALLED",
    "basin_kind",
    "cached",
    "fixed_points",
    "injected_energy",
    "mean_log_slope",
    "orbit",
    "slope",
    "step",
]
