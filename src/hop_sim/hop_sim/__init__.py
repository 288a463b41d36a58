"""The simulated plant and its node."""
