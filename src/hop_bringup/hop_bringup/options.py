"""What a user can choose about a run, on the command line or as launch arguments."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING

from hop_bringup.console.address import Address
from hop_bringup.network import ALONE, Network
from hop_model.errors import InputError

if TYPE_CHECKING:
    from hop_model.rig import RigFile

DEFAULT_HOPS = 12
DEFAULT_OUT = Path("runs")
MAX_HOPS = 1_000_000


class Plant(Enum):
    """What the controller drives."""

    SIM = "sim"
    EMULATOR = "emulator"
    """The real drivers, on emulated devices."""
    HARDWARE = "hardware"

    @property
    def simulated(self) -> bool:
        """Whether the robot and the ground exist only in the computer."""
        return self is not Plant.HARDWARE


@dataclass(frozen=True)
class Script:
    """The node that conducts a run. If it ``commands`` the motor itself, no controller runs."""

    module: str
    parameters: Mapping[str, str | int | float | bool] = field(default_factory=dict)
    commands: bool = False


@dataclass(frozen=True)
class RunOptions:
    """A run. With ``hops`` 0 it goes on until stopped; ``fast`` puts the plant in lockstep."""

    rig: "RigFile"
    plant: Plant = Plant.SIM
    hops: int = DEFAULT_HOPS
    fast: bool = False
    script: Script | None = None
    """In place of hopping."""
    network: Network = ALONE
    console: Address | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.hops <= MAX_HOPS:
            raise InputError(
                f"hops is {self.hops}, but should be from 1 to {MAX_HOPS}, or 0 to hop until Ctrl-C"
            )
        if self.fast and not self.plant.simulated:
            raise InputError("hardware runs in real time: fast is for a simulated plant")
        if self.on_grains:
            object.__setattr__(self, "fast", True)

    @property
    def on_grains(self) -> bool:
        """Whether the ground is simulated grains. They cannot keep real time: ``fast`` is set."""
        return self.plant.simulated and self.rig.simulation.on_grains


def choose_rig(
    path: Path | None,
    ground_stiffness: str | float | Sequence[float] | None = None,
    seed: int | str | None = None,
    plant: Plant = Plant.SIM,
    *,
    realistic: bool = False,
) -> "RigFile":
    """Return the rig in the file, with the simulator's options as typed laid over it."""
    from hop_bringup.ground_file import with_ground_curve
    from hop_model.realistic import with_flaws
    from hop_model.rig_file import load_rig

    simulation: dict[str, object] = {}
    if isinstance(ground_stiffness, str):
        values = [value.strip() for value in ground_stiffness.split(",")]
        if any(re.fullmatch(r"\d{1,2}", value) for value in values[:-1]):
            raise InputError(
                f"the ground stiffness is {ground_stiffness!r:.40}, but commas separate one hop's "
                "value from the next: write each in N/m, as in 4800,6000"
            )
        simulation["ground_stiffness"] = values
    elif ground_stiffness is not None:
        simulation["ground_stiffness"] = ground_stiffness
    if seed is not None:
        simulation["seed"] = seed
    path = path and path.expanduser()
    if plant.simulated:
        rig = with_ground_curve(load_rig(path, changes={"simulation": simulation}))
        if ground_stiffness is not None and rig.simulation.measured:
            raise InputError(
                f"a ground stiffness does not apply to the measured curve of {path}: "
                "set simulation.ground_file_scale there"
            )
        return with_flaws(rig) if realistic else rig
    if realistic or simulation:
        option = next(iter(simulation), "realistic")
        raise InputError(f"{option} is for a simulated plant, not for hardware")
    rig = load_rig(path)
    return load_rig(
        path,
        changes={
            "bed": {"keeps_craters": True},
            "board": {"port": _port("board.port", rig.board.port)},
            "gantry": {"port": _port("gantry.port", rig.gantry.port)},
        },
    )


def with_target(rig: "RigFile", height: float | str | None, style: str | None) -> "RigFile":
    """Return ``rig`` with the planner's options as typed laid over it."""
    from hop_model.rig_file import change_rig

    given = {"target_height": height, "style": style and style.lower()}
    controls = {name: value for name, value in given.items() if value is not None}
    rig = change_rig(rig, {"controls": controls}) if controls else rig
    if style is not None and not rig.controls.target_height:
        raise InputError("a style is for holding a height: give a target height too, in m")
    return rig


def _port(key: str, port: str) -> str:
    """Return the port as the nodes, which work in the run's folder, can find it."""
    if not port:
        raise InputError(
            f"hardware needs a rig file that sets {key}, such as /dev/serial/by-id/usb-...; "
            "'hop doctor' then checks it"
        )
    return str(Path(port).expanduser().absolute())
