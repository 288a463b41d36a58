"""The run behind a calibration, of which only the bag matters."""

from pathlib import Path

from hop_bringup.cli.output import Terminal
from hop_bringup.cli.run_display import RunDisplay
from hop_bringup.options import RunOptions
from hop_bringup.report import Outcome
from hop_bringup.run import run
from hop_bringup.signals import StopRequest, ignore_signals
from hop_model.errors import RigError


def record_script(
    options: RunOptions, out: Path, terminal: Terminal, stop: StopRequest, *, task: str, end: str
) -> Path:
    """Carry out ``task`` and return its bag. Raise `RigError` if it stops before its ``end``."""
    display = RunDisplay(terminal, options, task)
    report = run(options, out, display, lambda: stop.made or terminal.gone)
    ignore_signals()
    display.finished(report)
    if report.outcome is not Outcome.DONE or report.bag is None:
        raise RigError(report.problem or f"stopped before {end}")
    return report.bag
