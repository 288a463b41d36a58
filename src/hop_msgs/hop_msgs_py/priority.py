"""Real-time scheduling, which puts the control loop ahead of other work on the computer."""

import os
from contextlib import suppress
from pathlib import Path


def claim_priority(priority: int) -> bool:
    """Give all this process's threads, and those of DDS are among them, this real-time priority.

    Return False if the system does not allow it.
    """
    try:
        for thread in Path("/proc/self/task").iterdir():
            with suppress(ProcessLookupError):
                os.sched_setscheduler(int(thread.name), os.SCHED_RR, os.sched_param(priority))
    except OSError:
        return False
    return True
