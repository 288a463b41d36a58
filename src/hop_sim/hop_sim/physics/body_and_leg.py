"""The body on its rail, the gripper and the leg: all of the physics but the foot's motion."""

from math import copysign

from hop_model.rig import RigFile

_CREEP = 5e-3  # m/s, below which the motor's friction fades, so that it cannot chatter
_STOP_RATE = 700.0  # rad/s, of the rubber buffers at the ends of the stroke


class BodyAndLeg:
    """The base of a `Physics`, with the true masses and friction. It starts held and at rest."""

    def __init__(self, rig: RigFile, body: float, foot: float) -> None:
        robot = rig.true_robot
        self._body_mass, self._foot_mass = robot.body_mass, robot.foot_mass
        self._body_weight = robot.body_mass * rig.gravity
        self._foot_weight = robot.foot_mass * rig.gravity
        self._friction = robot.rail_friction * (robot.mass * rig.gravity)
        self._mid_stroke, self._stroke = robot.leg_length, rig.motor.stroke
        self._stop_stiffness = robot.reduced_mass * _STOP_RATE**2
        self._stop_damping = 1.5 * robot.reduced_mass * _STOP_RATE
        self._motor_friction = rig.simulation.motor.friction
        self.body, self.body_speed = body, 0.0
        self.foot, self.foot_speed = foot, 0.0
        self.held = True

    def hold(self, height: float, speed: float = 0.0) -> None:
        """Grip the body at this height in m, and carry it on at this speed in m/s."""
        self.held, self.body, self.body_speed = True, height, speed

    def release(self) -> None:
        """Let go of the body."""
        self.held = False

    def place_foot(self, height: float, speed: float = 0.0) -> None:
        """Put the foot at this height in m at once, with this speed in m/s."""
        self.foot, self.foot_speed = height, speed

    def leg_force(self, motor_force: float) -> float:
        """Return the force between body and foot in N: the motor's, its friction and the stops."""
        if self._motor_friction:
            sliding = (self.body_speed - self.foot_speed) / _CREEP
            motor_force -= self._motor_friction * max(-1.0, min(sliding, 1.0))
        stretch = self.body - self.foot - self._mid_stroke
        if abs(stretch) <= self._stroke:
            return motor_force
        outward = copysign(1.0, stretch)
        push = self._stop_stiffness * (abs(stretch) - self._stroke)
        push += self._stop_damping * outward * (self.body_speed - self.foot_speed)
        return motor_force - outward * max(push, 0.0)

    def move_body(self, leg_force: float, step: float) -> None:
        """Move the body along its rail for ``step`` seconds, under this force in N."""
        if self.held:
            self.body += self.body_speed * step
            return
        pull = leg_force - self._body_weight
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
