"""What the planner decides, in SI units."""

from dataclasses import dataclass, field
from math import nan

from hop_model.records import OPTIONAL
from hop_model.rig import LOWEST_DROP, Controls

LEAST_CLEARANCE = 0.5 * LOWEST_DROP
"""In m. After a lower hop the foot may come down in its own crater."""


@dataclass(frozen=True)
class Plan:
    """The controls of one hop, and the gait that it leads to. The `Plan` message has the units."""

    hop: int
    style: str
    target_height: float
    height: float
    reason: str
    stiffness: float
    injected_energy: float
    force_ratio: float
    leg_stiffness: float
    next_height: float
    steady_energy: float
    eigenvalue: float
    efficiency: float
    peak_force: float = field(default=nan, metadata=OPTIONAL)

    @property
    def shortfall(self) -> str:
        """A sentence on why the gait is not at the target; empty if it is."""
        if not self.reason:
            return ""
        return (
            f"{100 * self.target_height:g} cm is out of reach, as {self.reason}: "
            f"the nearest is {100 * self.height:.2f} cm."
        )

    def applied_to(self, controls: Controls) -> Controls:
        """Return ``controls`` with the three of this plan."""
        names = ("injected_energy", "force_ratio", "leg_stiffness")
        return controls.model_copy(update={name: getattr(self, name) for name in names})
