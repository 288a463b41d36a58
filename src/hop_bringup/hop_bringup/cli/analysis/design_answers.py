"""The answer to each question of `hop design`: a title, a table and the panels of its plot."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from hop_analysis import design
from hop_analysis.design import Designs, SpringDesigns
from hop_bringup.cli.analysis.progress import progress_bar
from hop_bringup.cli.analysis.reply import Columns
from hop_bringup.cli.analysis.subject import Subject
from hop_model.gaits import find_gaits
from hop_model.params import AnyParams, FixedSpring, Params, to_case

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Answer:
    """``columns`` has a row for each design found. One design alone is drawn as its energy map."""

    title: str
    columns: Columns
    designs: Designs | SpringDesigns | None = None
    drawn_as: Literal["map", "surface", "curve", "front"] = "map"


def least(subject: Subject, *, fixed_spring: bool) -> Answer:
    """Return the least effort that has a stable gait."""
    force, stiffness = to_case(subject.params)[1:3]
    if fixed_spring:
        title, name = "The least extension stiffness for a stable gait", "extension_ratio"
        controls = {name: design.least_extension_ratio(stiffness, **_robot(subject))}
    else:
        title, name = "The least injected energy for a stable gait", "injected"
        controls = {name: design.least_injected(force, stiffness, **_robot(subject))}
        controls["force_ratio"] = force
    controls["stiffness_ratio"] = stiffness
    rows = 0 if math.isnan(controls[name]) else 1
    columns = {key: np.full(rows, value) for key, value in controls.items()}
    gaits = find_gaits(_first_design(subject, columns)) if rows else ()
    # At the threshold the gait may be too slight for a second search to meet.
    energy, eigenvalue = (gaits[-1].energy, gaits[-1].eigenvalue) if gaits else (math.nan,) * 2
    gait = subject.energy_columns([energy] * rows) | {"eigenvalue": [eigenvalue] * rows}
    return Answer(title, subject.with_si(columns) | gait)


def controls(subject: Subject, energy: float) -> Answer:
    """Return the injected energy for a gait, with the other controls as they are."""
    found = design.gait_surface(energy, *to_case(subject.params)[1:3], **_robot(subject))
    return _answer(subject, "The controls for", found, "map")


def surface(subject: Subject, energy: float, forces: _Floats, stiffnesses: _Floats) -> Answer:
    """Return the injected energy for a gait, over the other two controls."""
    with progress_bar("Solving") as progress:
        found = design.gait_surface(
            energy, forces, stiffnesses, **_robot(subject), progress=progress
        )
    return _answer(subject, "The controls for", found, "surface")


def curve(subject: Subject, energy: float, eigenvalue: float, stiffnesses: _Floats) -> Answer:
    """Return the controls for a gait and its eigenvalue."""
    with progress_bar("Solving"):
        found = design.eigenvalue_curve(energy, eigenvalue, stiffnesses, **_robot(subject))
    return _answer(subject, f"The controls for an eigenvalue of {eigenvalue:g} in", found, "curve")


def boundary(subject: Subject, energy: float, stiffnesses: _Floats) -> Answer:
    """Return the controls at which a gait stops being globally stable."""
    with progress_bar("Solving"):
        found = design.basin_boundary(energy, stiffnesses, **_robot(subject))
    return _answer(subject, "The force ratio that ends the global basin of", found, "curve")


def tradeoff(subject: Subject, energy: float, forces: _Floats, stiffnesses: _Floats) -> Answer:
    """Return the controls for a gait that none beats in both efficiency and margin."""
    with progress_bar("Solving") as progress:
        grid = (forces, stiffnesses)
        found = design.efficiency_against_margin(
            energy, *grid, **_robot(subject), progress=progress
        )
    return _answer(subject, "The best efficiency at each margin, for", found, "front")


def springs(subject: Subject, energy: float, stiffnesses: _Floats | None = None) -> Answer:
    """Return the fixed spring's extension stiffness for a gait."""
    tried = subject.params.stiffness_ratio if stiffnesses is None else stiffnesses
    with progress_bar("Solving") as progress:
        found = design.gait_springs(energy, tried, **_robot(subject), progress=progress)
    drawn_as: Literal["map", "curve"] = "map" if stiffnesses is None else "curve"
    return _answer(subject, "The fixed spring for", found, drawn_as)


def figure(subject: Subject, answer: Answer) -> "Figure":
    """Return the plot of an answer."""
    from hop_analysis.plots.cobweb import draw_cobweb
    from hop_analysis.plots.design import draw_designs, draw_surface, draw_tradeoff
    from hop_analysis.sweeps import trace_cobweb

    title = answer.title + ", grey where there are none" * (answer.drawn_as == "surface")
    with subject.figure(title, 10.0, 7.0) as drawn:
        if not len(answer.columns["stiffness_ratio"]):
            drawn.text(0.5, 0.5, "There are no such controls among those tried.", ha="center")
        elif answer.drawn_as == "map":
            draw_cobweb(drawn.subplots(), trace_cobweb(_first_design(subject, answer.columns)))
        else:
            control = "force_ratio" if "force_ratio" in answer.columns else "extension_ratio"
            panels: dict[str, tuple[Callable[..., object], tuple[str, ...]]] = {
                "surface": (
                    draw_surface,
                    ("injected", "eigenvalue", "efficiency", "stability_margin"),
                ),
                "curve": (draw_designs, (control, "injected", "efficiency", "stability_margin")),
                "front": (draw_tradeoff, ("efficiency", "injected", control, "stiffness_ratio")),
            }
            draw, quantities = panels[answer.drawn_as]
            for axes, quantity in zip(drawn.subplots(2, 2).flat, quantities, strict=True):
                draw(axes, answer.designs, quantity)
    return drawn


def _robot(subject: Subject) -> dict[str, Any]:
    return {"mass_ratio": subject.params.mass_ratio, "friction": subject.params.friction}


def _first_design(subject: Subject, columns: Columns) -> AnyParams:
    kind = Params if "force_ratio" in columns else FixedSpring
    values = {field.name: columns[field.name][0] for field in fields(kind)[:-2]}
    return kind(**values, **_robot(subject))


def _answer(
    subject: Subject,
    opening: str,
    found: Designs | SpringDesigns,
    drawn_as: Literal["map", "surface", "curve", "front"],
) -> Answer:
    title = f"{opening} a gait at {found.energy:.5g}"
    if subject.units:
        _, joules, height = subject.energy_columns(found.energy).values()
        title += f" ({joules:.4g} J, {100 * height:.3g} cm)"
    solved = ~np.isnan(found.injected)
    names = [field.name for field in fields(found) if field.name not in {"energy", "solutions"}]
    columns = {name: getattr(found, name)[solved] for name in names}
    return Answer(title, subject.with_si(columns), found, drawn_as)
