"""The emulated GRBL's axes: its queue of moves, and where it believes the carriage to be."""

import math
from collections import deque
from collections.abc import Iterable, Iterator

from hop_model.rig import RigFile
from hop_sim.carriage import Carriage

_STEPS_PER_MM = 200
_PULL_OFF = 1.0  # mm between a switch and the place where homing ends
_SPARE = 5.0  # mm of travel beyond the first spot, and below the lowest lift
_SLIP = 1.5  # mm, by which steps lost in a sudden stop put the position off


class Steppers:
    """Machine coordinates, in mm and mm/s. They mean nothing until homing has set them."""

    def __init__(self, carriage: Carriage, rig: RigFile) -> None:
        gantry, grbl = rig.gantry, rig.gantry.grbl
        self._carriage = carriage
        origin = (grbl.bed_origin_x, grbl.bed_origin_y, grbl.lift_zero)
        self._true_origin = [1000 * value for value in origin]
        self._origin = self._true_origin
        self._travel = [
            _SPARE - 1000 * (start + low)
            for start, low in zip(origin, (0, 0, gantry.lift_low), strict=True)
        ]
        self._top_speed = 1000 * max(gantry.travel_speed, gantry.lift_speed, gantry.probe_speed)
        self._queue: deque[tuple[list[float], float]] = deque()
        self._start = self.position
        self._under_way = False
        self.settings: dict[int, float] = {10: 1, 13: 0, 20: 1, 21: 1, 22: 1, 23: 3}
        """GRBL's `$` settings, for a machine that fits the rig file."""
        self.settings |= {25: 60 * self._top_speed, 27: _PULL_OFF, 30: grbl.blower_power, 32: 0}
        for first, values in (
            (100, [_STEPS_PER_MM] * 3),
            (110, [60 * self._top_speed] * 3),
            (120, [1000 * gantry.acceleration] * 3),
            (130, self._travel),
        ):
            self.settings |= dict(enumerate(map(float, values), first))

    @property
    def position(self) -> list[float]:
        """Where the steps counted so far lead."""
        pairs = zip(self._carriage.position, self._origin, strict=True)
        return _whole_steps(1000 * place + origin for place, origin in pairs)

    @property
    def destination(self) -> list[float]:
        """Where the last queued move ends."""
        return self._queue[-1][0] if self._queue else self.position

    @property
    def queued(self) -> int:
        """The number of moves that have not ended."""
        return len(self._queue)

    @property
    def progress(self) -> float:
        """The share of the present move that is done; 0 at rest."""
        if not (self._queue and self._carriage.moving):
            return 0.0
        length = math.dist(self._start, self._queue[0][0])
        return math.dist(self._start, self.position) / length if length else 0.0

    def reaches(self, target: list[float]) -> bool:
        """Whether ``target`` lies within the soft limits."""
        return all(-travel <= at <= 0 for at, travel in zip(target, self._travel, strict=True))

    def plan(self, target: list[float], speed: float = math.inf) -> None:
        """Queue a straight move."""
        self._queue.append((_whole_steps(target), min(speed, self._top_speed)))

    def run(self) -> None:
        """Start the next move once the last has ended."""
        if not self._queue or self._carriage.moving:
            return
        if self._under_way:
            self._queue.popleft()
        self._under_way = bool(self._queue)
        if self._queue:
            (target, speed), self._start = self._queue[0], self.position
            x, y, z = ((at - zero) / 1000 for at, zero in zip(target, self._origin, strict=True))
            self._carriage.move_to(x, y, z, speed / 1000)

    def hold(self) -> None:
        """Brake. The next `run` takes the move up again."""
        self._carriage.stop()
        self._under_way = False

    def kill(self) -> None:
        """Stop stepping at once, and forget the queue."""
        if self._carriage.speed:
            self._origin = [origin + _SLIP for origin in self._origin]
        self._carriage.stop(abruptly=True)
        self._queue.clear()
        self._under_way = False

    def forget_position(self) -> None:
        """Call the present place zero, as at power-up."""
        self._origin = [-1000 * place for place in self._carriage.position]

    def home(self) -> Iterator[None]:
        """Seek the lift's switch at the top, then those of x and y, beside the first spot."""
        self._origin = self._true_origin
        self.plan([*self.position[:2], -_PULL_OFF])
        self.plan([_PULL_OFF - self._travel[0], _PULL_OFF - self._travel[1], -_PULL_OFF])
        while self._queue:
            yield


def _whole_steps(place: Iterable[float]) -> list[float]:
    return [round(value * _STEPS_PER_MM) / _STEPS_PER_MM for value in place]
