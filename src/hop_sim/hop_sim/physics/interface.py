"""What the simulator and the emulators ask of any physics."""

from collections.abc import Sequence
from typing import Protocol

from hop_sim.ground import Ground

FootForces = tuple[float, float]
"""The leg's force on the foot, downward, and the ground's, upward, in N."""


class Physics(Protocol):
    """A body on a rail, a foot, and one spot of ground. Heights and speeds count upward."""

    @property
    def body(self) -> float:
        """The body's height above the bed's nominal surface, in m."""

    @property
    def body_speed(self) -> float:
        """In m/s."""

    @property
    def foot(self) -> float:
        """The sole's height, in m."""

    @property
    def foot_speed(self) -> float:
        """In m/s."""

    @property
    def held(self) -> bool:
        """Whether the gripper has the body."""

    @property
    def ground(self) -> Ground:
        """The spot under the foot, with its true stiffness and surface, and its crater so far."""

    def forces_on_foot(self, motor_force: float) -> FootForces:
        """Return the forces at this instant, if the motor's is this, in N."""

    def advance(self, motor_force: float, seconds: float) -> Sequence[FootForces]:
        """Move on with this force in N between body and foot.

        Returns:
            The mean forces in each of some equal parts of that time, always as many.
        """

    def hold(self, height: float, speed: float = 0.0) -> None:
        """Grip the body at this height in m, and carry it on at this speed in m/s."""

    def release(self) -> None:
        """Let go of the body."""

    def place_foot(self, height: float, speed: float = 0.0) -> None:
        """Put the foot at this height in m at once, with this speed in m/s."""

    def set_ground(self, ground: Ground) -> None:
        """Put this spot under the foot. While the gantry travels, this comes in every period."""
