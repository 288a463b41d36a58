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
    from hop_bringup.report import Hop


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
    from hop_bringup.standing_warnings import standing_warnings

    replays = [feed(bag, rig) if bag.count("hops") else None for bag in bags]
    terminal = Terminal(stderr=json)
    hops: list[Hop] = []
    for index, (bag, result) in enumerate(zip(bags, replays, strict=True)):
        if index:
            terminal.say()
        hops += _show(terminal, bag, result)
    if json:
        sources = [
            {
                "bag": str(bag.path),
                "plant": run and run.plant,
                "hops": len(result.hops) if result else 0,
                "warnings": bag.warnings,
            }
            for bag, run, result in zip(bags, runs, replays, strict=True)
        ]
        warnings = standing_warnings(each.estimates for each in replays if each)
        print_json({"bags": sources, "warnings": warnings, "hops": [hop.as_json() for hop in hops]})
    if address:
        from hop_bringup.console.playback import play

        stop = StopRequest()
        play(bags, address, terminal.say, lambda: stop.made or terminal.gone)


def _show(terminal: Terminal, bag: "Bag", result: "Replay | None") -> "tuple[Hop, ...]":
    """Print one bag's replay, and return its hops."""
    from hop_bringup.cli.run_display import HopTable, describe_estimate, show_ground, show_warnings
    from hop_bringup.report import Hop, with_truth
    from hop_bringup.standing_warnings import standing_warnings

    hops: tuple[Hop, ...] = ()
    if result is None:
        terminal.say(f"{bag.path} has no hops.", "dim")
    else:
        simulated = bag.run is not None and bag.run.plant != "hardware"
        terminal.say(f"Replaying {bag.path}{' (simulated)' * simulated}.", "bold")
        hops = tuple(map(Hop, result.hops, result.estimates))
        hops = with_truth(hops, bag) if simulated else hops
        table = HopTable(terminal)
        for hop in hops:
            table.add(hop)
        terminal.say()
        show_ground(terminal, hops, bag.run.rig.simulation if bag.run else None)
        if fitted := [estimate for estimate in result.recorded if estimate.used]:
            terminal.say(f"Recorded: {describe_estimate(fitted[-1])}")
        show_warnings(terminal, standing_warnings([result.estimates]))
    for warning in bag.warnings:
        terminal.say(f"warning: {warning}", "yellow")
    return hops
