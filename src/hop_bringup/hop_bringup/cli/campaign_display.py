"""A campaign as its user sees it. Each function also returns the object for ``--json``."""

import shutil
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from hop_bringup.campaign.folder import CampaignFolder
from hop_bringup.campaign.ledger import recorded_drops, recorded_warnings
from hop_bringup.campaign.sitting import Request, Sitting, describe_start, drops_done, take_up
from hop_bringup.cli.output import Terminal
from hop_bringup.cli.run_display import RunDisplay, show_warnings
from hop_bringup.report import Hop, Outcome, RunReport
from hop_bringup.run import run
from hop_bringup.run_folder import RunFolder
from hop_bringup.signals import ignore_signals
from hop_controller.campaign.progress import describe_duration

_ROW = "{:>10}  {:>11}  {:>9}  {:>6}  {:>9}  {:>6}"
_FULL = 1_000_000  # bytes free


class _Display(RunDisplay):
    def hopped(self, hop: Hop) -> None:
        """Leave the hop's line to the experiment, which knows its drop."""
        self._table.warn(hop)


def perform(
    request: Request, terminal: Terminal, stop_requested: Callable[[], bool]
) -> dict[str, Any]:
    """Do the drops that are left."""
    with take_up(request) as sitting:
        folder, done = sitting.folder, sitting.done
        if sitting.note:
            terminal.say(sitting.note)
        if sitting.to_do:
            display = _Display(terminal, sitting.options, _count(len(sitting.to_do)))
            report = run(sitting.options, folder.path, display, stop_requested)
            ignore_signals()
            done |= (
                recorded_drops(report.folder / RunFolder.BAG, folder.id) if report.folder else set()
            )
            report = _judge(report, sitting, done)
        else:
            bags = [run.bag for run in folder.runs if run.bag.is_dir()]
            report = RunReport(Outcome.DONE, request.setup.plant.value, bag=bags[-1])
            terminal.say("Nothing is left to do. To begin again, add --fresh.")
        warnings = recorded_warnings(run.bag for run in folder.runs)
    size = request.setup.campaign.size
    terminal.say()
    terminal.say(
        f"{report.outcome.value.capitalize()}: {len(done)} of {_count(size)} recorded"
        f"{' (simulated)' * request.setup.plant.simulated}.",
        "bold",
    )
    show_warnings(terminal, warnings)
    terminal.say(f"Folder:  {folder.path}")
    if report.folder and report.problem:
        terminal.say(f"Logs:    {report.folder / 'logs'}")
    if request.to_do(done):
        terminal.say(f"The same command{', without --fresh,' * request.fresh} goes on from here.")
    else:
        terminal.say("'hop validate' compares that folder with the map.")
    result = {key: value for key, value in report.as_json().items() if key not in {"hops", "plot"}}
    counts = {"drops": len(done), "drops_before": len(sitting.done), "drops_planned": size}
    return {**result, "folder": str(folder.path), "warnings": warnings, **counts}


def rehearse(request: Request, terminal: Terminal) -> dict[str, Any]:
    """Say what is left to do, and what the model expects of it."""
    from hop_bringup.campaign.preview import forecast, rough_duration

    setup, campaign = request.setup, request.setup.campaign
    earlier = CampaignFolder.all_in(request.out)
    old = request.choose(earlier)
    done = drops_done(old) if old else frozenset()
    to_do = set(request.to_do(done))
    rows = forecast(setup.rig, (drop for drop in campaign.drops() if drop.number in to_do))
    duration = rough_duration(setup, len(to_do)) if to_do else 0.0
    if note := describe_start(request, earlier, len(done)):
        terminal.say(note)
    terminal.say(
        f"Dry run: {_count(len(to_do))} to do, about {describe_duration(duration)} in real time.",
        "bold",
    )
    terminal.say(
        f"Clearances: {len(campaign.clearances)}, from {100 * min(campaign.clearances):g} to "
        f"{100 * max(campaign.clearances):g} cm. Repeats: {campaign.repeats}. "
        f"Spots: {len(campaign.spots)}. Fluidizing after "
        f"{_count(min(campaign.fluidize_every, len(campaign.spots)))}."
    )
    terminal.say(f"The model, on ground of {setup.rig.simulation.ground_stiffness[0]:g} N/m:")
    headings = ("injected J", "force ratio", "leg N/m", "drops", "saturated", "failed")
    terminal.say(_ROW.format(*headings), "bold")
    for row in rows:
        terminal.say(_ROW.format(*(f"{value:g}" for value in asdict(row).values())))
    return {
        "plant": setup.plant.value,
        "folder": old and str(old.path),
        "bag": None,
        "drops": len(done),
        "drops_planned": campaign.size,
        "drops_to_do": len(to_do),
        "duration": duration,
        "forecast": [asdict(row) for row in rows],
    }


def _judge(report: RunReport, sitting: Sitting, done: frozenset[int]) -> RunReport:
    """Return the report as the bag bears it out."""
    missing = len(set(sitting.to_do) - done)
    if report.outcome is Outcome.DONE and missing:
        problem = f"the bag lacks some of the data of {_count(missing)}"
        return replace(report, outcome=Outcome.FAILED, problem=problem)
    # A node cannot log that the disk is full.
    if report.problem and shutil.disk_usage(sitting.folder.path).free < _FULL:
        return replace(report, problem=f"no space is left on the disk: {report.problem}")
    return report


def _count(drops: int) -> str:
    return "1 drop" if drops == 1 else f"{drops} drops"
