"""Finds the events of a hop in noisy samples, and measures the hop."""

from hop_model.tracking.tracker import HopTracker, Phase

__all__ = ["HopTracker", "Phase"]
