"""The run behind a calibration, of which only the bag matters."""

from pathlib import Path

from hop_bringup.cli.output import Terminal
from hop_bringup.cli.plant_options import PlantOptions
from hop_bringup.cli.run_display import RunDisplay
from hop_bringup.network import choose_network
from hop_bringup.options import RunOptions, Script
from hop_bringup.report import Outcome
from hop_bringup.run import run
from hop_bringup.signals import StopRequest, ignore_signals
from hop_model.errors import RigError
from hop_model.rig import RigFile


def record_script(
    script: Script,
    rig: RigFile,
    setup: PlantOptions,
    terminal: Terminal,
    stop: StopRequest,
    *,
    task: str,
) -> Path:
    """Carry out ``task`` and return its bag. Raise `RigError` if it stops early."""
    network = choose_network(setup.namespace)
    options = RunOptions(rig, setup.plant, hops=0, fast=setup.fast, script=script, network=network)
    display = RunDisplay(terminal, options, task)
    report = run(options, setup.out, display, lambda: stop.made or terminal.gone)
    ignore_signals()
    display.finished(report)
    if report.outcome is not Outcome.DONE or report.bag is None:
        raise RigError(report.problem or f"stopped before the end of {task}")
    return report.bag
