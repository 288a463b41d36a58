"""What the energy map does hop after hop: gaits, orbits and basins. See docs/library.md.

The names below are `hop_model`'s own, and load on first use as they do there.
"""

from typing import TYPE_CHECKING

import hop_model

if TYPE_CHECKING:
    from hop_model.gaits.basins import Basin, Basins, find_basins
    from hop_model.gaits.fixed_points import Gait, find_gaits
    from hop_model.gaits.iteration import Attractor, Fate, attractor, iterate, lyapunov
    from hop_model.gaits.orbits import Orbit, find_orbits
    from hop_model.params import FixedSpring

__all__ = [
    "Attractor",
    "Basin",
    "Basins",
    "Fate",
    "FixedSpring",
    "Gait",
    "Orbit",
    "attractor",
    "find_basins",
    "find_gaits",
    "find_orbits",
    "iterate",
    "lyapunov",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(hop_model, name)
