"""What a hop is: the model, its exact solver and the energy map. Nothing here needs ROS.

The names below load on first use, so that a program that only reads a rig file does not wait
for Numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hop_model.energy_map import hop_map
    from hop_model.hop import Hop, solve_hop
    from hop_model.params import Params

__all__ = ["Hop", "Params", "hop_map", "solve_hop"]

_MODULES = {"Hop": "hop", "Params": "params", "hop_map": "energy_map", "solve_hop": "hop"}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
