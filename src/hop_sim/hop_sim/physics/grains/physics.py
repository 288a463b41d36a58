"""The robot on grains: LAMMPS moves the foot while that is in fresh ground. SI units."""

from random import Random

from hop_model.errors import RigError
from hop_model.rig import RigFile
from hop_sim.ground import Ground
from hop_sim.physics.grains import recipe
from hop_sim.physics.grains.foot_in_bed import FootInBed
from hop_sim.physics.grains.limits import check_rig
from hop_sim.physics.grains.scaling import Scaling, length_scale
from hop_sim.physics.interface import FootForces
from hop_sim.physics.two_mass import SUBSTEPS, TwoMassPhysics

_NEAR = 0.2e-3  # m above the surface, more than a leg can drive the foot in one period
_CRATER = 0.25  # of a grain; a shallower dent, as from feeling for the surface, is forgotten
_SLOWED = 12.0  # by which the grains' own motion is slowed while their inertia does not matter
_STILL = 5e-3  # m/s
_AT_REST = 0.1  # s, for which body and foot must have been still


class GrainsPhysics(TwoMassPhysics):
    """Fills `Physics`. Flight needs no grains, and a crater that the foot has left keeps none.

    Such a crater bears like that of the two masses, along the line of the spot's stiffness.
    """

    def __init__(self, rig: RigFile, ground: Ground, body: float, foot: float) -> None:
        check_rig(rig)
        super().__init__(rig, ground, body, foot)
        self._rig = rig
        self._grain = recipe.GRAIN * length_scale(rig)
        self._deepest = recipe.FOOT_HEIGHT * length_scale(rig)
        self._bed = FootInBed(self._foot_mass)
        self._scaling: Scaling | None = None  # None unless LAMMPS has the foot
        self._still_for = 0.0

    def set_ground(self, ground: Ground) -> None:
        """Put this spot under the foot."""
        super().set_ground(ground)
        self._scaling = None

    def place_foot(self, height: float, speed: float = 0.0) -> None:
        """Put the foot at this height in m at once, with this speed in m/s."""
        if abs(height - self.foot) > _NEAR:
            self._scaling = None
        if self._scaling is None:
            super().place_foot(height, speed)

    def forces_on_foot(self, motor_force: float) -> FootForces:
        """Return the forces at this instant, if the motor's is this, in N."""
        if self._scaling is None:
            return super().forces_on_foot(motor_force)
        return self.leg_force(motor_force), self._bed.state.force

    def advance(self, motor_force: float, seconds: float) -> list[FootForces]:
        """Move on with this force in N between body and foot. Return each substep's forces.

        Raises:
            RigError: The foot has sunk too deep for the bed, or LAMMPS has failed.
        """
        if (scaling := self._scaling or self._meet_grains(seconds)) is None:
            return super().advance(motor_force, seconds)
        still = max(abs(self.body_speed), abs(self.foot_speed)) < _STILL
        self._still_for = self._still_for + seconds if still else 0.0
        if self.held or self._still_for > _AT_REST:
            scaling = scaling.slowed(_SLOWED)
        if self.leg_force(motor_force) == motor_force:
            forces = [self._move(motor_force, seconds, scaling)] * SUBSTEPS
        else:  # an end stop or the motor's friction changes within a period
            forces = [self._move(motor_force, seconds / SUBSTEPS, scaling) for _ in range(SUBSTEPS)]
        height = self._bed.state.height
        if height < -self._deepest:
            raise RigError(
                f"the foot has sunk {-height:.3f} m into the grains, and they would bury it: "
                "raise simulation.ground_stiffness"
            )
        if height > 2 * _NEAR and self.foot_speed > 0:
            self._scaling = None
        return forces

    def _meet_grains(self, seconds: float) -> Scaling | None:
        """Hand the foot to LAMMPS, if it may touch a fresh spot within this time."""
        ground = self.ground
        height = self.foot - ground.surface
        near = height + seconds * min(self.foot_speed, 0.0) < _NEAR
        if not near or ground.surface - ground.floor > _CRATER * self._grain:
            return None
        random = Random(ground.seed)
        self._scaling, self._still_for = Scaling.of(self._rig, ground.stiffness), 0.0
        self._bed.place((random.random(), random.random()), height, self.foot_speed, self._scaling)
        return self._scaling

    def _move(self, motor_force: float, seconds: float, scaling: Scaling) -> FootForces:
        """Move body and foot, and return the mean forces meanwhile."""
        ground, leg_force = self.ground, self.leg_force(motor_force)
        self.move_body(leg_force, seconds)
        load = leg_force + self._foot_weight
        height, speed, _ = self._bed.advance(load, seconds, scaling)
        ground_force = load + self._foot_mass * (speed - self.foot_speed) / seconds
        self.foot, self.foot_speed = ground.surface + height, speed
        ground.floor = min(ground.floor, self.foot)
        return leg_force, ground_force
