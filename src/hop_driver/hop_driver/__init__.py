"""Talks to the devices: the motor board, the gantry, the lift and the blower."""
