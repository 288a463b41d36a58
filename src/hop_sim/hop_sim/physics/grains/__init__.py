"""A bed of grains in LAMMPS as the ground. `docs/grains.md` describes it."""
