"""How the simulated ground differs from place to place."""

from collections.abc import Callable
from functools import lru_cache
from math import exp, prod
from random import Random

from hop_model.rig import RigFile
from hop_model.simulation_settings import SOFTEST_GROUND, STIFFEST_GROUND
from hop_sim.ground import Ground
from hop_sim.ground_laws import MeasuredCurve, UsersGroundLaw
from hop_sim.ripple import Ripple

Spot = tuple[float, float]

_LARGEST_EXPONENT = 100.0  # far past the stiffest ground, and short of an overflow
_SPOTS_KEPT = 64


class Terrain:
    """The undisturbed ground that a hop, counted from 1, meets at a spot of the bed.

    On a bed that keeps no craters the robot hops on the spot. The ground then passes under it
    like a treadmill's belt, by one stride along x in each hop.
    """

    def __init__(self, rig: RigFile) -> None:
        self._rig, self._truth = rig, rig.simulation
        self._spacing = rig.bed.spot_spacing
        self._treadmill = not rig.bed.keeps_craters
        # The foot comes back to a spot for its landing, and the gantry takes many ticks over one.
        self._draw = lru_cache(_SPOTS_KEPT)(self._new_draw)
        self._law = lru_cache(_SPOTS_KEPT)(self._new_law)
        self.relief = self._truth.uneven.height if self._truth.uneven.enabled else 0.0
        """The most by which the surface is above or below its mean, in m."""

    def ground(self, spot: Spot, hop: int, level: float, fluidizings: int) -> Ground:
        """Return it for a bed whose mean height is ``level`` in m, after so many fluidizings."""
        truth, place = self._truth, self._place(spot, hop)
        seed, scatter, ripple = self._draw(f"{place} {fluidizings}")
        listed = truth.ground_stiffness[min(hop, len(truth.ground_stiffness)) - 1]
        stiffness = self._stiffness(listed * scatter, spot, hop)
        rise = Random(place).uniform(-self.relief, self.relief) if self.relief else 0.0
        toe = truth.toe or 0.0
        return Ground(
            stiffness=stiffness,
            surface=level + rise,
            floor=level + rise + toe,
            layer_depth=truth.surface_layer_depth,
            layer_ratio=truth.surface_layer_ratio,
            drag=truth.drag.density * self._rig.robot.foot_area if truth.drag.enabled else 0.0,
            added_mass=truth.added_mass.mass if truth.added_mass.enabled else 0.0,
            added_mass_depth=truth.added_mass.depth,
            rebound=truth.rebound or 0.0,
            toe=toe,
            law=self._law(stiffness, listed, seed),
            ripple=ripple,
            seed=seed,
        )

    def _place(self, spot: Spot, hop: int) -> str:
        """Return the seed of what is random here. The ground is the same round each spot."""
        column, row = (round(along / self._spacing) for along in spot)
        return f"{self._truth.seed} {column} {row} {hop if self._treadmill else 0}"

    def _stiffness(self, stiffness: float, spot: Spot, hop: int) -> float:
        truth, (x, y) = self._truth, spot
        if self._treadmill:
            x = round(x + truth.stride * (hop - 1), 9)  # so that an edge is met at the hop meant
        stiffness *= prod(patch.ratio for patch in truth.patches if patch.covers(x, y))
        stiffness *= exp(min(truth.gradient_x * x + truth.gradient_y * y, _LARGEST_EXPONENT))
        return max(SOFTEST_GROUND, min(stiffness, STIFFEST_GROUND))

    def _new_draw(self, place: str) -> tuple[int, float, Ripple | None]:
        """Return a spot's seed, the factor on its stiffness, and its ripple."""
        truth, random = self._truth, Random(place)
        seed = random.getrandbits(31)
        scatter = random.lognormvariate(0.0, truth.scatter or 0.0)
        return seed, scatter, Ripple(truth.ripple, seed) if truth.ripple else None

    def _new_law(
        self, stiffness: float, listed: float, seed: int
    ) -> Callable[[float, float], float] | None:
        if self._truth.ground_law:
            return UsersGroundLaw(self._rig, stiffness, seed)
        return MeasuredCurve(self._rig, stiffness / listed) if self._truth.measured else None
