"""The motor board's logic: the spring, the armed switch, the watchdog and the safe state."""

from hop_model.board import PERIOD, BoardState, Fault, Refusal, Spring, SpringCommand
from hop_model.rig import Rig
from hop_model.springs import landing_spring

_WATCHDOG_TICKS = 100
_LANDING_TICKS = 1000
_FADE_TICKS = 2000
_STROKE_MARGIN = 0.03  # of the stroke
_HOT = 0.95  # of the heat limit, which leaves room for a landing
_COOL = 0.8
_SLIDING = 0.02  # m/s, from which all the friction is made up for
_LARGEST = 1e9  # of any value in a command, so that no product overflows


class Board:
    """Turns the leg's length into a motor force, once per tick. It starts disabled."""

    def __init__(self, rig: Rig) -> None:
        self._force_limit = rig.motor.force_limit
        self._force_constant = rig.motor.force_constant
        self._friction = rig.motor.friction
        self._lead = 0.5 * PERIOD + rig.motor.current_lag
        self._continuous_force = rig.motor.continuous_force
        self._warming = PERIOD / rig.motor.thermal_time
        self._mid_stroke = rig.robot.leg_length
        self._reach = rig.motor.stroke * (1 - _STROKE_MARGIN)
        self._safe_spring = landing_spring(rig)
        self._spring: Spring | None = None
        self._next_spring: Spring | None = None
        self._length: float | None = None
        self._speeds = (0.0, 0.0, 0.0)  # of the ticks before, the newest first
        self._silent_ticks = _WATCHDOG_TICKS
        self._safe_ticks = 0
        self._left_the_stop = self._bad_command = False
        self.state = BoardState.DISABLED
        self.fault = Fault.NONE
        self.switches = 0
        self.command_in_force = 0
        self.saturated = False
        self.heat = 0.0
        self.current = 0.0
        """For the drive, in A."""

    @property
    def spring(self) -> Spring | None:
        """The commanded spring, if it is in force."""
        return self._spring if self.state is BoardState.ACTIVE else None

    def settle(self, length: float) -> None:
        """Take the leg to have rested at this length, in m."""
        self._length, self._speeds = length, (0.0, 0.0, 0.0)

    def arm(self) -> str:
        """Enable the motor. Return why not, or an empty string."""
        if self.fault:
            return f"{Refusal.FAULT_LATCHED.text}: {self.fault.text}"
        if self._silent_ticks >= _WATCHDOG_TICKS:
            return Refusal.NO_COMMANDS.text
        if self.state is BoardState.DISABLED:
            self.state = BoardState.ACTIVE
            self._left_the_stop = False
        return ""

    def reset(self) -> str:
        """Clear the fault, and leave the motor disabled. Return why not, or an empty string."""
        if self.state is BoardState.SAFE and self._safe_ticks < _LANDING_TICKS + _FADE_TICKS:
            return Refusal.LANDING.text
        if self.fault and self.heat > _COOL:
            return Refusal.CAUSE_PERSISTS.text
        if self.state is not BoardState.ACTIVE:
            self.state, self.fault = BoardState.DISABLED, Fault.NONE
        return ""

    def trip(self, fault: Fault) -> None:
        """Latch ``fault`` and, if the motor is on, go to the safe state."""
        self.fault = self.fault or fault
        if self.state is BoardState.ACTIVE:
            self.state = BoardState.SAFE
            self._safe_ticks = 0

    def command(self, command: SpringCommand) -> None:
        """Take a command from the host. One that is not a real spring does not count."""
        springs = (command.spring, command.next_spring or command.spring)
        self._bad_command = not all(map(_is_real, springs))
        if self._bad_command:
            return
        self._silent_ticks = 0
        if command.switches == self.switches:
            self._spring, self._next_spring = command.spring, command.next_spring
            self.command_in_force = command.sequence

    def tick(self, length: float) -> float:
        """Return the force to hold until the next tick, in N, for a leg of this length in m."""
        speed = 0.0 if self._length is None else (length - self._length) / PERIOD
        self._length = length
        if self.state is BoardState.ACTIVE:
            self._guard(length)
        self._silent_ticks += 1
        spring = self._spring_now(speed)
        self._speeds = (speed, *self._speeds[:2])
        # Held for a period, and late by the lag, the present length's force would pump energy in.
        wanted = spring.force(length + self._lead * speed) - spring.damping * speed
        if self.state is BoardState.ACTIVE:
            wanted += self._friction * max(-1.0, min(speed / _SLIDING, 1.0))
        self.saturated = abs(wanted) > self._force_limit
        force = max(-self._force_limit, min(wanted, self._force_limit))
        self.current = force / self._force_constant
        self.heat += ((force / self._continuous_force) ** 2 - self.heat) * self._warming
        return force

    def _guard(self, length: float) -> None:
        if self._silent_ticks >= _WATCHDOG_TICKS:
            self.trip(Fault.BAD_COMMAND if self._bad_command else Fault.WATCHDOG)
        elif self.heat >= _HOT:
            self.trip(Fault.HEAT)
        elif abs(length - self._mid_stroke) < self._reach:
            self._left_the_stop = True
        elif self._left_the_stop:  # a disabled leg lies on a stop, and must be let off it
            self.trip(Fault.STROKE)

    def _has_turned(self, speed: float) -> bool:
        """One count may be odd, so those before it must agree: still, or about to be."""
        last, _, older = self._speeds
        return speed >= 0 and (last >= 0 or last + last >= older)

    def _spring_now(self, speed: float) -> Spring:
        if self.state is BoardState.ACTIVE and self._spring is not None:
            if self._next_spring is not None and self._has_turned(speed):
                self._spring, self._next_spring = self._next_spring, None
                self.switches = (self.switches + 1) % 256
            return self._spring
        if self.state is BoardState.SAFE:
            self._safe_ticks += 1
            faded = max(self._safe_ticks - _LANDING_TICKS, 0) / _FADE_TICKS
            # The sag grows at a steady rate, so the body is on its stop when the spring ends.
            share = 1 / (1 + 12 * faded) if faded < 1 else 0.0
            return self._safe_spring._replace(stiffness=share * self._safe_spring.stiffness)
        return Spring(0.0, 0.0)


def _is_real(spring: Spring) -> bool:
    bounded = all(abs(value) <= _LARGEST for value in spring)
    return bounded and spring.stiffness >= 0 and spring.damping >= 0
