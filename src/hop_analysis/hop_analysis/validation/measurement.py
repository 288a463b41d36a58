"""Measures recorded landings with the controller's own tracker, so that the two agree."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from math import nan, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hop_analysis.validation.dynamics import Dynamics, measure_dynamics
from hop_analysis.validation.landings import Landing, find_landings
from hop_model.board import PERIOD, Spring
from hop_model.records import HopSummary
from hop_model.rig import Rig
from hop_model.tracking import HopTracker, Phase
from hop_model.tracking.calibration import Calibration, measured_rig
from hop_model.tracking.delivery import with_delivery
from hop_model.tracking.measurement import MeasuredHop
from hop_model.tracking.stance import Stance

_PUSH = slice(4, 10)  # samples from the switch, in which the leg extends under its new spring


@dataclass(frozen=True)
class RecordedJump:
    """A hop as its samples show it. They do not hold its number or its controls."""

    hop: MeasuredHop
    length: float
    """Of the leg at the switch, in m."""
    push: float = nan
    """The extension spring's force just afterwards, in N; NaN if the motor clipped it."""
    extension: float = nan
    """In m: how much longer the leg was by then."""

    def with_controls(self, stated: Rig, recorded: HopSummary) -> HopSummary:
        """Return the hop with the controls of ``recorded``, and with those that were delivered.

        The recorded ones of the latter rest on the rig as it was stated then, and in the first
        release's bags allow for no gain or delay.
        """
        summary = replace(
            self.hop.summary,
            hop=recorded.hop,
            injected_energy=recorded.injected_energy,
            force_ratio=recorded.force_ratio,
            leg_stiffness=recorded.leg_stiffness,
        )
        before = Spring(recorded.leg_stiffness, stated.robot.leg_length)
        after = self._spring(recorded.injected_energy + before.energy(self.length))
        if after is None or not before.stiffness > 0:
            return summary
        rig = measured_rig(stated, summary)
        return with_delivery(rig, summary, (before, after), self.length, self.hop.switch_delay)

    def _spring(self, energy: float) -> Spring | None:
        """Return the spring that held this energy in J at the switch, and gave the push."""
        square = 2 * energy - 4 * self.extension * self.push
        if not (min(energy, self.push) > 0 and 0 < square < 1e9):
            return None
        stiffness = (2 * self.push / (sqrt(2 * energy) + sqrt(square))) ** 2
        return Spring(stiffness, self.length + sqrt(2 * energy / stiffness))


def measure_landings(
    rig: Rig, chunks: Iterable[NDArray[Any]], *, jumps_only: bool = True
) -> Iterator[tuple[Dynamics, RecordedJump | None]]:
    """Yield what each landing shows of the rig, and its jump if it has one.

    Args:
        rig: As stated. Each jump calibrates it further, as in the controller.
        chunks: Structured arrays of consecutive samples.
        jumps_only: Whether to pass over the soft landings, which show only the friction.
    """
    calibration, last = Calibration(rig), None
    for landing in find_landings(rig, chunks):
        if jumps_only and not landing.switched:
            continue
        tracker = HopTracker(rig)
        tracker.calibration = calibration
        stance = _follow(tracker, landing)
        if stance is None or stance.touchdown.sample == last:
            continue
        last = stance.touchdown.sample
        hop = stance.measure(0.0, past_apex=tracker.phase is Phase.FLIGHT)
        jump = None
        if stance.switch is not None and tracker.stance is None:
            calibration = stance.calibration
            jump = RecordedJump(hop, stance.switch.leg, *_push(rig, stance))
        yield measure_dynamics(stance), jump


def _follow(tracker: HopTracker, landing: Landing) -> Stance | None:
    """Return the landing's stance: to its end if it is a jump, and otherwise its descent."""
    stance, switched = None, landing.switched
    for count, sample in enumerate(landing.samples()):
        tracker.update(sample)
        if stance is not None and tracker.stance is None:
            break
        stance = tracker.stance
        if count > landing.descent and not (stance and switched):
            break
    return stance


def _push(rig: Rig, stance: Stance) -> tuple[float, float]:
    """Return `RecordedJump.push` and `RecordedJump.extension`."""
    readings = stance.since_switch[: _PUSH.stop]
    if len(readings) < _PUSH.stop or any(one.sample.saturated for one in readings[_PUSH]):
        return nan, nan
    legs = np.array([one.leg for one in readings])
    # The board makes up for the motor's friction, and looks ahead by its lag and half a tick.
    ahead = legs + (0.5 + rig.motor.current_lag / PERIOD) * np.diff(legs, prepend=legs[0])
    force = np.mean([one.sample.motor_force for one in readings[_PUSH]]) - rig.motor.friction
    return float(force), float(ahead[_PUSH].mean() - legs[0])
