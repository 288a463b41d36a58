"""The encoders and the force sensor."""

from collections.abc import Sequence
from random import Random

import numpy as np

from hop_model.rig import RigFile
from hop_sim.force_lag import ForceLag
from hop_sim.physics import FootForces, Physics

_LEVER = 0.02  # m, turns the noise of a force into that of a torque


class Sensors:
    """Reads the physics with the steps, the noise and the flaws of the real sensors."""

    def __init__(self, rig: RigFile) -> None:
        sensor, encoder = rig.simulation.force_sensor, rig.simulation.leg_encoder
        self._body_step = rig.sensors.body_encoder_step
        self._leg_step = rig.sensors.leg_encoder_step
        self._jitter, self._repeats = encoder.jitter or 0.0, encoder.repeats or 0.0
        self._share = rig.sensors.mass_below_sensor / rig.true_robot.foot_mass
        self._noise = rig.sensors.force_noise * np.array([1, 1, 1, _LEVER, _LEVER, _LEVER])
        self._gain = sensor.gain or 1.0
        lags = sensor.delay or sensor.bandwidth
        self._lag = ForceLag(sensor.delay or 0.0, sensor.bandwidth or 0.0) if lags else None
        self._seed = rig.simulation.seed
        self.restart(0)

    def restart(self, drop: int) -> None:
        """Start this drop's noise and forget the past, so that the time idled does not matter."""
        self._random = np.random.default_rng([self._seed, drop])
        self._encoder_random = Random(f"encoder {self._seed} {drop}")
        self._leg_count: int | None = None
        if self._lag:
            self._lag.forget()

    def feel(self, forces: Sequence[FootForces]) -> None:
        """Take the forces during the period that has just passed."""
        if self._lag:
            self._lag.add([self._through_sensor(each) for each in forces])

    def steady_length(self, robot: Physics) -> float:
        """Return the leg's length in m, in whole steps but with no jitter."""
        return round((robot.body - robot.foot) / self._leg_step) * self._leg_step

    def lengths(self, robot: Physics) -> tuple[float, float]:
        """Return the readings of the body's height and the leg's length, in m."""
        body, random = robot.body, self._encoder_random
        steps = (body - robot.foot) / self._leg_step
        if self._jitter:
            steps += random.gauss(0.0, self._jitter)
        if self._leg_count is None or not (self._repeats and random.random() < self._repeats):
            self._leg_count = round(steps)
        return round(body / self._body_step) * self._body_step, self._leg_count * self._leg_step

    def wrench(self, forces: FootForces) -> list[float]:
        """Return three forces in N and three torques in N m, given the true forces now."""
        force = self._through_sensor(forces)
        wrench: list[float] = (self._noise * self._random.standard_normal(6)).tolist()
        wrench[2] += self._gain * (self._lag.read(force) if self._lag else force)
        return wrench

    def _through_sensor(self, forces: FootForces) -> float:
        leg_force, ground_force = forces
        # What hangs below the sensor takes its share of the net force on the foot.
        return ground_force - self._share * (ground_force - leg_force)
