"""The simulated sensors as the motor board's pins see them: counts, with no units and no zero."""

from math import sin

import numpy as np

from hop_model.board import PERIOD
from hop_model.rig import Rig
from hop_sim.emulator.board_faults import BoardFault, Faults
from hop_sim.world import World

_BIAS = np.array([1.5, -2.0, 4.0, 0.03, -0.02, 0.01])  # N and N m
_WANDER = 1.0  # N, of the vertical bias each way, as the room warms and cools
_WANDER_TIME = 100.0  # s, so it moves by at most 0.01 N/s
_FULL_SCALE = 2**15 - 1
_WRAP_BELOW_MID_STROKE = 0.01  # m, so that the leg's count wraps each way in every hop


class BoardSensors:
    """Reads ``world`` through the wiring of the rig's `board` section."""

    def __init__(self, world: World, rig: Rig, faults: Faults) -> None:
        self._world, self._faults = world, faults
        wiring, sensors = rig.board, rig.sensors
        self._body_step = wiring.body_encoder_sign * sensors.body_encoder_step
        self._leg_step = wiring.leg_encoder_sign * sensors.leg_encoder_step
        self._body_zero = wiring.body_offset
        self._leg_zero = round((rig.robot.leg_length - _WRAP_BELOW_MID_STROKE) / self._leg_step)
        self._to_counts = np.linalg.inv(wiring.gauge_matrix)
        self._bias = self._to_counts @ _BIAS
        self._leg_count = self._counts()[1]
        self._gauges: list[int] = []
        self._time = 0.0
        self._drift = 0.0
        self.drift_rate = 0.0
        """Of the vertical force's zero, in N/s."""

    def zero_leg(self) -> None:
        """Count from where the leg is now, as an incremental encoder does after a restart."""
        self._leg_zero += self._counts()[1]
        self._leg_count = 0

    def read(self) -> tuple[int, int, list[int]]:
        """Return the counts of the body, the leg and the six gauges. Call once per period."""
        body, leg = self._counts()
        if BoardFault.LEG_FROZEN in self._faults:  # the counts that it misses are lost for good
            self._leg_zero += leg - self._leg_count
            leg = self._leg_count
        self._leg_count = leg
        if BoardFault.BODY_REVERSED in self._faults:
            body = -body
        if BoardFault.LEG_REVERSED in self._faults:
            leg = -leg
        self._time += PERIOD
        self._drift += self.drift_rate * PERIOD
        if BoardFault.STUCK_SENSOR not in self._faults or not self._gauges:
            self._gauges = self._read_gauges()
        return body, leg, self._gauges

    def _counts(self) -> tuple[int, int]:
        height, length = self._world.sensors.lengths(self._world.robot)
        body = round((height - self._body_zero) / self._body_step)
        return body, round(length / self._leg_step) - self._leg_zero

    def _read_gauges(self) -> list[int]:
        wrench = self._world.sensors.wrench(self._world.forces_on_foot())
        wrench[2] += self._drift + _WANDER * sin(self._time / _WANDER_TIME)
        counts = list(map(round, (self._to_counts.dot(wrench) + self._bias).tolist()))
        if max(counts) > _FULL_SCALE or min(counts) < -_FULL_SCALE:
            return [max(-_FULL_SCALE, min(count, _FULL_SCALE)) for count in counts]
        return counts
