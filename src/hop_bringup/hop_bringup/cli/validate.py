"""`hop validate`."""

import os
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from hop_bringup.cli.file_options import (
    REPORTS,
    ColumnOption,
    DecimalOption,
    OutOption,
    OverlayOption,
    path_argument,
    table_option,
)
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_model.errors import InputError

if TYPE_CHECKING:
    from hop_analysis.validation.result import Validation

_METADATA = "metadata.yaml"
_STORAGE = (".mcap", ".db3", ".zstd")
_STYLES = {"passed": "green", "failed": "red", "untested": "yellow"}


def validate(
    path: Annotated[Path, path_argument("PATH", "A bag, a folder of bags, or a table of pairs.")],
    rig: OverlayOption = None,
    out: OutOption = REPORTS,
    json: JsonOption = False,
    touchdown_column: ColumnOption = None,
    next_column: ColumnOption = None,
    energy_unit: Annotated[str | None, table_option("UNIT", "J, mJ, kJ or dimensionless.")] = None,
    decimal: DecimalOption = None,
    ground_stiffness: Annotated[
        float | None,
        table_option("K", "The ground in N/m that scaled a dimensionless table."),
    ] = None,
    injected_energy: Annotated[
        float | None, table_option("E", "Of every row, in J; dimensionless if the table is.")
    ] = None,
    force_ratio: Annotated[float | None, table_option("F", "Of every row.")] = None,
    leg_stiffness: Annotated[float | None, table_option("K", "Of every row, in N/m.")] = None,
) -> None:
    """Compare recorded hops with the energy map, check the rig file, and write a report."""
    from hop_analysis.validation import result
    from hop_analysis.validation.from_bags import evidence_from_bags
    from hop_analysis.validation.from_table import TableOptions, evidence_from_table

    out = out.absolute()
    _check_out(out, path)
    options = TableOptions(
        touchdown_column,
        next_column,
        energy_unit,
        decimal,
        ground_stiffness,
        injected_energy,
        force_ratio,
        leg_stiffness,
    )
    of_a_bag = path.name == _METADATA or path.suffix.lower() in _STORAGE
    if os.path.isfile(path) and not of_a_bag:  # noqa: PTH113 (never raises)
        evidence = evidence_from_table(path, rig, options)
    elif given := [name for name, value in asdict(options).items() if value is not None]:
        raise InputError(f"--{given[0].replace('_', '-')} is for a table, and {path} is none")
    else:
        evidence = evidence_from_bags(path, rig)
    validation = result.validate(evidence)
    report, table = _write(validation, out, f"{path} with {rig}" if rig else str(path))
    terminal = Terminal(stderr=json)
    _show(terminal, validation)
    terminal.say(f"Report: {report}")
    terminal.say(f"Hops:   {table}")
    if json:
        print_json({**_as_json(validation), "report": str(report), "table": str(table)})


def _check_out(out: Path, path: Path) -> None:
    """Refuse, before the work, a place that cannot or must not be written to."""
    try:
        real, source = (Path(os.path.realpath(place)) for place in (out, path))
        there = [folder for folder in (real, *real.parents) if folder.exists()]
        if not there[0].is_dir() or not os.access(there[0], os.W_OK):
            raise InputError(f"cannot write to {out}: {there[0]} is not a folder open to you")
        for folder in there:
            may_be_a_bag = folder == source or (folder / _METADATA).exists()
            if may_be_a_bag and any(file.suffix.lower() in _STORAGE for file in folder.iterdir()):
                raise InputError(f"{out} is inside the bag {folder}: give another --out")
    except OSError as error:
        raise InputError(f"cannot write to {out}: {error.strerror}") from error


def _write(validation: "Validation", out: Path, subject: str) -> tuple[Path, Path]:
    from hop_analysis.validation.report import hops_csv, report_html
    from hop_bringup.run_folder import make_dated_folder, writing_to

    page, rows = report_html(validation, subject), hops_csv(validation)
    with writing_to(out):
        folder = make_dated_folder(out, "validation_")
        report, table = folder / "report.html", folder / "hops.csv"
        report.write_bytes(page.encode("utf-8", "replace"))
        table.write_bytes(rows.encode("utf-8-sig", "replace"))  # the mark tells Excel the encoding
    return report, table


def _show(terminal: Terminal, validation: "Validation") -> None:
    for note in validation.warnings:
        terminal.say(note, "yellow")
    label = " (Simulated data.)" * validation.evidence.simulated
    terminal.say(validation.verdict + label, f"bold {_STYLES[validation.status.value]}")
    for suspect in validation.suspects:
        terminal.say(f"Suspect: {suspect.text}", "red")
    terminal.say()
    terminal.say(f"Stiffness: {validation.stiffness_text}")
    if count := validation.stiffness.count:
        terminal.say(
            f"Error:     {validation.rms_error:.4f} J rms over {count} hop{'s' * (count > 1)}"
        )
    for reason, count in Counter(pair.reason for pair in validation.excluded).most_common():
        terminal.say(f"Excluded:  {count}, as {reason}")
    terminal.say()
    for check in validation.checks.values():
        status, unit = check.status.value, f" {check.unit}".rstrip()
        allowed = f"{check.expected:.4g} ± {check.tolerance:.3g}"
        measured = check.measured
        by_its_interval = abs(measured.value - check.expected) > check.tolerance
        ends = f" ({measured.low:.4g} to {measured.high:.4g})"
        ends *= by_its_interval and status == "passed"
        values = f"{measured.value:.4g}{unit}{ends}, expected {allowed}"
        line = f"{status:8}  {check.title:48}  {values if status != 'untested' else ''}"
        terminal.say(line.rstrip(), None if status == "passed" else _STYLES[status])
    terminal.say()


def _as_json(validation: "Validation") -> dict[str, Any]:
    fit = validation.stiffness
    return {
        "status": validation.status.value,
        "verdict": validation.verdict,
        "suspects": [asdict(suspect) for suspect in validation.suspects],
        "hops": fit.count,
        "excluded": len(validation.excluded),
        "rms_error": validation.rms_error,
        "stiffness": fit.value,
        "stiffness_low": fit.low,
        "stiffness_high": fit.high,
        "bed_spread": validation.bed.spread,
        "checks": {
            name: {"status": c.status.value, "expected": c.expected, **asdict(c.measured)}
            for name, c in validation.checks.items()
        },
        "gaits": [
            {**gait.setting._asdict(), "measured": gait.measured, "predicted": gait.predicted}
            for gait in validation.gaits
        ],
        "simulated": validation.evidence.simulated,
        "warnings": validation.warnings,
    }
