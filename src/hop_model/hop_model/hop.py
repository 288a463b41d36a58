"""One hop in full: its events, its trajectory and its energy books. All is dimensionless.

Time counts from touchdown. The body's and the foot's heights count, upwards, from where each was
at touchdown; add the leg's rest length to the body's to draw it above the foot.
"""

from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hop_model._solver import codes
from hop_model._solver.books import EnergyBooks, keep_books
from hop_model._solver.path import Piece, follow
from hop_model._solver.pieces import heavy_stance, massless_stance
from hop_model._solver.state import Leg, Motion, Robot
from hop_model.errors import InputError
from hop_model.params import AnyParams, as_energy


class Domain(Enum):
    """The ground Yielding or Static, with the leg in Compression or Extension; or Flight."""

    YC = "YC"
    SC = "SC"
    YE = "YE"
    SE = "SE"
    F = "F"


class EventKind(Enum):
    """What happened. A body stop is reported where friction acts on it, or it ends the hop."""

    TOUCHDOWN = codes.TOUCHDOWN
    FOOT_STOP = codes.FOOT_STOP
    REYIELD = codes.REYIELD
    SWITCH = codes.SWITCH
    LIFTOFF = codes.LIFTOFF
    BODY_STOP = codes.BODY_STOP
    BODY_SLIP = codes.BODY_SLIP


class Failure(Enum):
    """Why a hop has no next energy. The value says it in words."""

    NO_PUSH = "the law asks for a leg force that is not positive"
    FELL_BACK = "the body stopped rising before the foot left the ground"
    AT_REST = "body and foot both came to rest after the switch"
    DESCENDING = "the centre of mass was moving down at liftoff"
    # Stands for FELL_BACK or AT_REST where it would take over 10,000 events to learn which.
    TOO_WEAK = "the leg is too weak ever to lift the foot"


_FAILURES = {getattr(codes, failure.name): failure for failure in Failure}


@dataclass(frozen=True)
class Event:
    """Something that happened in stance, when, and the heights and velocities then."""

    kind: EventKind
    time: float
    state: Motion


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A stance at chosen times. Every array has the shape of ``time``."""

    time: NDArray[np.float64]
    body: NDArray[np.float64]
    foot: NDArray[np.float64]
    body_velocity: NDArray[np.float64]
    foot_velocity: NDArray[np.float64]
    leg_force: NDArray[np.float64]
    ground_force: NDArray[np.float64]


@dataclass(frozen=True)
class Hop:
    """What `solve_hop` found. ``next_energy`` is NaN exactly when ``failure`` is not None."""

    energy: float
    params: AnyParams
    next_energy: float
    failure: Failure | None
    _pieces: list[Piece] = field(repr=False, compare=False)

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """The events from touchdown to liftoff, or to the one at which the hop failed."""
        return tuple(
            Event(EventKind(piece.event), piece.time, piece.motion)
            for piece in self._pieces
            if piece.event != codes.BODY_STOP or self.params.friction or piece is self._pieces[-1]
        )

    @cached_property
    def domains(self) -> tuple[Domain, ...]:
        """The domains in which time was spent, in order, and then F unless the hop failed."""
        names, leg = [], "C"
        for piece, following in zip(self._pieces, self._pieces[1:], strict=False):
            leg = "E" if piece.event == codes.SWITCH else leg
            if following.time > piece.time:
                names.append(("Y" if piece.yielding else "S") + leg)
        if self.failure is None:
            names.append("F")
        return tuple(Domain(name) for name, _ in groupby(names))

    @property
    def duration(self) -> float:
        """The time from touchdown to the last event."""
        return self._pieces[-1].time

    @property
    def depth(self) -> float:
        """The foot's depth at the last event, which is the crater's."""
        return -self._pieces[-1].motion.foot

    @property
    def depth_at_switch(self) -> float:
        """The foot's depth at the switch; NaN if the hop failed before it."""
        return np.nan if self._switch is None else -self._switch.motion.foot

    @property
    def extension_ratio(self) -> float:
        """κ_e, the leg's stiffness after the switch; NaN if the leg never took it up."""
        return self._extension.stiffness

    @property
    def extension_rest(self) -> float:
        """λ_e − λ_c, by which the switch lengthens the spring at rest; likewise NaN."""
        return self._extension.rest

    @cached_property
    def books(self) -> EnergyBooks:
        """Where the energy went."""
        next_energy = None if self.failure else self.next_energy
        return keep_books(self.energy, next_energy, self._pieces, self._robot)

    def trajectory(self, times: ArrayLike) -> Trajectory:
        """Evaluate the analytic solution at times from 0 to `duration`, in any order.

        At the time of an event the result is the state just after it.

        Raises:
            InputError: A time is outside the stance.
        """
        time = np.array(times, dtype=np.float64)
        flat = time.reshape(-1)
        outside = flat[~((flat >= 0.0) & (flat <= self.duration))]
        if outside.size:
            raise InputError(
                f"time {float(outside[0])!r} is outside the stance, from 0 to {self.duration!r}"
            )
        owners = np.searchsorted([piece.time for piece in self._pieces], flat, side="right") - 1
        order = np.argsort(owners, kind="stable")
        indices, starts = np.unique(owners[order], return_index=True)
        rows = np.empty((6, flat.size))
        for index, columns in zip(indices, np.split(order, starts[1:]), strict=False):
            piece = self._pieces[index]
            motion = follow(piece, self._robot, flat[columns])
            force = piece.leg.stiffness * (piece.leg.rest - motion[0] + motion[1])
            ground = -motion[1] if piece.yielding else force + self._robot.foot_mass
            rows[:, columns] = [*motion, force, np.maximum(ground, 0.0)]
        return Trajectory(time, *rows.reshape(6, *time.shape))

    @cached_property
    def _switch(self) -> Piece | None:
        return next((piece for piece in self._pieces if piece.event == codes.SWITCH), None)

    @property
    def _extension(self) -> Leg:
        if self._switch is None or self.failure is Failure.NO_PUSH:
            return Leg(np.nan, np.nan)
        return self._switch.leg

    @property
    def _robot(self) -> Robot:
        ratio = self.params.mass_ratio
        return Robot(1.0 / (1.0 + ratio), ratio / (1.0 + ratio), self.params.friction)


def solve_hop(energy: float, params: AnyParams) -> Hop:
    """Solve the hop that touches down with this kinetic energy.

    With a heavy foot the next energy is `hop_map`'s. With a massless one it is the closed form's
    wherever the leg starts extending with a force of at least 2; unlike the closed form, this
    function finds out what happens elsewhere.

    Raises:
        InputError: The energy is not a number from 0 to 1e12.
    """
    energy = as_energy(energy)
    stance = heavy_stance if params.mass_ratio else massless_stance
    next_energy, outcome, pieces = stance(energy, params)
    return Hop(energy, params, next_energy, _FAILURES.get(outcome), pieces)
