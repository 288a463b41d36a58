"""What a campaign would do, worked out without moving anything."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from hop_bringup.campaign.folder import Setup
from hop_controller.campaign.schema import Drop
from hop_model.hop import solve_hop
from hop_model.rig import RigFile
from hop_model.units import Units, rig_params

_LOOKS = 200  # at the leg's force in one stance, besides those at its events
_HOP_AND_LANDING = 2.0  # s


@dataclass(frozen=True)
class Forecast:
    """Counts of the drops with one combination of controls, by the exact solver."""

    injected_energy: float
    force_ratio: float
    leg_stiffness: float
    drops: int
    saturated: int
    failed: int


def forecast(rig: RigFile, drops: Iterable[Drop]) -> list[Forecast]:
    """Return what the drops come to on the first ground of the rig file's `simulation`."""
    rows: dict[tuple[float, ...], Counter[str]] = {}
    for drop, repeats in Counter(replace(drop, number=0) for drop in drops).items():
        saturates, fails = _solve(rig, drop)
        row = rows.setdefault(tuple(drop.controls.values()), Counter())
        row.update(drops=repeats, saturated=repeats * saturates, failed=repeats * fails)
    return [
        Forecast(energy, ratio, stiffness, row["drops"], row["saturated"], row["failed"])
        for (energy, ratio, stiffness), row in rows.items()
    ]


def rough_duration(setup: Setup, drops: int) -> float:
    """Return about how long this many drops take in real time, in s."""
    rig, campaign, gantry = setup.rig, setup.campaign, setup.rig.gantry
    ramp = max(gantry.lift_speed, gantry.travel_speed) / gantry.acceleration
    # To the robot and up with it, down to the surface, and up to the clearance.
    lifting = 3 * (rig.motor.stroke + gantry.travel_clearance) + max(campaign.clearances)
    per_drop = (
        lifting / gantry.lift_speed
        + rig.bed.spot_spacing / gantry.travel_speed
        + gantry.probe_height / gantry.probe_speed
        + 6 * ramp
        + _HOP_AND_LANDING
    )
    per_set = min(campaign.fluidize_every, len(campaign.spots))
    return drops * per_drop + (drops - 1) // per_set * (gantry.blower_run + gantry.blower_ramp)


def _solve(rig: RigFile, drop: Drop) -> tuple[bool, bool]:
    """Return whether the hop asks more than the motor has, and whether it fails."""
    ground = rig.simulation.ground_stiffness[0]
    units = Units(rig, ground)
    params = replace(
        rig_params(rig, ground),
        injected=drop.injected_energy / units.energy,
        force_ratio=drop.force_ratio,
        stiffness_ratio=drop.leg_stiffness / ground,
    )
    hop = solve_hop(drop.clearance * (1 - rig.robot.rail_friction) / units.length, params)
    times = [*np.linspace(0, hop.duration, _LOOKS), *(event.time for event in hop.events)]
    force = np.abs(hop.trajectory(times).leg_force).max() * units.force
    return bool(force > rig.motor.force_limit), not hop.next_energy > 0
