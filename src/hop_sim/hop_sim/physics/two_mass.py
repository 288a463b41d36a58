"""The foot as a second mass, in ground that follows a force law. SI units."""

from math import sqrt

from hop_model.rig import RigFile
from hop_sim.ground import Ground
from hop_sim.physics.body_and_leg import BodyAndLeg
from hop_sim.physics.interface import FootForces

SUBSTEPS = 5
"""The equal parts of each `advance`."""

_DAMPING_RATIO = 0.1  # of the foot's ringing on ground that springs back


class TwoMassPhysics(BodyAndLeg):
    """Fills `Physics` with two masses, joined by a force that is held for each step.

    It is integrated numerically and shares nothing with the exact solver, so each checks the other.
    """

    def __init__(self, rig: RigFile, ground: Ground, body: float, foot: float) -> None:
        super().__init__(rig, body, foot)
        self.ground = ground

    def set_ground(self, ground: Ground) -> None:
        """Put this spot under the foot."""
        self.ground = ground

    def forces_on_foot(self, motor_force: float) -> FootForces:
        """Return the forces at this instant, if the motor's is this, in N."""
        leg_force = self.leg_force(motor_force)
        load = leg_force + self._foot_weight
        if self.ground.rebound and self._on_elastic_ground():
            return leg_force, self._elastic_force(load, 0.0)[0]
        return leg_force, self._yield_force(load, 0.0)

    def advance(self, motor_force: float, seconds: float) -> list[FootForces]:
        """Move on with this force in N between body and foot. Return each substep's forces."""
        step = seconds / SUBSTEPS
        ground, forces = self.ground, []
        for _ in range(SUBSTEPS):
            leg_force = self.leg_force(motor_force)
            self.move_body(leg_force, step)
            load = leg_force + self._foot_weight
            if ground.rebound and self._on_elastic_ground():
                forces.append((leg_force, self._move_on_elastic_ground(load, step)))
            else:
                forces.append((leg_force, self._move_foot(load, step)))
            ground.floor = min(ground.floor, self.foot)
        return forces

    def _yield_force(self, load: float, ahead: float) -> float:
        """Return the force of ground that does not spring back, ``ahead`` seconds from now."""
        ground, speed = self.ground, self.foot_speed
        foot = self.foot + speed * ahead
        if foot > ground.floor or speed > 0:
            return 0.0
        force = ground.bearing(foot, abs(speed))
        if speed == 0 and load <= force:
            return max(0.0, load)
        if not (ground.drag or ground.added_mass):
            return force
        carried, drag = ground.inertia(foot)
        mass = self._foot_mass + carried
        speed += ahead * (force + drag * speed**2 - load) / mass
        force += drag * speed**2
        # The carried grains take their share of the net force, but cannot pull on the foot.
        return max(0.0, force + carried * (load - force) / mass)

    def _move_foot(self, load: float, step: float) -> float:
        force = self._yield_force(load, 0.5 * step)
        acceleration = (force - load) / self._foot_mass
        speed = self.foot_speed + acceleration * step
        if force > 0 and speed > 0:  # the ground stops the foot, and cannot throw it
            force = load - self._foot_mass * self.foot_speed / step
            step, speed = -self.foot_speed / acceleration, 0.0
        self.foot += 0.5 * (self.foot_speed + speed) * step
        self.foot_speed = speed
        return force

    def _on_elastic_ground(self) -> bool:
        """Whether the foot is in or over a crater that springs back, and is not deepening it."""
        ground = self.ground
        sinking = self.foot_speed < 0 and self.foot <= ground.floor
        return not sinking and ground.contact_height > ground.floor

    def _elastic_force(self, load: float, step: float) -> tuple[float, bool]:
        """Return the crater's force after ``step`` seconds, and whether it is short of its limits.

        The crater's bottom is a damped spring, which reaches the bearing force at the floor. It can
        be far too stiff for the step, so the force is solved for: the backward Euler method.
        """
        ground, mass = self.ground, self._foot_mass
        top = ground.contact_height
        free_speed = self.foot_speed - step * load / mass
        pressed = top - self.foot - step * free_speed
        if pressed <= 0:
            return 0.0, False
        bearing = ground.bearing(ground.floor)
        stiffness = bearing / (top - ground.floor)
        damping = 2 * _DAMPING_RATIO * sqrt(stiffness * mass)
        force = stiffness * pressed - damping * free_speed
        force /= 1 + (stiffness * step + damping) * step / mass
        return max(0.0, min(force, bearing)), 0 < force < bearing

    def _move_on_elastic_ground(self, load: float, step: float) -> float:
        force, springing = self._elastic_force(load, step)
        speed = self.foot_speed + (force - load) / self._foot_mass * step
        self.foot += (speed if springing else 0.5 * (self.foot_speed + speed)) * step
        self.foot_speed = speed
        return force
