"""The foot in the settled bed, moved by LAMMPS. All values are the rig's, in SI units."""

from typing import NamedTuple

from hop_sim.physics.grains import recipe
from hop_sim.physics.grains.lammps_process import LammpsProcess
from hop_sim.physics.grains.scaling import Scaling
from hop_sim.physics.grains.settling import settled_bed

_SKIN = 0.001  # m, of the neighbour lists; half of it and twice it are both slower
_CENTRE = "xcm(foot,z)"


class FootState(NamedTuple):
    """The sole's height above the surface in m, its speed in m/s, and the grains' force in N."""

    height: float
    speed: float
    force: float


class FootInBed:
    """`place` the foot over an untouched bed, then `advance` it as often as needed."""

    def __init__(self, foot_mass: float) -> None:
        """``foot_mass`` is in kg."""
        bed = settled_bed()
        self._lammps = LammpsProcess()
        self._lammps.write_file(bed)
        self._mass = foot_mass
        self._spheres = self._centre_at_surface = 0.0
        self._stepping: tuple[Scaling, float] | None = None
        self.state = FootState(0.0, 0.0, 0.0)

    def place(
        self, shift: tuple[float, float], height: float, speed: float, scaling: Scaling
    ) -> None:
        """Restore the settled bed, and put the foot over it.

        Args:
            shift: Where, along x and y, as shares of the width after which the bed repeats.
            height: Of the sole above the surface, in m.
            speed: Upward, in m/s.
            scaling: Between the rig and LAMMPS.
        """
        x, y = (share * recipe.WIDTH for share in shift)
        to_surface = recipe.SURFACE - recipe.PARKED_SOLE
        # The first run takes up the contacts' stored history. Until then no sphere may be moved.
        restore = f"""
            clear
            newton off
            read_restart {self._lammps.file_name}
            {recipe.forces(_SKIN)}
            run 0 post no
        """
        self._spheres, parked = self._lammps.run(restore, "count(foot)", _CENTRE)
        self._centre_at_surface = parked + to_surface
        # The foot's spheres all get the same force, so they move as one, and only up and down.
        self._lammps.run(f"""
            displace_atoms foot move {x} {y} {to_surface + height / scaling.length} units box
            variable load equal 0
            fix leg foot aveforce NULL NULL v_load
            fix rail foot setforce 0 0 NULL
        """)
        self._stepping, self.state = None, FootState(height, speed, 0.0)

    def advance(self, load: float, seconds: float, scaling: Scaling) -> FootState:
        """Move on by ``seconds`` under a downward load in N, which includes the foot's weight."""
        steps = scaling.steps(seconds, self._mass)
        share = -load / scaling.force / self._spheres
        commands = f"{recipe.NOTE_BOTTOM}\nvariable load equal {share}\n"
        if self._stepping == (scaling, seconds):
            commands += f"run {steps} pre no post no"
        else:
            self._stepping = (scaling, seconds)
            commands += f"""
                set group foot mass {self._mass / scaling.mass / self._spheres}
                velocity foot set 0 0 {self.state.speed / scaling.speed} units box
                timestep {seconds / scaling.time / steps}
                run {steps} post no
            """
        centre, speed, force = self._lammps.run(commands, _CENTRE, "vcm(foot,z)", "f_leg[3]")
        height = (centre - self._centre_at_surface) * scaling.length
        self.state = FootState(height, speed * scaling.speed, force * scaling.force)
        return self.state

    def close(self) -> None:
        """End LAMMPS."""
        self._lammps.close()
