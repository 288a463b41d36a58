"""Figure 1: hopping from rest, and one stance in detail."""

from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure

from hop_analysis.figure_style import GREY
from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.sheet import letter, sheet, stated
from hop_analysis.plots import trajectory
from hop_analysis.sweeps import Hopping, follow_hops
from hop_model import Params
from hop_model.gaits import find_gaits

PARAMS = Params(injected=10, force_ratio=1.25, stiffness_ratio=0.1, mass_ratio=0.1)
LEG_LENGTH = 35.0

_HOPS = 10


@dataclass(frozen=True, eq=False)
class FromRest:
    """The hops, and the gait that they tend to."""

    hopping: Hopping
    gait: float


def compute(_points: int) -> FromRest:
    """Hop from rest."""
    return FromRest(follow_hops(0.0, PARAMS, _HOPS), find_gaits(PARAMS)[-1].energy)


def compare(_result: FromRest) -> list[Comparison]:
    """Return no rows: this figure only illustrates the model."""
    return []


def draw(result: FromRest) -> Figure:
    """Draw the motion, the energies and the last stance."""
    with sheet(f"Hopping from rest: {stated(PARAMS)}, λ_c = {LEG_LENGTH:g}", 6.4) as figure:
        panels = figure.subplot_mosaic("aa;bb;cd", height_ratios=(1.25, 0.95, 1.4))
        motion, energies, stance, forces = panels.values()
        energies.sharex(motion)
        trajectory.draw_hops(motion, result.hopping, leg_length=LEG_LENGTH)
        trajectory.draw_touchdown_energies(energies, result.hopping)
        energies.axhline(result.gait, color=GREY, linewidth=0.8, label=f"ε* = {result.gait:.2f}")
        energies.legend(loc="lower right")
        trajectory.draw_stance(stance, result.hopping.hops[-1], leg_length=LEG_LENGTH)
        trajectory.draw_stance_forces(forces, result.hopping.hops[-1])
        motion.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
        motion.set(xlabel="", xlim=(0, 1.01 * result.hopping.spans[-1].end))
        for axes, columns in ((stance, 6), (forces, 2)):
            tight: dict[str, Any] = {
                "columnspacing": 0.7,
                "handlelength": 1.3,
                "handletextpad": 0.4,
            }
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.23), ncols=columns, **tight)
        letter(
            panels.values(),
            "Body and foot",
            "The energy at each touchdown",
            "The last stance, over its domains",
            "The forces in that stance",
        )
    return figure
