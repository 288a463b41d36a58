"""The robot that a question is about: dimensionless values, or a rig on ground of one stiffness."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hop_model.errors import InputError
from hop_model.params import AnyParams, FixedSpring, Params, as_energy

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hop_model.units import Units

_RIG = "The robot, as a rig (by default, the paper's)"
_FOR_THE_RIG = ("rig", "ground_stiffness")
_SWITCHING_LAW = ("injected", "force_ratio", "stiffness_ratio")
_FIXED_SPRING = ("stiffness_ratio", "extension_ratio")


StartOption = Annotated[
    float | None,
    typer.Option(
        metavar="E", help="The first touchdown energy, dimensionless; else 0, or the rig's drop."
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
        float | None, _ratio("M", "The foot's mass over the body's; 0 if not given.")
    ] = None
    friction: Annotated[
        float | None, _ratio("C", "The rail's friction over the weight; 0 if not given.")
    ] = None
    extension_ratio: Annotated[
        float | None,
        _ratio("K", "The earlier controller's fixed stiffness in extension, in place of E and F."),
    ] = None
    rig: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A rig file. Answers come in SI too.", rich_help_panel=_RIG
        ),
    ] = None
    ground_stiffness: Annotated[
        float | None,
        typer.Option(
            metavar="K", help="In N/m; else the rig file's simulated ground.", rich_help_panel=_RIG
        ),
    ] = None


@dataclass(frozen=True)
class Subject:
    """The parameters and, if they come from a rig, its units and its name."""

    params: AnyParams
    units: "Units[float] | None" = None
    source: str = ""
    varied: tuple[str, ...] = ()
    """The parameters that the question varies, so that their values here mean nothing."""

    def introduction(self) -> list[str]:
        """Return the lines that say what is being analysed."""
        if self.units is None:
            return [self._in_words().capitalize()]
        ground, unit = f"ground of {self.units.stiffness:g} N/m", f"{self.units.energy:.4g} J"
        return [f"{self.source} on {ground}, where a unit of energy is {unit}:", self._in_words()]

    def as_json(self) -> dict[str, Any]:
        """Return the parameters, and the SI size of each unit."""
        names = ("energy", "length", "time", "force", "stiffness")
        units = self.units and {name: getattr(self.units, name) for name in names}
        return {"params": self._fixed(), "units": units}

    @contextmanager
    def figure(self, title: str, width: float, height: float) -> Iterator["Figure"]:
        """Yield a `styled_figure` that states the parameters beneath."""
        from hop_analysis.figure_style import GREY, styled_figure

        with styled_figure(title, width, height) as figure:
            figure.supxlabel(self._in_words(), fontsize=8.5, color=GREY)
            yield figure

    def energy_columns(
        self, energy: Any, name: str = "energy", friction: Any = None
    ) -> dict[str, Any]:
        """Return touchdown energies and, for a rig, the same in J and the height of their fall."""
        import numpy as np

        energy = np.asarray(energy, dtype=float)
        if self.units is None:
            return {name: energy}
        friction = self.params.friction if friction is None else friction
        height = energy / (1.0 - friction) * self.units.length
        return {name: energy, f"{name}_j": energy * self.units.energy, "height_m": height}

    def with_si(self, columns: Mapping[str, Any]) -> dict[str, Any]:
        """Return arrays of parameters and, for a rig, the controls among them in SI too."""
        if self.units is None:
            return dict(columns)
        in_si = {
            "injected": ("injected_j", self.units.energy),
            "stiffness_ratio": ("leg_n_per_m", self.units.stiffness),
            "extension_ratio": ("extension_n_per_m", self.units.stiffness),
        }
        both = {}
        for name, column in columns.items():
            both[name] = column
            if name in in_si:
                both[in_si[name][0]] = column * in_si[name][1]
        return both

    def first_energy(self, given: float | None) -> float:
        """Return the first touchdown's energy: as given, or of the rig's drop, or 0 for rest."""
        if given is not None:
            return as_energy(given, "--start")
        if self.units is None:
            return 0.0
        drop = self.units.rig.controls.drop_height / self.units.length
        return drop * (1.0 - self.params.friction)

    def _fixed(self) -> dict[str, float]:
        return {key: value for key, value in asdict(self.params).items() if key not in self.varied}

    def _in_words(self) -> str:
        fixed = self._fixed().items()
        return ", ".join(f"{name.replace('_', ' ')} {value:.5g}" for name, value in fixed)


def choose_subject(options: RobotOptions, implied: Mapping[str, float] | None = None) -> Subject:
    """Return what the options describe. ``implied`` has a stand-in for each varied value."""
    implied = implied or {}
    given = {name: value for name, value in asdict(options).items() if value is not None}
    ratios = {name: value for name, value in given.items() if name not in _FOR_THE_RIG}
    if twice := [name for name in implied if name in ratios]:
        raise InputError(f"{flag(twice[0])} is varied or sought here: leave it out")
    if "extension_ratio" in implied:  # A rig file describes only the paper's controller.
        ratios["extension_ratio"] = implied["extension_ratio"]
    if not ratios:
        return replace(_from_rig(options.rig, options.ground_stiffness), varied=tuple(implied))
    if for_the_rig := [name for name in _FOR_THE_RIG if name in given]:
        raise InputError(
            f"{flag(for_the_rig[0])} is for a rig, and {flag(next(iter(ratios)))} is "
            "dimensionless: describe the robot one way or the other"
        )
    return Subject(_from_ratios({**implied, **ratios}), varied=tuple(implied))


def flag(name: str) -> str:
    """Return a parameter's name as it is typed."""
    return "--" + name.replace("_", "-")


def _from_ratios(ratios: dict[str, float]) -> AnyParams:
    needed = _FIXED_SPRING if "extension_ratio" in ratios else _SWITCHING_LAW
    if extra := [name for name in _SWITCHING_LAW if name in ratios and name not in needed]:
        raise InputError(
            f"--extension-ratio selects the earlier controller, which has no {flag(extra[0])}"
        )
    if missing := [flag(name) for name in needed if name not in ratios]:
        raise InputError(
            f"{' and '.join(missing)} {'is' if len(missing) == 1 else 'are'} missing: describe "
            "the robot in full with dimensionless values, or give --rig in their place"
        )
    return (FixedSpring if needed is _FIXED_SPRING else Params)(**ratios)


def _from_rig(path: Path | None, ground_stiffness: float | None) -> Subject:
    from hop_model.rig_file import load_rig
    from hop_model.units import Units, rig_params

    changes = {"simulation": {"ground_stiffness": [ground_stiffness]}}
    rig = load_rig(path and path.expanduser(), None if ground_stiffness is None else changes)
    stiffness = rig.simulation.ground_stiffness[0]
    source = "The paper's rig" if path is None else f"The rig in {path}"
    return Subject(rig_params(rig, stiffness), Units(rig, stiffness), source)
