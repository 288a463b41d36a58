"""What the energy map does hop after hop: gaits, orbits and basins. See docs/library.md."""
