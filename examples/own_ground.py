"""A ground law of one's own: Bekker's power of depth, on which the force also grows with speed.

PYTHONPATH=$PWD/examples hop run --rig examples/own_ground.yaml --hops 3
"""

from hop_model import Rig

EXPONENT = 0.8
REFERENCE_DEPTH = 0.02  # m, at which it bears as much as a line of the spot's stiffness
DENSITY = 300.0  # kg/m³, of the grains that the foot sweeps aside


class Bekker:
    """The simulator makes one for each fresh spot. ``seed`` is for laws that draw at random."""

    def __init__(self, rig: Rig, stiffness: float, seed: int) -> None:  # noqa: ARG002
        self._reference_force = stiffness * REFERENCE_DEPTH
        self._drag = DENSITY * rig.robot.foot_area

    def bearing(self, depth: float, speed: float) -> float:
        """Return the force in N at which the ground yields. Depth and speed count downward."""
        at_rest: float = self._reference_force * (depth / REFERENCE_DEPTH) ** EXPONENT
        return at_rest + self._drag * speed**2
