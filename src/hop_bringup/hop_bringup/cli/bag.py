"""`hop bag info`."""

from datetime import datetime, timezone
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from hop_bringup.cli.file_options import path_argument
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_model.errors import InputError

if TYPE_CHECKING:
    from hop_analysis.bags import Bag


def info(
    path: Annotated[Path, path_argument("PATH", "A bag's folder, or one of its files.")],
    json: JsonOption = False,
) -> None:
    """List the topics of any rosbag2 bag, and count the messages that can be read."""
    from hop_analysis.bags import open_bag

    bag = open_bag(path)
    if not bag.topics and bag.warnings:
        raise InputError(f"nothing in {bag.path} can be read. {' '.join(bag.warnings)}")
    facts = _facts(bag)
    terminal = Terminal(stderr=json)
    if json:
        print_json(facts)
    else:
        _show(terminal, facts)
    for warning in facts["warnings"]:
        terminal.say(f"warning: {warning}", "yellow")


def _facts(bag: "Bag") -> dict[str, Any]:
    run, problems = None, []
    try:
        run = bag.run
    except InputError as error:  # the topics can be listed all the same
        problems.append(f"{error}.")
    start = None if bag.start is None else datetime.fromtimestamp(1e-9 * bag.start, timezone.utc)
    return {
        "bag": str(bag.path),
        "files": [file.name for file in bag.files],
        "start": start and start.isoformat(timespec="seconds"),
        "duration": bag.duration,
        "plant": run and run.plant,
        "software_version": run and run.software_version,
        "messages": sum(topic.count for topic in bag.topics.values()),
        "topics": {name: topic.count for name, topic in bag.topics.items()},
        "types": {name: topic.type for name, topic in bag.topics.items()},
        "warnings": bag.warnings + problems,
    }


def _show(terminal: Terminal, facts: dict[str, Any]) -> None:
    terminal.say(f"Bag:      {facts['bag']}")
    terminal.say(f"Files:    {len(facts['files'])}")
    if facts["start"]:
        terminal.say(f"Recorded: {facts['start']}, for {facts['duration']:.1f} s")
    if plant := facts["plant"]:
        simulated = " (simulated)" * (plant != "hardware")
        terminal.say(f"Plant:    {plant}{simulated}, with Hopstack {facts['software_version']}")
    terminal.say(f"Messages: {facts['messages']}")
    width = max(map(len, ["topic", *facts["topics"]]))
    terminal.say()
    terminal.say(f"{'topic':<{width}}  {'messages':>8}  type", "bold")
    for name, count in facts["topics"].items():
        terminal.say(f"{name:<{width}}  {count:>8}  {facts['types'][name]}")
