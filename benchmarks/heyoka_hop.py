"""The solver's fastest general-purpose peer: one hop by heyoka's Taylor integrator."""

import math

import heyoka as hy

from hop_model import Params

_MARGIN = 1e-12  # Keeps a guard from starting on its own zero.
_NONE = 1e-300  # As a cooldown, which heyoka wants above zero.
_FOOT_STOP, _REYIELD, _LIFTOFF, _SWITCH, _BODY_STOP = range(5)


class HeyokaHop:
    """Four integrators, compiled once with the constants built in and reused for every hop.

    Each watches only the events that can end its domain. The body's sticking is left out, as
    the benchmark's hops have none.
    """

    def __init__(self, params: Params, tolerance: float) -> None:
        self._params = params
        self._body_mass = body_mass = 1.0 / (1.0 + params.mass_ratio)
        self._foot_mass = foot_mass = 1.0 - body_mass
        body, foot, body_velocity, foot_velocity = hy.make_vars("b", "y", "vb", "vy")
        direction = hy.par[0]
        self._domains = {}
        for extending in (False, True):
            force = params.stiffness_ratio * (foot - body)
            if extending:
                force = hy.par[1] * (hy.par[2] - body + foot)
            body_rate = (force - params.friction * direction) * (1.0 / body_mass) - 1.0
            body_stop = -direction * body_velocity - _MARGIN
            sinking = {_FOOT_STOP: foot_velocity - _MARGIN}
            held = {_REYIELD: force + foot_mass + foot - _MARGIN}
            if params.friction:
                sinking[_BODY_STOP] = body_stop
            if extending:
                held |= {_LIFTOFF: -force - foot_mass, _BODY_STOP: body_stop}
            else:
                sinking[_SWITCH] = body_velocity - foot_velocity + _MARGIN
                held[_SWITCH] = body_stop
            foot_rate = (foot + force) * (-1.0 / foot_mass) - 1.0
            still = hy.expression(0.0)
            for yielding, guards in ((True, sinking), (False, held)):
                integrator = hy.taylor_adaptive(
                    [
                        (body, body_velocity),
                        (foot, foot_velocity if yielding else still),
                        (body_velocity, body_rate),
                        (foot_velocity, foot_rate if yielding else still),
                    ],
                    [0.0] * 4,
                    tol=tolerance,
                    t_events=[
                        hy.t_event(guard, direction=hy.event_direction.positive, cooldown=_NONE)
                        for guard in guards.values()
                    ],
                )
                # heyoka reports terminal event i as the outcome −i − 1.
                events = {hy.taylor_outcome(-i - 1): event for i, event in enumerate(guards)}
                self._domains[yielding, extending] = (
                    integrator.propagate_for,
                    integrator.state,
                    integrator.pars,
                    events,
                )

    def __call__(self, energy: float) -> float:
        """Return the next energy."""
        params, foot_mass = self._params, self._foot_mass
        speed = math.sqrt(2.0 * energy)
        state = [0.0, 0.0, -speed, -speed]
        yielding, extending, direction, stiffness, rest = True, False, -1.0, 0.0, 0.0
        while True:
            propagate, shared_state, pars, events = self._domains[yielding, extending]
            shared_state[:] = state
            if extending:
                pars[0], pars[1], pars[2] = direction, stiffness, rest
            elif len(pars):
                pars[0] = direction
            event = events[propagate(1e3)[0]]
            body, foot, body_velocity, _ = state = shared_state.tolist()
            if event == _FOOT_STOP:
                yielding, state[3], direction = False, 0.0, math.copysign(1.0, body_velocity)
                if extending and stiffness * (rest - body + foot) + foot_mass <= 0.0:
                    return self._fly(body, foot, body_velocity)
            elif event == _REYIELD:
                yielding = True
            elif event == _SWITCH:
                force = -params.force_ratio * foot - foot_mass
                stored = 2.0 * params.injected + params.stiffness_ratio * (body - foot) ** 2
                stiffness, rest = force * force / stored, body - foot + stored / force
                direction = direction if yielding else 1.0
                yielding, extending = yielding or params.force_ratio > 1.0, True
            elif event == _LIFTOFF:
                return self._fly(body, foot, body_velocity)
            elif direction > 0.0 and not yielding:
                return math.nan
            else:
                direction = -direction

    def _fly(self, body: float, foot: float, body_velocity: float) -> float:
        friction = self._params.friction
        height = self._body_mass * body + self._foot_mass * foot
        rise = (self._body_mass * body_velocity) ** 2 / (2.0 + 2.0 * friction)
        return (height + rise) * (1.0 - friction)
