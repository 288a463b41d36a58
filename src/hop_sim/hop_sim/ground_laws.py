"""What can take the place of the ground's straight line: a user's law, or a measured curve."""

from bisect import bisect_right
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from hop_model.errors import HopError, InputError
from hop_model.rig import RigFile
from hop_model.user_classes import describe_error, import_class, loading_error

_LARGEST_FORCE = 1e9  # N
_TAIL = 1 / 3  # of a curve's depth: the part whose slope goes on past its end
_WORK_POINTS = 400


class GroundLawError(HopError):
    """A user's ground law raised an exception, or returned what is no force."""


class UsersGroundLaw:
    """The class that `simulation.ground_law` names, for one spot, and a check on its answers.

    Raises:
        InputError: The class cannot be imported.
    """

    def __init__(self, rig: RigFile, stiffness: float, seed: int) -> None:
        self._rig, self._stiffness, self._seed = rig, stiffness, seed
        self._name = rig.simulation.ground_law
        try:
            self._class = import_class(self._name)
        except (Exception, SystemExit) as error:
            raise loading_error(f"the ground law {self._name}", error) from error

    @cached_property
    def _law(self) -> Any:
        """Made at the first touch, so not for the spots that the gantry only passes over."""
        return self._class(self._rig.without_simulation(), self._stiffness, self._seed)

    def __call__(self, depth: float, speed: float) -> float:
        """Return the force in N at this depth in m and sinking speed in m/s."""
        try:
            force = self._law.bearing(depth, speed)
        except (Exception, SystemExit) as error:
            raise GroundLawError(
                f"the ground law {self._name} raised {describe_error(error)}"
            ) from error
        number = isinstance(force, Real) and not isinstance(force, bool)
        if not (number and 0 <= force <= _LARGEST_FORCE):
            raise GroundLawError(
                f"the ground law {self._name} returned {force!r:.60} at a depth of {depth:.4g} m "
                f"and {speed:.3g} m/s, but should return a force from 0 to {_LARGEST_FORCE:g} N"
            )
        return float(force)


class MeasuredCurve:
    """`simulation.ground_curve` at the rig's scale, with its forces multiplied by ``ratio``."""

    def __init__(self, rig: RigFile, ratio: float) -> None:
        truth = rig.simulation
        if not truth.ground_curve.points:
            raise InputError(
                f"simulation.ground_file ({truth.ground_file}) has not been read: pass the rig "
                "through hop_bringup.ground_file.with_ground_curve"
            )
        points = np.array(truth.ground_curve.points)
        if points[0, 0] > 0:
            points = np.vstack([(0.0, 0.0), points])
        depths = points[:, 0] * truth.ground_file_scale.depth
        forces = points[:, 1] * truth.ground_file_scale.force * ratio
        tail = np.linspace((1 - _TAIL) * depths[-1], depths[-1])
        self._end_slope = max(float(np.polyfit(tail, np.interp(tail, depths, forces), 1)[0]), 0.0)
        self._depths: list[float] = depths.tolist()
        self._forces: list[float] = forces.tolist()

    def __call__(self, depth: float, _speed: float = 0.0) -> float:
        """Return the force in N at this depth in m, whatever the speed."""
        depths, forces = self._depths, self._forces
        after = bisect_right(depths, depth)
        if after == len(depths):
            return forces[-1] + self._end_slope * (depth - depths[-1])
        share = (depth - depths[after - 1]) / (depths[after] - depths[after - 1])
        return forces[after - 1] + share * (forces[after] - forces[after - 1])

    def equivalent_stiffness(self, depth: float) -> float:
        """Return the slope in N/m of the line that takes the same work down to this depth in m."""
        middles = (np.arange(_WORK_POINTS) + 0.5) * depth / _WORK_POINTS
        return 2 * sum(map(self, middles.tolist())) / _WORK_POINTS / depth
