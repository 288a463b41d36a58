"""`hop doctor`."""

from dataclasses import asdict

import typer

from hop_bringup.cli.file_options import RigOption
from hop_bringup.cli.output import JsonOption, Terminal, print_json

_STYLES = {"ok": None, "warning": "yellow", "error": "red"}


def doctor(rig: RigOption = None, json: JsonOption = False) -> None:
    """Check the real rig's ports, firmware and sensors, and say how to fix each. Nothing moves."""
    from hop_bringup.doctor import Level, examine
    from hop_model.rig_file import load_rig

    terminal, findings = Terminal(stderr=json), []
    for finding in examine(load_rig(rig)):
        findings.append(finding)
        level = finding.level.value
        terminal.say(f"{level:8} {finding.name:16} {finding.text}", _STYLES[level])
        if finding.fix:
            terminal.say(f"{'':25} fix: {finding.fix}")
    ready = all(finding.level is not Level.ERROR for finding in findings)
    if json:
        rows = [{**asdict(finding), "level": finding.level.value} for finding in findings]
        print_json({"ready": ready, "findings": rows})
    if not ready:
        raise typer.Exit(1)
