"""What a hop is: the model, its exact solver, the energy map and its gaits. None needs ROS.

The names below load on first use, so that a program that only reads a rig file does not wait
for Numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hop_model.energy_map import hop_map
    from hop_model.gaits.basins import Basin, Basins, find_basins
    from hop_model.gaits.fixed_points import Gait, find_gaits
    from hop_model.gaits.iteration import Attractor, Fate, attractor, iterate, lyapunov
    from hop_model.gaits.orbits import Orbit, find_orbits
    from hop_model.hop import Hop, solve_hop
    from hop_model.params import AnyParams, FixedSpring, Params

__all__ = [
    "AnyParams",
    "Attractor",
    "Basin",
    "Basins",
    "Fate",
    "FixedSpring",
    "Gait",
    "Hop",
    "Orbit",
    "Params",
    "attractor",
    "find_basins",
    "find_gaits",
    "find_orbits",
    "hop_map",
    "iterate",
    "lyapunov",
    "solve_hop",
]

_MODULES = {
    "AnyParams": "params",
    "Attractor": "gaits.iteration",
    "Basin": "gaits.basins",
    "Basins": "gaits.basins",
    "Fate": "gaits.iteration",
    "FixedSpring": "params",
    "Gait": "gaits.fixed_points",
    "Hop": "hop",
    "Orbit": "gaits.orbits",
    "Params": "params",
    "attractor": "gaits.iteration",
    "find_basins": "gaits.basins",
    "find_gaits": "gaits.fixed_points",
    "find_orbits": "gaits.orbits",
    "hop_map": "energy_map",
    "iterate": "gaits.iteration",
    "lyapunov": "gaits.iteration",
    "solve_hop": "hop",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
