"""Chooses each hop's controls, so that the robot holds a height on ground that changes.

`planner.Planner` is the entry. Importing it loads Numba; importing this package or `plan` does not.
"""
