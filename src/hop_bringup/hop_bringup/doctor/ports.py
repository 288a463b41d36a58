"""What the operating system says of a port. It is not opened."""

import grp
import os
import stat
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from hop_bringup.doctor.finding import Finding, Level

_UNSTABLE = ("ttyUSB", "ttyACM")  # numbered in the order in which they are plugged in


def examine_port(device: str, key: str, path: str, root: Path = Path("/")) -> Iterator[Finding]:
    """Check ``path``, which the rig file's ``key`` gives. The system's files are under ``root``."""
    name, port = f"{device} port", Path(path)
    names = _stable_names(root)
    choice = f"set {key} in the rig file to " + (
        f"one of {', '.join(map(str, names))}" if names else "its name under /dev/serial/by-id"
    )
    try:
        status = port.stat()
    except (OSError, ValueError):
        yield Finding(name, Level.ERROR, f"{path} cannot be found", f"plug it in, or {choice}")
        return
    if not path:
        yield Finding(name, Level.ERROR, "none is named", choice)
    elif not stat.S_ISCHR(status.st_mode):
        yield Finding(name, Level.ERROR, f"{path} is not a serial port", choice)
    elif not os.access(port, os.R_OK | os.W_OK):
        yield Finding(name, Level.ERROR, f"this user may not open {path}", _permit(status.st_gid))
    elif port.name.startswith(_UNSTABLE):
        same = [str(stable) for stable in names if stable.resolve() == port.resolve()]
        fix = f"set {key} to {same[0]}" if same else choice
        yield Finding(name, Level.WARNING, f"{path} may be another device after a replug", fix)
    else:
        yield Finding(name, Level.OK, path)
    if path and port.resolve().name.startswith(_UNSTABLE) and _probed(status.st_rdev, root):
        yield Finding(
            name,
            Level.WARNING,
            "ModemManager is running, and may talk to it after a replug",
            'give it a udev rule with ENV{ID_MM_DEVICE_IGNORE}="1", or run: '
            "sudo systemctl disable --now ModemManager",
        )


def _stable_names(root: Path) -> list[Path]:
    """Adapters with no serial number share one name by id, so their names by path count too."""
    return sorted((root / "dev/serial").glob("by-*/*"))


def _permit(group_id: int) -> str:
    with suppress(KeyError):
        if group_id and group_id not in os.getgroups():
            group = grp.getgrgid(group_id).gr_name
            return f"run 'sudo usermod -aG {group} $USER', and log in again"
    return 'give it a udev rule with GROUP="dialout", MODE="0660", and join that group'


def _probed(device: int, root: Path) -> bool:
    """Whether ModemManager runs, and udev has not told it to leave this device alone."""
    properties = _text(root / f"run/udev/data/c{os.major(device)}:{os.minor(device)}")
    if "ID_MM_DEVICE_IGNORE=1" in properties or "ID_MM_PORT_IGNORE=1" in properties:
        return False
    return any(_text(name) == "ModemManager\n" for name in root.glob("proc/[0-9]*/comm"))


def _text(path: Path) -> str:
    with suppress(OSError):
        return path.read_text(encoding="utf-8", errors="replace")
    return ""
