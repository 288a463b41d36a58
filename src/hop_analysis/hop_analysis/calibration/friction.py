"""Fits the rail's friction to free falls."""

from hop_analysis.validation.checks import FRICTION_RESOLUTION
from hop_analysis.validation.evidence import Evidence
from hop_analysis.validation.regression import Estimate, average
from hop_model.errors import InputError


def fit_friction(evidence: Evidence) -> Estimate:
    """Return the friction as a share of the robot's weight. The stated one plays no part."""
    fit = average((landing.friction for landing in evidence.dynamics), FRICTION_RESOLUTION)
    if not fit.count:
        raise InputError("the samples show no free fall of 5 mm or more")
    return fit
