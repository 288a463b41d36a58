"""`hop replay`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from hop_bringup.cli.file_options import OverlayOption, path_argument
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.cli.plant_options import ConsoleOption
from hop_bringup.console.address import free_address
from hop_bringup.signals import StopRequest

if TYPE_CHECKING:
    from hop_analysis.bags import Bag
    from hop_analysis.replay import Replay


def replay(
    path: Annotated[Path, path_argument("PATH", "A bag, or a folder of bags.")],
    rig: OverlayOption = None,
    console: ConsoleOption = None,
    json: JsonOption = False,
) -> None:
    """Feed a bag's hops to the estimator again, with other settings if you wish."""
    from hop_analysis.bags import find_bags, open_bag
    from hop_analysis.bags.bag import require_hops

    address = free_address(console)
    bags = [open_bag(found) for found in find_bags(path)]
    runs = [bag.run for bag in bags]  # first, as a later format may keep its hops elsewhere
    require_hops(*bags)

    from hop_analysis.replay import replay as feed
    from hop_bringup.report import Hop

    replays = [feed(bag, rig) if bag.count("hops") else None for bag in bags]
    terminal = Terminal(stderr=json)
    for index, (bag, result) in enumerate(zip(bags, replays, strict=True)):
        if index:
            terminal.say()
        _show(terminal, bag, result)
    if json:
        hops = [hop for each in replays if each for hop in map(Hop, each.hops, each.estimates)]
        sources = [
            {
                "bag": str(bag.path),
                "plant": run and run.plant,
                "hops": len(result.hops) if result else 0,
                "warnings": bag.warnings,
            }
            for bag, run, result in zip(bags, runs, replays, strict=True)
        ]
        print_json({"bags": sources, "hops": [*map(Hop.as_json, hops)]})
    if address:
        from hop_bringup.console.playback import play

        stop = StopRequest()
        play(bags, address, terminal.say, lambda: stop.made or terminal.gone)


def _show(terminal: Terminal, bag: "Bag", result: "Replay | None") -> None:
    from hop_bringup.cli.run_display import HopTable, describe_estimate
    from hop_bringup.report import Hop

    if result is None:
        terminal.say(f"{bag.path} has no hops.", "dim")
    else:
        simulated = bag.run is not None and bag.run.plant != "hardware"
        terminal.say(f"Replaying {bag.path}{' (simulated)' * simulated}.", "bold")
        table = HopTable(terminal)
        for hop in map(Hop, result.hops, result.estimates):
            table.add(hop)
        terminal.say()
        for label, estimates in (("Ground:  ", result.estimates), ("Recorded:", result.recorded)):
            if fitted := [estimate for estimate in estimates if estimate.used]:
                terminal.say(f"{label} {describe_estimate(fitted[-1])}")
    for warning in bag.warnings:
        terminal.say(f"warning: {warning}", "yellow")
