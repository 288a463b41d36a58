"""The map's analysis in reverse: which controls give a wanted gait. Everything is dimensionless."""

from hop_analysis.design.curves import basin_boundary, eigenvalue_curve
from hop_analysis.design.designs import Designs, SpringDesigns
from hop_analysis.design.surface import efficiency_against_margin, gait_springs, gait_surface
from hop_analysis.design.thresholds import least_extension_ratio, least_injected

__all__ = [
    "Designs",
    "SpringDesigns",
    "basin_boundary",
    "efficiency_against_margin",
    "eigenvalue_curve",
    "gait_springs",
    "gait_surface",
    "least_extension_ratio",
    "least_injected",
]
