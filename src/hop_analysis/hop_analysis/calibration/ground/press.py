"""The record of a press, and its form as a table."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hop_analysis.tables import Column, Quantity, Table, read_table
from hop_model.errors import InputError

Floats = NDArray[np.float64]

_DEPTH = (
    *("depth", "sinkage", "penetration", "displacement", "extension", "position", "travel"),
    *("stroke", "distance", "height", "settlement", "crosshead", "z", "pos", "disp"),
    *("weg", "tiefe", "profondeur", "enfoncement", "deplacement", "course", "profundidad"),
    *("desplazamiento", "spostamento", "profondita", "diepte", "глубина", "深度", "位移", "変位"),
)
_FORCE: tuple[str, ...] = (
    *("force", "load", "fz", "f", "kraft", "last", "charge", "effort", "fuerza", "carga"),
    *("forza", "carico", "forca", "kracht", "сила", "力", "载荷", "荷重"),
)
_STRESS = ("stress", "pressure", "spannung", "druck")
_VERTICAL = ("z", "fz", "vertical", "axial", "normal")
_SIMULATED = "# Simulated data"


@dataclass(frozen=True, eq=False)
class Press:
    """A probe's position and the force on it, in the order recorded. Either may have any sign."""

    source: str
    position: Floats  # m
    force: Floats  # N
    origin: str = ""  # which columns or samples these are, for people
    area: float | None = None  # m², of the probe
    simulated: bool = False
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    """What the user says of a table. Each field is the option of the same name."""

    depth_column: str | None = None
    force_column: str | None = None
    depth_unit: str | None = None
    force_unit: str | None = None
    decimal: str | None = None


def read_press(path: Path, layout: Layout | None = None, area: float | None = None) -> Press:
    """Return the press in a table. ``area`` is the probe's, in m², if it is known."""
    layout = layout or Layout()
    table = read_table(path, layout.decimal, option="--decimal")
    if not (layout.depth_column or any(column.heading for column in table.columns)):
        raise InputError(
            f"{path}: the columns have no names. Give --depth-column and --force-column (numbers "
            "from 1), and --depth-unit and --force-unit"
        )
    taken = table.named(layout.force_column) if layout.force_column else []
    depth = _choose(table, Quantity.LENGTH, _DEPTH, layout.depth_column, "--depth-column", taken)
    quantity, keywords = Quantity.FORCE, _FORCE
    if not table.candidates(quantity, keywords) and table.candidates(Quantity.STRESS, _STRESS):
        quantity, keywords = Quantity.STRESS, _STRESS
    load = _choose(table, quantity, keywords, layout.force_column, "--force-column", [depth])
    if not (depth.unit or layout.depth_unit or load.unit or layout.force_unit):
        raise InputError(
            f"{path}: {depth} and {load} have no units. Give --depth-unit "
            f"({Quantity.LENGTH.value}) and --force-unit ({quantity.value})"
        )
    position = depth.in_si(Quantity.LENGTH, layout.depth_unit, option="--depth-unit")
    force = _force(load, quantity, layout.force_unit, area)
    whole = np.isfinite(position) & np.isfinite(force)
    warnings = table.warnings
    if not whole.all():
        warnings += (f"Left out {(~whole).sum()} of the rows, for lack of a depth or a force.",)
    order = -1 if _newest_first(table) else 1
    origin = f"depth from {depth}, force from {load}"
    simulated = table.title.startswith(_SIMULATED)
    position, force = position[whole][::order], force[whole][::order]
    return Press(str(path), position, force, origin, area, simulated, warnings)


def write_press(press: Press, path: Path) -> None:
    """Write a press whose position is a depth to a new CSV file, which `read_press` reads."""
    title = f"{_SIMULATED if press.simulated else '# Measured data'}: the foot pressed into the bed"
    with path.open("x", encoding="utf-8") as file:
        file.write(f"{title}\ndepth_m,force_N\n")
        np.savetxt(file, np.column_stack([press.position, press.force]), "%.7f,%.4f")


def _choose(
    table: Table,
    quantity: Quantity,
    keywords: tuple[str, ...],
    choice: str | None,
    option: str,
    besides: list[Column],
) -> Column:
    if not choice:
        found = table.candidates(quantity, keywords, besides)
        if len(vertical := [column for column in found if column.mentions(_VERTICAL)]) == 1:
            return vertical[0]
        rest = [column for column in table.columns if column not in besides]
        if len(rest) == 1 and rest[0].quantity is None:
            return rest[0]
    return table.choose(quantity, keywords, choice, option=option, besides=besides)


def _force(load: Column, quantity: Quantity, unit: str | None, area: float | None) -> Floats:
    if quantity is Quantity.FORCE and load.quantity is not Quantity.STRESS:
        return load.in_si(quantity, unit, option="--force-unit")
    if area is None:
        raise InputError(
            f"{load.source}: {load} is a stress. Give --probe-diameter or --probe-area"
        )
    return area * load.in_si(Quantity.STRESS, unit, option="--force-unit")


def _newest_first(table: Table) -> bool:
    clocks = (column.values for column in table.columns if column.quantity is Quantity.TIME)
    return any(time[0] > time[-1] and not (np.diff(time) > 0).any() for time in clocks)
