"""Checks the real rig before a run. Nothing moves, and only the rig file's ports are opened."""

from collections.abc import Callable, Iterator
from pathlib import Path

from hop_bringup.doctor.devices import examine_board, examine_gantry
from hop_bringup.doctor.finding import Finding, Level
from hop_bringup.doctor.ports import examine_port
from hop_driver.board.checkup import check_board
from hop_driver.grbl.checkup import check_grbl
from hop_model.errors import RigError
from hop_model.rig import Rig

__all__ = ["Finding", "Level", "examine"]


def examine(rig: Rig) -> Iterator[Finding]:
    """Yield the findings as they are made."""
    board, gantry = rig.board.port, rig.gantry.port
    if board and gantry and _same_device(board, gantry):
        text = "board.port and gantry.port are the same device"
        yield Finding("ports", Level.ERROR, text, "give each its own, from /dev/serial/by-id")
        return
    devices: tuple[tuple[str, str, str, Callable[[], Iterator[Finding]]], ...] = (
        ("board", "board.port", board, lambda: examine_board(rig, check_board(rig))),
        ("gantry", "gantry.port", gantry, lambda: examine_gantry(check_grbl(rig))),
    )
    for device, key, path, examine_device in devices:
        yield from (findings := list(examine_port(device, key, path)))
        if all(finding.level is not Level.ERROR for finding in findings):
            try:
                yield from examine_device()
            except RigError as error:
                yield Finding.of(f"{device} link", Level.ERROR, str(error))


def _same_device(one: str, other: str) -> bool:
    try:
        return Path(one).samefile(other)
    except (OSError, ValueError):
        return False
