"""One hop by SciPy's DOP853 with event detection. It shares no code with the solver."""

import math
from dataclasses import dataclass, field

from scipy.integrate import solve_ivp

# Events fire this far past zero, as SciPy cannot tell a root from a start on one.
MARGIN = 1e-11


@dataclass
class IntegratedHop:
    """The state of the hybrid system and, once `run` has returned, the results."""

    energy: float
    injected: float
    force_ratio: float
    stiffness: float
    mass_ratio: float
    friction: float
    fixed_stiffness: float | None = None  # of the fixed spring, in place of the law
    next_energy: float = math.nan
    depth_at_switch: float = math.nan
    failure: str | None = None
    history: list = field(default_factory=list)  # SciPy's solution for each domain

    def __post_init__(self):
        self.body_mass = 1 / (1 + self.mass_ratio)
        self.foot_mass = 1 - self.body_mass
        speed = math.sqrt(2 * self.energy)
        self.time, self.state = 0.0, [0.0, 0.0, -speed, -speed]
        self.rest, self.yielding, self.extending, self.done = 0.0, True, False, False
        self.direction = -1 if speed or self.friction < self.body_mass else 0

    def run(self, tolerance=1e-12, steps_per_period=None):
        """Integrate. SciPy sees a grazing stop only if the foot's period has enough steps."""
        while not self.done:
            longest = math.inf
            if steps_per_period and self.yielding:
                rate = (1 + self.stiffness) / self.foot_mass + self.stiffness / self.body_mass
                longest = 2 * math.pi / math.sqrt(rate) / steps_per_period
            guards = self.guards()
            for guard in guards.values():
                guard.terminal, guard.direction = True, 1
            solution = solve_ivp(
                self.rates,
                (self.time, self.time + 1e6),
                self.state,
                method="DOP853",
                events=list(guards.values()),
                rtol=tolerance,
                atol=tolerance,
                max_step=longest,
            )
            self.history.append(solution)
            self.time, self.state = solution.t[-1], solution.y[:, -1].tolist()
            next(act for act, times in zip(guards, solution.t_events, strict=True) if len(times))()
            if not (self.done or self.yielding or self.direction):
                if self.extending:
                    self.finish("AT_REST")
                else:
                    self.switch()
        return self

    def force(self, state):
        return self.stiffness * (self.rest - state[0] + state[1])

    def load(self, state):
        return self.force(state) + self.foot_mass

    def turned(self, state):
        """Keep a guard positive once the body has turned, or a long step would hide its root."""
        return 100 * max(0.0, -self.direction * state[2] - MARGIN)

    def rates(self, _, state):
        body, foot, body_velocity, foot_velocity = state.tolist()
        force = self.stiffness * (self.rest - body + foot)
        return (
            body_velocity,
            foot_velocity,
            (force - self.friction * self.direction) / self.body_mass - 1 if self.direction else 0,
            -(foot + force) / self.foot_mass - 1 if self.yielding else 0,
        )

    def guards(self):
        """Return what to do, and the function whose rise through zero says when."""
        guards = {}
        if self.yielding:
            guards[self.stop_foot] = lambda _, s: s[3] - MARGIN
        elif self.direction < 0:
            guards[self.reyield] = lambda _, s: self.load(s) + s[1] - MARGIN + self.turned(s)
        else:
            guards[self.lift_off] = lambda _, s: -self.load(s) + self.turned(s)
        if self.yielding and not self.extending:
            guards[self.switch] = lambda _, s: s[2] - s[3] + MARGIN  # must first be negative
        if not self.direction:
            guards[self.slip] = lambda _, s: abs(self.force(s) - self.body_mass) - self.friction
        elif self.friction or not self.yielding:
            guards[self.stop_body] = lambda _, s: -self.direction * s[2] - MARGIN
        return guards

    def stop_foot(self):
        self.yielding, self.state[3] = False, 0.0
        if not self.friction:
            self.direction = 1 if self.state[2] > 0 else -1
        if self.load(self.state) <= 0:
            self.lift_off()

    def reyield(self):
        self.yielding = True

    def slip(self):
        self.direction = 1 if self.force(self.state) > self.body_mass else -1

    def start_body(self):
        self.slip()
        if abs(self.force(self.state) - self.body_mass) <= self.friction:
            self.direction = 0

    def stop_body(self):
        self.state[2] = 0.0
        if not self.yielding and not self.extending:
            self.switch()
        elif not self.yielding and self.direction > 0:
            self.finish("FELL_BACK")
        else:
            self.start_body()

    def switch(self):
        self.extending, self.depth_at_switch = True, -self.state[1]
        length = self.state[0] - self.state[1]
        force = self.force_ratio * self.depth_at_switch - self.foot_mass
        if self.fixed_stiffness:
            self.stiffness = self.fixed_stiffness
            overloaded = self.load(self.state) > self.depth_at_switch
        elif force <= 0:
            self.finish("NO_PUSH")
            return
        else:
            self.stiffness = force**2 / (2 * self.injected + self.stiffness * length**2)
            self.rest = length + force / self.stiffness
            overloaded = self.force_ratio > 1
        if not self.yielding:
            self.yielding = overloaded
            self.start_body()
            if not (self.yielding or self.direction):
                self.finish("AT_REST")

    def lift_off(self):
        height = self.body_mass * self.state[0] + self.foot_mass * self.state[1]
        speed = self.body_mass * self.state[2]
        if speed >= 0:
            self.next_energy = (height + speed**2 / (2 + 2 * self.friction)) * (1 - self.friction)
        self.finish("DESCENDING" if speed < 0 else None)

    def finish(self, failure):
        self.done, self.failure = True, failure
