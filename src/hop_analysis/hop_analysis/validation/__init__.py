"""Compares measured hops with the energy map, and the rig file with the rig."""
