"""The options that describe the robot: dimensionless values, or a rig file. Not both."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from hop_bringup.cli.analysis.subject import Subject
from hop_bringup.cli.file_options import RIG_HELP, path_option
from hop_bringup.cli.plant_options import ONE_GROUND_HELP
from hop_model.errors import InputError
from hop_model.params import AnyParams, FixedSpring, Params

_RIG = "The robot, as a rig (by default the paper's), with answers in SI too"
_FOR_THE_RIG = ("rig", "ground_stiffness")
_SWITCHING_LAW = ("injected", "force_ratio", "stiffness_ratio")
_FIXED_SPRING = ("stiffness_ratio", "extension_ratio")


StartOption = Annotated[
    float | None,
    typer.Option(
        metavar="E",
        help="The first touchdown energy, dimensionless. Default: 0, or the rig's drop.",
    ),
]


def _ratio(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="The robot, dimensionless")


@dataclass(frozen=True)
class RobotOptions:
    """The options that describe the robot, its controls and its ground."""

    injected: Annotated[float | None, _ratio("E", "The energy injected in each stance.")] = None
    force_ratio: Annotated[
        float | None, _ratio("F", "The load after the switch, over what the ground bears.")
    ] = None
    stiffness_ratio: Annotated[
        float | None, _ratio("K", "The leg's stiffness in compression, over the ground's.")
    ] = None
    mass_ratio: Annotated[
        float | None, _ratio("M", "The foot's mass over the body's. Default: 0.")
    ] = None
    friction: Annotated[
        float | None, _ratio("C", "The rail's friction over the weight. Default: 0.")
    ] = None
    extension_ratio: Annotated[
        float | None,
        _ratio("K", "The fixed spring's stiffness in extension, in place of E and F."),
    ] = None
    rig: Annotated[Path | None, path_option("FILE", RIG_HELP, _RIG)] = None
    ground_stiffness: Annotated[
        float | None, typer.Option(metavar="K", help=ONE_GROUND_HELP, rich_help_panel=_RIG)
    ] = None


def choose_subject(options: RobotOptions, implied: Mapping[str, float] | None = None) -> Subject:
    """Return what the options describe. ``implied`` has a stand-in for each varied value."""
    implied = implied or {}
    given = {name: value for name, value in asdict(options).items() if value is not None}
    ratios = {name: value for name, value in given.items() if name not in _FOR_THE_RIG}
    if twice := [name for name in implied if name in ratios]:
        raise InputError(f"{_flag(twice[0])} is varied or sought here: leave it out")
    if "extension_ratio" in implied:  # A rig file describes only the paper's controller.
        ratios["extension_ratio"] = implied["extension_ratio"]
    if not ratios:
        return replace(_from_rig(options.rig, options.ground_stiffness), varied=tuple(implied))
    if for_the_rig := [name for name in _FOR_THE_RIG if name in given]:
        raise InputError(
            f"{_flag(for_the_rig[0])} is for a rig, and {_flag(next(iter(ratios)))} is "
            "dimensionless: describe the robot one way or the other"
        )
    return Subject(_from_ratios({**implied, **ratios}), varied=tuple(implied))


def _flag(name: str) -> str:
    """Return a parameter's name as it is typed."""
    return "--" + name.replace("_", "-")


def _from_ratios(ratios: dict[str, float]) -> AnyParams:
    needed = _FIXED_SPRING if "extension_ratio" in ratios else _SWITCHING_LAW
    if extra := [name for name in _SWITCHING_LAW if name in ratios and name not in needed]:
        raise InputError(
            f"--extension-ratio selects the fixed spring, which has no {_flag(extra[0])}"
        )
    if missing := [_flag(name) for name in needed if name not in ratios]:
        raise InputError(
            f"{' and '.join(missing)} {'is' if len(missing) == 1 else 'are'} missing: describe "
            "the robot in full with dimensionless values, or give --rig in their place"
        )
    return (FixedSpring if needed is _FIXED_SPRING else Params)(**ratios)


def _from_rig(path: Path | None, ground_stiffness: float | None) -> Subject:
    from hop_model.rig_file import load_rig
    from hop_model.units import Units, rig_params

    changes = {"simulation": {"ground_stiffness": [ground_stiffness]}}
    rig = load_rig(path, changes=None if ground_stiffness is None else changes)
    stiffness = rig.simulation.ground_stiffness[0]
    source = "The paper's rig" if path is None else f"The rig in {path}"
    return Subject(rig_params(rig, stiffness), Units(rig, stiffness), source)
