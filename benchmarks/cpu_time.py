"""The CPU time of a process that is still running."""

import os
from pathlib import Path


def cpu_seconds(pid: int) -> float:
    """Return what all its threads have used, in user and in system mode."""
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
