"""Asks GRBL what it is and how it is set up. Nothing moves, but GRBL is reset."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from hop_driver.grbl.link import Link
from hop_model.errors import RigError
from hop_model.rig import Rig

_POLL = 0.01  # s
_LONGEST = 15.0  # s; a board that keeps restarting would never let the link decide


@dataclass(frozen=True)
class Checkup:
    """What GRBL says of itself."""

    firmware: str
    """Its banner, such as ``Grbl 1.1h ['$' for help]``. Older versions are refused."""
    state: str
    """Idle, or Alarm, which is normal until it has been homed."""
    homing: bool
    soft_limits: bool
    hard_limits: bool
    gripping: bool
    """What the gripper's switch says."""
    objection: str
    """Which setting keeps the driver from homing it, and the fix. Empty if none does."""


def check_grbl(
    rig: Rig,
    clock: Callable[[], float] = time.monotonic,
    sleep: Callable[[float], None] = time.sleep,
) -> Checkup:
    """Examine the board on ``rig.gantry.port``, or raise a `RigError` that names the fix."""
    link = Link(rig.gantry.port, rig.gantry.baud, clock, lambda _problem, _kept: None)
    undecided, deadline = link.problem, clock() + _LONGEST
    try:
        while link.problem == undecided and clock() < deadline:
            link.poll()
            sleep(_POLL)
        if link.problem or not link.status:
            raise RigError(link.problem or undecided)
        return Checkup(
            firmware=link.firmware,
            state=link.status.report.state,
            homing=link.machine.enabled(22),
            soft_limits=link.machine.enabled(20),
            hard_limits=link.machine.enabled(21),
            gripping=link.status.report.gripping,
            objection=link.machine.objection(rig),
        )
    finally:
        link.close()
