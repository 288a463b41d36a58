"""What a user can choose about a run, on the command line or as launch arguments."""

import re
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING

from hop_model.errors import InputError

if TYPE_CHECKING:
    from hop_model.rig import RigFile

DEFAULT_HOPS = 12
DEFAULT_OUT = Path("runs")
MAX_HOPS = 1_000_000


class Plant(Enum):
    """What the controller drives."""

    SIM = "sim"


@dataclass(frozen=True)
class RunOptions:
    """A run. With ``hops`` 0 it goes on until stopped; ``fast`` puts the plant in lockstep."""

    rig: "RigFile"
    plant: Plant = Plant.SIM
    hops: int = DEFAULT_HOPS
    fast: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.hops <= MAX_HOPS:
            raise InputError(
                f"hops is {self.hops}, but should be from 1 to {MAX_HOPS}, or 0 to hop until Ctrl-C"
            )


def choose_rig(
    path: Path | None, ground_stiffness: str | None = None, seed: int | str | None = None
) -> "RigFile":
    """Return the rig in the file, with the simulator's options as typed laid over it."""
    from hop_model.rig_file import load_rig

    simulation: dict[str, object] = {}
    if ground_stiffness is not None:
        values = [value.strip() for value in ground_stiffness.split(",")]
        if any(re.fullmatch(r"\d{1,2}", value) for value in values[:-1]):
            raise InputError(
                f"the ground stiffness is {ground_stiffness!r:.40}, but commas separate one hop's "
                "value from the next: write each in N/m, as in 4800,6000"
            )
        simulation["ground_stiffness"] = values
    if seed is not None:
        simulation["seed"] = seed
    return load_rig(path and path.expanduser(), {"simulation": simulation})
