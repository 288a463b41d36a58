"""What a hop is: the model, its exact solver and the rig's description. None of it needs ROS.

The public names are those below and those of `hop_model.gaits`; see docs/library.md. Each loads on
first use, so that a program that only reads a rig file does not wait for Numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "AnyParams",
    "Controls",
    "Domain",
    "EnergyBooks",
    "Event",
    "EventKind",
    "Failure",
    "FixedSpring",
    "GroundEstimate",
    "Hop",
    "HopError",
    "HopEvent",
    "HopEventKind",
    "HopFlag",
    "HopSummary",
    "InputError",
    "Motion",
    "Params",
    "Rig",
    "RigError",
    "RigFile",
    "Sample",
    "Spring",
    "Style",
    "Trajectory",
    "Units",
    "extension_spring",
    "hop_map",
    "hop_map_each",
    "load_rig",
    "next_energy",
    "rig_params",
    "solve_hop",
]

_HOMES = {
    "_solver.books": ("EnergyBooks",),
    "_solver.state": ("Motion",),
    "board": ("Sample", "Spring"),
    "energy_map": ("hop_map", "hop_map_each"),
    "errors": ("HopError", "InputError", "RigError"),
    "hop": ("Domain", "Event", "EventKind", "Failure", "Hop", "Trajectory", "solve_hop"),
    "law": ("extension_spring",),
    "params": ("AnyParams", "FixedSpring", "Params"),
    "records": ("GroundEstimate", "HopEvent", "HopEventKind", "HopFlag", "HopSummary"),
    "rig": ("Controls", "Rig", "RigFile", "Style"),
    "rig_file": ("load_rig",),
    "si_map": ("next_energy",),
    "units": ("Units", "rig_params"),
}

if TYPE_CHECKING:
    from hop_model._solver.books import EnergyBooks
    from hop_model._solver.state import Motion
    from hop_model.board import Sample, Spring
    from hop_model.energy_map import hop_map, hop_map_each
    from hop_model.errors import HopError, InputError, RigError
    from hop_model.hop import Domain, Event, EventKind, Failure, Hop, Trajectory, solve_hop
    from hop_model.law import extension_spring
    from hop_model.params import AnyParams, FixedSpring, Params
    from hop_model.records import GroundEstimate, HopEvent, HopEventKind, HopFlag, HopSummary
    from hop_model.rig import Controls, Rig, RigFile, Style
    from hop_model.rig_file import load_rig
    from hop_model.si_map import next_energy
    from hop_model.units import Units, rig_params
else:  # A type checker that saw this would accept any name.

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                value = globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
