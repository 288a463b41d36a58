"""`hop sweep`."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hop_bringup.cli.analysis.progress import progress_bar
from hop_bringup.cli.analysis.ranges import RANGE, vary
from hop_bringup.cli.analysis.reply import DrawingOptions, Reply
from hop_bringup.cli.analysis.robot_options import RobotOptions
from hop_bringup.cli.analysis.subject import Subject
from hop_bringup.cli.option_groups import with_option_groups

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hop_analysis.sweeps import Sweep

_QUANTITIES = ("energy", "eigenvalue", "efficiency", "stability_margin")


@with_option_groups
def sweep(
    robot: RobotOptions,
    output: DrawingOptions,
    over: Annotated[
        list[str] | None,
        typer.Option(metavar=RANGE, help="What varies, as in injected=5:30. Twice for a grid."),
    ] = None,
    basins: Annotated[
        bool, typer.Option("--basins", help="Also find where the gait is globally stable.")
    ] = False,
) -> None:
    """Find the gait over a range of one parameter, or a grid of two."""
    reply = Reply("sweep", output)
    subject, ranges = vary(robot, over or [], counts=(200, 50))
    import numpy as np

    from hop_analysis import sweeps

    axes = {each.name: each.values() for each in ranges}
    with progress_bar("Sweeping") as progress:
        result = sweeps.sweep(subject.params, progress=progress, basins=basins, **axes)
    grid = dict(zip(axes, np.meshgrid(*axes.values(), indexing="ij"), strict=True))
    found = subject.energy_columns(result.energy, friction=grid.get("friction"))
    for name in (*_QUANTITIES[1:], "gait_count", *["globally_stable"] * basins):
        found[name] = getattr(result, name)
    columns = {name: np.ravel(each) for name, each in (subject.with_si(grid) | found).items()}

    reply.introduce(subject)
    reply.table(columns)
    gaits, stable = np.count_nonzero(result.gait_count), np.sum(result.stability_margin > 0.0)
    reply.say(
        f"Of {result.energy.size:,} points, {gaits:,} have a gait and {stable:,} a stable one."
    )

    def values() -> dict[str, Any]:
        return {**subject.as_json(), "axes": axes, **found}

    reply.finish(values, columns, partial(_figure, subject, result))


def _figure(subject: Subject, result: "Sweep") -> "Figure":
    from hop_analysis.plots.labels import add_scale, legend_above
    from hop_analysis.plots.sweep import draw_heat_map, draw_sweep

    is_grid = len(result.axes) == 2
    title = "The gait" + " (grey where there is none)" * is_grid
    with subject.figure(title, 10.0, 7.0) as figure:
        panels = figure.subplots(2, 2).ravel()
        for axes, quantity in zip(panels, _QUANTITIES, strict=True):
            (draw_heat_map if is_grid else draw_sweep)(axes, result, quantity)
        if not is_grid:
            legend_above(panels[0])
            if subject.units:
                add_scale(panels[0], "right", subject.units.energy, "gait energy (J)")
    return figure
