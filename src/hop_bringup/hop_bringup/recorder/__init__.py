"""The node that writes a run's bag, which is readable whenever and however the run ends."""
