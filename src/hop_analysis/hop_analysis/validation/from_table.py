"""Evidence from a plain table of energy pairs, as another lab might send."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, nan
from pathlib import Path

import numpy as np

from hop_analysis.estimator.grid import Floats
from hop_analysis.tables import Column, Quantity, Table, read_table
from hop_analysis.validation.evidence import Evidence, Pair
from hop_model.errors import InputError
from hop_model.records import HopFlag, HopSummary, describe_flags
from hop_model.rig_file import load_rig

MAX_ROWS = 50_000

_DIMENSIONLESS = "dimensionless"
_MOST_SETTINGS = 12  # with more values than this, a column of injected energy is a measurement
_SPRING_UNITS = {"n/m": 1.0, "n/cm": 100.0, "n/mm": 1e3, "kn/m": 1e3}
_TOUCHDOWN = ("touchdown energy", "touchdown", "td", "impact", "before", "in", "energy", "eps", "ε")
_NEXT = ("next energy", "next", "after", "out", "p")


@dataclass(frozen=True)
class TableOptions:
    """The options of `hop validate` that settle what a table leaves open."""

    touchdown_column: str | None = None
    next_column: str | None = None
    energy_unit: str | None = None
    decimal: str | None = None
    ground_stiffness: float | None = None
    injected_energy: float | None = None
    force_ratio: float | None = None
    leg_stiffness: float | None = None


def evidence_from_table(path: Path, rig_file: Path | None, options: TableOptions) -> Evidence:
    """Read the pairs. A control comes from its option, or else its column, or else the rig."""
    rig = load_rig(rig_file).without_simulation()
    reader = _Reader(read_table(path, options.decimal, option="--decimal"), options, rig.weight)
    if rig_file is None:
        reader.notes.append("The masses and the friction are the default rig's. Give --rig FILE.")
    columns = {
        "injected_energy": reader.injected_energy(),
        "force_ratio": reader.plain("force ratio", "phi", "φ"),
        "leg_stiffness": reader.leg_stiffness(),
    }
    saturated, excluded = reader.plain("saturated", "saturation", "sat"), reader.plain("excluded")
    delivered = reader.delivered()
    touchdown, following = reader.energies()
    controls = []
    for name, column in columns.items():
        given, option = getattr(options, name), f"--{name.replace('_', '-')}"
        if given is not None and not 0 < given < inf:
            raise InputError(f"{option} is {given:g}, but must be a number above 0")
        if given is not None:
            value = given * ((reader.scale or 1.0) if name == "injected_energy" else 1.0)
        elif column is not None:
            value = column
        else:
            value = getattr(rig.controls, name)
            reader.notes.append(f"No column or {option}: took the rig file's {name}, {value:g}.")
        controls.append(np.broadcast_to(value, touchdown.shape))
    if saturated is None:
        reader.notes.append("No column 'saturated' of 0 and 1 marks drops to leave out.")
    commanded = len(np.unique(controls[0])) <= _MOST_SETTINGS
    names, pairs = ("touchdown_energy", "next_energy", *columns, *delivered), []
    for row, values in enumerate(
        np.array([touchdown, following, *controls, *delivered.values()]).T.tolist()
    ):
        flags = HopFlag.SATURATED if saturated is not None and saturated[row] > 0 else 0
        hop = HopSummary(row + 1, flags=int(flags), **dict(zip(names, values, strict=True)))
        marked = (
            "the table marks it as excluded" if excluded is not None and excluded[row] > 0 else ""
        )
        energy = hop.injected_energy if commanded else nan
        pairs.append(Pair(path.name, hop, describe_flags(flags) or marked, energy))
    return Evidence(rig, tuple(pairs), notes=tuple(reader.notes))


class _Reader:
    """Takes columns out of a table in SI units, and notes which it took."""

    def __init__(self, table: Table, options: TableOptions, weight: float) -> None:
        if (rows := len(table.columns[0].values)) > MAX_ROWS:
            raise InputError(f"{table.source} has {rows} rows, but at most {MAX_ROWS} are taken")
        self._table, self._options = table, options
        self._taken: list[Column] = []
        self.notes = list(table.warnings)
        self.scale: float | None = None
        """The unit of energy of a dimensionless table, in J."""
        if (options.energy_unit or "").lower() == _DIMENSIONLESS:
            self.scale = weight**2 / self._ground("dimensionless energies")

    def energies(self) -> tuple[Floats, Floats]:
        """Return the touchdown energies and the next ones."""
        following = self._energy(_NEXT, self._options.next_column, "--next-column")
        choice = self._options.touchdown_column
        return self._energy(_TOUCHDOWN, choice, "--touchdown-column"), following

    def injected_energy(self) -> Floats | None:
        column = self._optional("injected energy", "injected", "inj", "einj")
        return None if column is None else self._joules(column)

    def delivered(self) -> dict[str, Floats]:
        """Return the delivered controls, if there are both and no option sets others."""
        energy, ratio = self._optional("delivered energy"), self.plain("delivered ratio")
        given = self._options.injected_energy, self._options.force_ratio
        if energy is None or ratio is None or given != (None, None):
            return {}
        return {"delivered_energy": self._joules(energy), "delivered_ratio": ratio}

    def leg_stiffness(self) -> Floats | None:
        if ratio := self._optional("stiffness ratio", "kappa", "κ"):
            return ratio.values * self._ground("a stiffness ratio")
        column = self._optional("leg stiffness", "kc")
        if column is None or self._options.leg_stiffness is not None:
            return None
        if (unit := column.unit.lower().replace(" ", "")) not in _SPRING_UNITS:
            raise InputError(
                f"{self._table.source}: {column} needs a unit (N/m, N/cm, N/mm or kN/m) in its "
                "heading. Or give --leg-stiffness"
            )
        return column.values * _SPRING_UNITS[unit]

    def plain(self, *keywords: str) -> Floats | None:
        column = self._optional(*keywords)
        return None if column is None else column.values

    def _optional(self, *keywords: str) -> Column | None:
        found = [c for c in self._table.columns if c.mentions(keywords) and c not in self._taken]
        if len(found) > 1:
            raise InputError(
                f"{self._table.source}: {found[0]} and {found[1]} may both hold the {keywords[0]}. "
                "Rename one"
            )
        return self._take(found[0], keywords[0]) if found else None

    def _energy(self, keywords: Sequence[str], choice: str | None, option: str) -> Floats:
        # A telling name wins over a column that merely mentions energy.
        if len(self._table.candidates(None, keywords[:2], self._taken)) == 1:
            keywords = keywords[:2]
        column = self._table.choose(
            Quantity.ENERGY, keywords, choice, option=option, besides=self._taken
        )
        return self._joules(self._take(column, keywords[0]))

    def _take(self, column: Column, meaning: str) -> Column:
        self._taken.append(column)
        self.notes.append(f"Read {column} as '{meaning}'.")
        return column

    def _joules(self, column: Column) -> Floats:
        if self.scale is not None:
            if column.quantity is Quantity.ENERGY:
                raise InputError(f"{self._table.source}: {column} is not {_DIMENSIONLESS}")
            return column.values * self.scale
        if not self._options.energy_unit and column.quantity is not Quantity.ENERGY:
            raise InputError(
                f"{self._table.source}: {column} has no unit of energy. Give --energy-unit "
                f"(J, mJ, kJ or {_DIMENSIONLESS})"
            )
        return column.in_si(Quantity.ENERGY, self._options.energy_unit, option="--energy-unit")

    def _ground(self, what: str) -> float:
        stiffness = self._options.ground_stiffness
        if stiffness is None or not 100 <= stiffness <= 1e6:
            raise InputError(
                f"{self._table.source}: {what} can only be read with --ground-stiffness, the value "
                "from 100 to 1,000,000 N/m that the table was scaled with"
            )
        return stiffness
