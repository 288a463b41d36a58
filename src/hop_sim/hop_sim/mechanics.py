"""The body on its rail and the foot in the ground, in SI units."""

from math import copysign

from hop_model.rig import RigFile
from hop_sim.ground import Ground

_SUBSTEPS = 5
_CREEP = 5e-3  # m/s, below which the motor's friction fades, so that it cannot chatter
_STOP_RATE = 700.0  # rad/s, of the rubber buffers at the ends of the stroke


class Mechanics:
    """Two masses, joined by a force that the caller holds for each step.

    It is integrated numerically and shares nothing with the exact solver, so each checks the other.
    """

    def __init__(self, rig: RigFile, ground: Ground, body: float, foot: float) -> None:
        self._body_mass, self._foot_mass = rig.robot.body_mass, rig.robot.foot_mass
        self._gravity, self._friction = rig.gravity, rig.friction
        self._mid_stroke, self._stroke = rig.robot.leg_length, rig.motor.stroke
        self._stop_stiffness = rig.robot.reduced_mass * _STOP_RATE**2
        self._stop_damping = 1.5 * rig.robot.reduced_mass * _STOP_RATE
        self._motor_friction = rig.simulation.motor.friction
        self.motor_force = 0.0
        """The motor's force at this instant, in N."""
        self.ground = ground
        self.body, self.body_speed = body, 0.0
        self.foot, self.foot_speed = foot, 0.0
        self.held = True
        """Whether the lift has the body, which then keeps ``body_speed``."""

    def forces_on_foot(self) -> tuple[float, float]:
        """Return the leg's force, downward, and the ground's, upward, in N."""
        leg_force = self._leg_force(self.motor_force)
        return leg_force, self._ground_force(leg_force, 0.0)

    def advance(self, motor_force: float, seconds: float) -> None:
        """Move on by ``seconds`` with this force between body and foot."""
        step = seconds / _SUBSTEPS
        for _ in range(_SUBSTEPS):
            leg_force = self._leg_force(motor_force)
            self._move_body(leg_force, step)
            self._move_foot(leg_force, step)

    def _leg_force(self, motor_force: float) -> float:
        sliding = (self.body_speed - self.foot_speed) / _CREEP
        motor_force -= self._motor_friction * max(-1.0, min(sliding, 1.0))
        stretch = self.body - self.foot - self._mid_stroke
        if abs(stretch) <= self._stroke:
            return motor_force
        outward = copysign(1.0, stretch)
        push = self._stop_stiffness * (abs(stretch) - self._stroke)
        push += self._stop_damping * outward * (self.body_speed - self.foot_speed)
        return motor_force - outward * max(push, 0.0)

    def _ground_force(self, leg_force: float, ahead: float) -> float:
        ground, speed = self.ground, self.foot_speed
        foot = self.foot + speed * ahead
        if foot > ground.floor or speed > 0:
            return 0.0
        load = leg_force + self._foot_mass * self._gravity
        force = ground.bearing(foot)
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

    def _move_body(self, leg_force: float, step: float) -> None:
        if self.held:
            self.body += self.body_speed * step
            return
        pull = leg_force - self._body_mass * self._gravity
        if self.body_speed:
            acceleration = (pull - copysign(self._friction, self.body_speed)) / self._body_mass
            speed = self.body_speed + acceleration * step
            if speed * self.body_speed > 0:
                self.body += 0.5 * (self.body_speed + speed) * step
                self.body_speed = speed
                return
            to_rest = -self.body_speed / acceleration
            self.body += 0.5 * self.body_speed * to_rest
            step -= to_rest
        acceleration = copysign(max(abs(pull) - self._friction, 0.0), pull) / self._body_mass
        self.body += 0.5 * acceleration * step * step
        self.body_speed = acceleration * step

    def _move_foot(self, leg_force: float, step: float) -> None:
        ground_force = self._ground_force(leg_force, 0.5 * step)
        load = leg_force + self._foot_mass * self._gravity
        acceleration = (ground_force - load) / self._foot_mass
        speed = self.foot_speed + acceleration * step
        if ground_force > 0 and speed > 0:  # the ground stops the foot, and cannot throw it
            step, speed = -self.foot_speed / acceleration, 0.0
        self.foot += 0.5 * (self.foot_speed + speed) * step
        self.foot_speed = speed
        self.ground.floor = min(self.ground.floor, self.foot)
