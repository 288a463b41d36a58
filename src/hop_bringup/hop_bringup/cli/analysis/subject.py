"""The robot that a question is about: dimensionless values, or a rig on ground of one stiffness."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from hop_model.params import AnyParams, as_energy

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hop_model.units import Units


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
