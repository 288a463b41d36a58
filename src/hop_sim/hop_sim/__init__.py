"""Stands in for the devices: the simulated plant, and the emulated motor board and gantry."""
