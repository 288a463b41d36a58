"""Finds the events of a hop in noisy samples, and measures the hop, the ground and the rig."""

from hop_model.tracking.tracker import HopTracker, Phase

__all__ = ["HopTracker", "Phase"]
