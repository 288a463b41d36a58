"""The motor board and the gantry on pseudo-terminals, for the real drivers to talk to."""
