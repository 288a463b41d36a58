"""Force against depth from a slow press into the ground, and the stiffness that it shows."""
