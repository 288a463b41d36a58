"""`hop campaign`."""

from typing import Annotated, Any

import typer

from hop_bringup.cli.option_groups import with_option_groups
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.cli.plant_options import ConsoleOption, PartOption, PeerOption, PlantOptions
from hop_bringup.console.address import free_address
from hop_bringup.network import Part, choose_network
from hop_bringup.options import RunOptions
from hop_bringup.signals import StopRequest, release_signals
from hop_model.errors import InputError, RigError


@with_option_groups
def campaign(
    name: Annotated[
        str, typer.Argument(metavar="paper|FILE", help="The paper's 950 drops, or a campaign file.")
    ],
    setup: PlantOptions,
    limit: Annotated[
        int | None, typer.Option(metavar="N", help="Stop once N drops are done, in all runs.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would be done, and start nothing.")
    ] = False,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Begin again in a new folder; the old one stays.")
    ] = False,
    print_file: Annotated[
        bool, typer.Option("--print", help="Print the campaign as a file to edit, and exit.")
    ] = False,
    console: ConsoleOption = None,
    peer: PeerOption = None,
    part: PartOption = Part.ALL,
    json: JsonOption = False,
) -> None:
    """Drop the robot on fresh ground many times. The same command goes on where it stopped."""
    if dry_run or print_file:
        release_signals()
    from hop_bringup.campaign.sitting import Request
    from hop_bringup.cli import campaign_display
    from hop_controller.campaign.file import PAPER, dump_campaign, paper_text

    if part is Part.DRIVERS:
        raise InputError("start the drivers of a campaign with 'hop run --part drivers'")
    network = choose_network(setup.namespace, peer, part)
    options = RunOptions(
        setup.load_rig(),
        setup.plant,
        fast=setup.fast,
        network=network,
        console=free_address(console),
    )
    request = Request.read(name, options, setup.out, limit, fresh=fresh)
    terminal = Terminal(stderr=json)
    if print_file:
        chosen = request.setup.campaign
        terminal.file.write(paper_text() if name == PAPER else dump_campaign(chosen))
        result: dict[str, Any] = {"campaign": chosen.model_dump(mode="json")}
    elif dry_run:
        result = campaign_display.rehearse(request, terminal)
    else:
        stop = StopRequest()
        result = campaign_display.perform(request, terminal, lambda: stop.made or terminal.gone)
    if json:
        print_json(result)
    if result.get("problem"):
        raise RigError(result["problem"])
