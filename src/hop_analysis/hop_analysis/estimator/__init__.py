"""Estimates the ground's stiffness from the energy map, hop by hop. Needs no ROS."""

from hop_analysis.estimator.bed_map import Spot
from hop_analysis.estimator.ground_estimator import GroundEstimator

__all__ = ["GroundEstimator", "Spot"]
