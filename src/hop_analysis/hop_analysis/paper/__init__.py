"""The ten figures of Lynch et al., and the paper's numbers beside ours.

Each figure has a module with three functions: ``compute`` returns a result, which ``draw`` turns
into a figure and ``compare`` into a list of `Comparison`. ``compute`` takes the count of points
along an axis, or for the figures in `FROM_EXPERIMENT` an `experiment.Experiment`.
"""

from importlib import import_module
from types import ModuleType

from hop_analysis.paper.comparison import Comparison

__all__ = ["FIGURES", "FROM_EXPERIMENT", "POINTS", "Comparison", "figure_module"]

FIGURES = {
    1: "from_rest",
    2: "ground",
    3: "pairs",
    4: "foot_mass",
    5: "bifurcation",
    6: "massless_gaits",
    7: "surface",
    8: "basin_boundary",
    9: "banded_basin",
    10: "tradeoff",
}
"""The name of each figure's module, by the figure's number in the paper."""

FROM_EXPERIMENT = (2, 3)

POINTS = 120
"""Enough for print."""


def figure_module(number: int) -> ModuleType:
    """Import the module of this figure."""
    return import_module(f"{__name__}.{FIGURES[number]}")
