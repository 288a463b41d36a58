"""The encoders and the force sensor."""

import numpy as np

from hop_model.rig import Rig
from hop_sim.mechanics import Mechanics

_LEVER = 0.02  # m, turns the noise of a force into that of a torque


class Sensors:
    """Reads the mechanics with the steps and the noise of the real sensors."""

    def __init__(self, rig: Rig, seed: int) -> None:
        self._body_step = rig.sensors.body_encoder_step
        self._leg_step = rig.sensors.leg_encoder_step
        self._share = rig.sensors.mass_below_sensor / rig.robot.foot_mass
        self._noise = rig.sensors.force_noise * np.array([1, 1, 1, _LEVER, _LEVER, _LEVER])
        self._seed = seed
        self.restart_noise(0)

    def restart_noise(self, drop: int) -> None:
        """Start the noise of this drop, so that it does not depend on how long the rig idled."""
        self._random = np.random.default_rng([self._seed, drop])

    def lengths(self, mechanics: Mechanics) -> tuple[float, float]:
        """Return the body's height and the leg's length, in m."""
        leg = mechanics.body - mechanics.foot
        return (
            round(mechanics.body / self._body_step) * self._body_step,
            round(leg / self._leg_step) * self._leg_step,
        )

    def wrench(self, mechanics: Mechanics) -> list[float]:
        """Return three forces in N and three torques in N m."""
        leg_force, ground_force = mechanics.forces_on_foot()
        wrench: list[float] = (self._noise * self._random.standard_normal(6)).tolist()
        # What hangs below the sensor takes its share of the net force on the foot.
        wrench[2] += ground_force - self._share * (ground_force - leg_force)
        return wrench
