"""What the energy map does hop after hop: gaits, orbits and basins. See docs/library.md."""

from hop_model.gaits.basins import Basin, Basins, find_basins
from hop_model.gaits.fixed_points import Gait, find_gaits
from hop_model.gaits.iteration import Attractor, Fate, attractor, iterate, lyapunov
from hop_model.gaits.orbits import Orbit, find_orbits

__all__ = [
    "Attractor",
    "Basin",
    "Basins",
    "Fate",
    "Gait",
    "Orbit",
    "attractor",
    "find_basins",
    "find_gaits",
    "find_orbits",
    "iterate",
    "lyapunov",
]
