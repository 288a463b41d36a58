"""What is known of a hop once it has been measured, in SI units.

The fields are those of the messages of the same names in `hop_msgs`, which document them.
"""

from dataclasses import dataclass, field
from enum import IntEnum, IntFlag
from math import nan

BAG_FORMAT_VERSION = 1
"""Of a bag's topics and their meaning."""

OPTIONAL = {"optional": True}
"""Marks a field that the bags of earlier releases lack. It then has its default."""


class HopEventKind(IntEnum):
    """A change of domain."""

    TOUCHDOWN = 0
    FOOT_STOP = 1
    REYIELD = 2
    SWITCH = 3
    LIFTOFF = 4
    APEX = 5


class HopFlag(IntFlag):
    """A reason why a hop may not follow the energy map."""

    SATURATED = 1
    LATE_COMMAND = 2
    SAMPLES_LOST = 4
    DISTURBED_GROUND = 8
    FAILED = 16
    UNSETTLED_LEG = 32
    EARLY_TOUCHDOWN = 64


_FLAG_TEXTS = {
    HopFlag.FAILED: "the hop failed",
    HopFlag.SATURATED: "the motor saturated",
    HopFlag.LATE_COMMAND: "a command came too late",
    HopFlag.SAMPLES_LOST: "samples were lost",
    HopFlag.DISTURBED_GROUND: "the ground was already disturbed",
    HopFlag.UNSETTLED_LEG: "the leg had not settled at touchdown",
    HopFlag.EARLY_TOUCHDOWN: "the foot met the ground sooner than expected",
}


def describe_flags(flags: int) -> str:
    """Return the reasons in ``flags`` in words; empty if there are none."""
    return ", ".join(text for flag, text in _FLAG_TEXTS.items() if flags & flag)


@dataclass(frozen=True)
class HopEvent:
    """An event found in the samples."""

    kind: HopEventKind
    time: float
    body_height: float
    foot_height: float
    hop: int = 0


@dataclass(frozen=True)
class HopSummary:
    """One hop, from touchdown to the apex after it. What could not be measured is NaN."""

    hop: int = 0
    time: float = nan
    touchdown_energy: float = nan
    next_energy: float = nan
    height: float = nan
    injected_energy: float = nan
    force_ratio: float = nan
    leg_stiffness: float = nan
    delivered_energy: float = nan
    delivered_ratio: float = nan
    surface: float = nan
    depth_at_switch: float = nan
    depth: float = nan
    peak_force: float = nan
    flags: int = 0
    ripple: float = field(default=nan, metadata=OPTIONAL)
    rebound: float = field(default=nan, metadata=OPTIONAL)
    body_mass: float = field(default=nan, metadata=OPTIONAL)
    foot_mass: float = field(default=nan, metadata=OPTIONAL)
    mass_error: float = field(default=nan, metadata=OPTIONAL)
    rail_friction: float = field(default=nan, metadata=OPTIONAL)
    rail_friction_error: float = field(default=nan, metadata=OPTIONAL)
    motor_gain: float = field(default=nan, metadata=OPTIONAL)
    motor_gain_error: float = field(default=nan, metadata=OPTIONAL)
    force_gain: float = field(default=nan, metadata=OPTIONAL)
    force_gain_error: float = field(default=nan, metadata=OPTIONAL)
    force_delay: float = field(default=nan, metadata=OPTIONAL)
    force_delay_error: float = field(default=nan, metadata=OPTIONAL)


def describe_failure(hop: HopSummary) -> str:
    """Return in words how a hop with the flag `FAILED` went wrong."""
    if hop.height <= 0:
        return f"hop {hop.hop} failed: the robot left the ground but not its own crater"
    return f"hop {hop.hop} failed: the foot never left the ground"


@dataclass(frozen=True)
class GroundEstimate:
    """The ground's stiffness after a hop, with its 95% interval."""

    hop: int = 0
    used: bool = False
    reason: str = ""
    hops_used: int = 0
    stiffness: float = nan
    stiffness_low: float = nan
    stiffness_high: float = nan
    force_over_depth: float = nan
    changed: bool = False
    warning: str = ""
    bed_stiffness: float = field(default=nan, metadata=OPTIONAL)
    bed_stiffness_low: float = field(default=nan, metadata=OPTIONAL)
    bed_stiffness_high: float = field(default=nan, metadata=OPTIONAL)
    bed_spread: float = field(default=nan, metadata=OPTIONAL)
    bed_trend: float = field(default=nan, metadata=OPTIONAL)
