"""The motor board's logic: the spring, the armed switch, the watchdog and the safe state."""

from math import isfinite

from hop_model.board import PERIOD, BoardState, Fault, Spring, SpringCommand
from hop_model.rig import Rig
from hop_model.springs import landing_spring

WATCHDOG_TICKS = 100
LANDING_TICKS = 1000
FADE_TICKS = 2000
STROKE_MARGIN = 0.03  # of the stroke


class Board:
    """Turns the leg's length into a motor force, once per tick. It starts disabled."""

    def __init__(self, rig: Rig) -> None:
        self._force_limit = rig.motor.force_limit
        self._force_constant = rig.motor.force_constant
        self._continuous_force = rig.motor.continuous_force
        self._warming = PERIOD / rig.motor.thermal_time
        self._mid_stroke = rig.robot.leg_length
        self._reach = rig.motor.stroke * (1 - STROKE_MARGIN)
        self._safe_spring = landing_spring(rig)
        self._spring: Spring | None = None
        self._next_spring: Spring | None = None
        self._length: float | None = None
        self._silent_ticks = WATCHDOG_TICKS
        self._safe_ticks = 0
        self._left_the_stop = False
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
        self._length = length

    def arm(self) -> str:
        """Enable the motor. Return why not, or an empty string."""
        if self.fault:
            return f"a fault is latched: {self.fault.text}"
        if self._silent_ticks >= WATCHDOG_TICKS:
            return "no controller is sending commands"
        if self.state is BoardState.DISABLED:
            self.state = BoardState.ACTIVE
            self._left_the_stop = False
        return ""

    def reset(self) -> str:
        """Clear the fault, and leave the motor disabled. Return why not, or an empty string."""
        if self.state is BoardState.SAFE and self._safe_ticks < LANDING_TICKS + FADE_TICKS:
            return "the safe state is still landing the robot"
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
        if not _is_real(command.spring) or not _is_real(command.next_spring or command.spring):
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
        # Held for a whole period, the force of the present length would pump energy in.
        wanted = spring.force(length + 0.5 * PERIOD * speed) - spring.damping * speed
        self.saturated = abs(wanted) > self._force_limit
        force = max(-self._force_limit, min(wanted, self._force_limit))
        self.current = force / self._force_constant
        self.heat += ((force / self._continuous_force) ** 2 - self.heat) * self._warming
        return force

    def _guard(self, length: float) -> None:
        if self._silent_ticks >= WATCHDOG_TICKS:
            self.trip(Fault.WATCHDOG)
        elif abs(length - self._mid_stroke) < self._reach:
            self._left_the_stop = True
        elif self._left_the_stop:  # a disabled leg lies on a stop, and must be let off it
            self.trip(Fault.STROKE)

    def _spring_now(self, speed: float) -> Spring:
        if self.state is BoardState.ACTIVE and self._spring is not None:
            if self._next_spring is not None and speed >= 0:
                self._spring, self._next_spring = self._next_spring, None
                self.switches = (self.switches + 1) % 256
            return self._spring
        if self.state is BoardState.SAFE:
            self._safe_ticks += 1
            faded = max(self._safe_ticks - LANDING_TICKS, 0) / FADE_TICKS
            # The sag grows at a steady rate, so the body is on its stop when the spring ends.
            share = 1 / (1 + 12 * faded) if faded < 1 else 0.0
            return self._safe_spring._replace(stiffness=share * self._safe_spring.stiffness)
        return Spring(0.0, 0.0)


def _is_real(spring: Spring) -> bool:
    return all(map(isfinite, spring)) and spring.stiffness >= 0 and spring.damping >= 0
