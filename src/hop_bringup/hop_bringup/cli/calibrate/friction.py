"""`hop calibrate friction`."""

from math import isfinite
from pathlib import Path
from typing import Annotated

from hop_bringup.cli.calibrate.rig_update import RigUpdate, WriteOption
from hop_bringup.cli.file_options import OverlayOption, path_argument
from hop_bringup.cli.output import JsonOption, Terminal, print_json
from hop_bringup.signals import release_signals


def friction(
    path: Annotated[Path, path_argument("PATH", "A bag, or a folder of bags.")],
    rig: OverlayOption = None,
    write: WriteOption = False,
    json: JsonOption = False,
) -> None:
    """Fit the rail's friction to the free falls in a bag."""
    release_signals()
    update = RigUpdate(rig, write=write)
    from hop_analysis.calibration.friction import fit_friction
    from hop_analysis.validation.from_bags import evidence_from_bags

    evidence = evidence_from_bags(path, rig, hops=False)
    fit = fit_friction(evidence)
    terminal = Terminal(stderr=json)
    for note in evidence.notes:
        terminal.say(note, "yellow")
    interval = f"95%: {fit.low:.4f} to {fit.high:.4f}" if isfinite(fit.low) else "no interval"
    falls = f"{fit.count}{' simulated' * evidence.simulated} free fall{'s' * (fit.count > 1)}"
    terminal.say(f"Friction: {fit.value:.4f} of the weight ({interval}), from {falls}")
    terminal.say(f"Stated:   {evidence.rig.robot.rail_friction:g}")
    update.offer(terminal, {"robot": {"rail_friction": max(0.0, round(fit.value, 4))}})
    if json:
        print_json(
            {
                "rail_friction": fit.value,
                "rail_friction_low": fit.low,
                "rail_friction_high": fit.high,
                "falls": fit.count,
                "simulated": evidence.simulated,
                "warnings": evidence.notes,
            }
        )
