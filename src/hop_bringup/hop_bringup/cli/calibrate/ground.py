"""`hop calibrate ground`."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from hop_bringup.cli.calibrate.ground_report import GroundReport, require_within
from hop_bringup.cli.calibrate.rig_update import RigUpdate, WriteOption
from hop_bringup.cli.file_options import (
    REPORTS,
    ColumnOption,
    DecimalOption,
    OutOption,
    PlotOption,
    RigOption,
    path_argument,
    table_option,
)
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.signals import release_signals
from hop_model.errors import InputError

_BAG_ENDINGS = (".mcap", ".db3", ".zstd", "metadata.yaml")


def ground(
    file: Annotated[Path, path_argument("FILE", "A table of force against depth, or a bag.")],
    max_depth: Annotated[
        float | None, typer.Option(metavar="M", help="Fit only this far below the surface, in m.")
    ] = None,
    probe_diameter: Annotated[
        float | None, typer.Option(metavar="M", help="Of a round probe, in m.")
    ] = None,
    probe_area: Annotated[
        float | None, typer.Option(metavar="M2", help="Of any other probe, in m².")
    ] = None,
    depth_column: ColumnOption = None,
    force_column: ColumnOption = None,
    depth_unit: Annotated[str | None, table_option("UNIT", "m, cm, mm, um or in.")] = None,
    force_unit: Annotated[str | None, table_option("UNIT", "N, kN, mN, lbf or kgf.")] = None,
    decimal: DecimalOption = None,
    rig: RigOption = None,
    write: WriteOption = False,
    plot: PlotOption = True,
    out: OutOption = REPORTS,
    json: JsonOption = False,
) -> None:
    """Fit the ground's stiffness to a slow press: its surface layer, and the bulk below."""
    release_signals()
    require_within("--max-depth", max_depth, 1e-4, 2, "m")
    area = _area(probe_diameter, probe_area)
    update = RigUpdate(rig, write=write)

    from hop_analysis.calibration.ground.press import Layout, read_press
    from hop_model.rig_file import load_rig

    foot_area = load_rig(rig).robot.foot_area
    layout = Layout(depth_column, force_column, depth_unit, force_unit, decimal)
    if file.is_dir() or file.name.lower().endswith(_BAG_ENDINGS):
        from hop_analysis.calibration.ground.recorded import recorded_press

        if layout != Layout():
            raise InputError(f"{file} is a bag: the options for columns and units are for tables")
        press = recorded_press(file)
        press = replace(press, area=area or press.area)
    else:
        press = read_press(file, layout, area)

    from hop_analysis.calibration.ground.fit import fit_ground

    report = GroundReport(Terminal(stderr=json), press, fit_ground(press, max_depth), foot_area)
    report.show()
    if plot:
        report.plot(out, file.resolve().stem)
    report.offer(update)
    if json:
        print_json(report.values)


def _area(diameter: float | None, area: float | None) -> float | None:
    require_within("--probe-diameter", diameter, 1e-3, 1, "m")
    require_within("--probe-area", area, 1e-6, 1, "m²")
    if diameter and area:
        raise InputError("give --probe-diameter or --probe-area, not both")
    return math.pi * diameter**2 / 4 if diameter else area
