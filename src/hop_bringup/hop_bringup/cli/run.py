"""`hop run`."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from hop_bringup.cli.file_options import PlotOption
from hop_bringup.cli.option_groups import with_option_groups
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.cli.plant_options import (
    ConsoleOption,
    PartOption,
    PeerOption,
    PlantOptions,
    StyleOption,
    TargetOption,
)
from hop_bringup.console.address import free_address
from hop_bringup.network import Part, choose_network
from hop_bringup.options import (
    DEFAULT_HOPS,
    RunOptions,
    with_target,
)
from hop_bringup.signals import StopRequest, ignore_signals
from hop_model.errors import InputError, RigError

if TYPE_CHECKING:
    from hop_bringup.report import RunReport


@with_option_groups
def run(
    setup: PlantOptions,
    hops: Annotated[
        int, typer.Option(metavar="N", help="How many hops; 0 to go on until Ctrl-C.")
    ] = DEFAULT_HOPS,
    target_height: TargetOption = None,
    style: StyleOption = None,
    console: ConsoleOption = None,
    peer: PeerOption = None,
    part: PartOption = Part.ALL,
    plot: PlotOption = True,
    json: JsonOption = False,
) -> None:
    """Hop in closed loop, estimate the ground hop by hop, and record it all."""
    stop = StopRequest()
    from hop_bringup.cli.run_display import RunDisplay
    from hop_bringup.run import run as carry_out

    chosen = with_target(setup.load_rig(), target_height, style)
    options = RunOptions(
        chosen,
        setup.plant,
        hops,
        setup.fast,
        network=choose_network(setup.namespace, peer, part),
        console=free_address(console),
    )
    terminal = Terminal(stderr=json)
    display = RunDisplay(terminal, options)
    report = carry_out(options, setup.out, display, lambda: stop.made or terminal.gone)
    ignore_signals()
    display.finished(report)
    if plot:
        report = _with_picture(report, options, terminal)
    if json:
        print_json(report.as_json())
    if report.problem:
        raise RigError(report.problem)


def _with_picture(report: "RunReport", options: RunOptions, terminal: Terminal) -> "RunReport":
    if not (report.hops and report.bag and report.folder):
        return report
    from hop_bringup.picture import save_picture
    from hop_bringup.run_folder import RunFolder

    path = RunFolder(report.folder).picture
    try:
        save_picture(path, options, report.hops, report.bag)
    except (OSError, InputError) as error:
        terminal.say(f"No picture: {error}", "yellow")
        return report
    terminal.say(f"Picture: {path}")
    return replace(report, picture=path)
