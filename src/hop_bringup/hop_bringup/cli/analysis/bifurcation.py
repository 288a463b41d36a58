"""`hop bifurcation`."""

from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hop_bringup.cli.analysis.progress import progress_bar
from hop_bringup.cli.analysis.ranges import RANGE, vary
from hop_bringup.cli.analysis.reply import Columns, DrawingOptions, Reply, as_rows
from hop_bringup.cli.analysis.robot_options import RobotOptions
from hop_bringup.cli.analysis.subject import Subject
from hop_bringup.cli.option_groups import with_option_groups

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hop_analysis.sweeps import Bifurcation


@with_option_groups
def bifurcation(
    robot: RobotOptions,
    output: DrawingOptions,
    over: Annotated[
        list[str] | None, typer.Option(metavar=RANGE, help="What varies, as in injected=11.5:15.")
    ] = None,
    start: Annotated[
        float | None,
        typer.Option(
            metavar="E",
            help="The first touchdown energy, dimensionless. Default: 0, then near each orbit.",
        ),
    ] = None,
    max_period: Annotated[
        int, typer.Option(metavar="N", help="The longest unstable orbit sought, up to 16.")
    ] = 4,
) -> None:
    """Show where hopping settles as a parameter varies: gaits, cycles and chaos."""
    reply = Reply("bifurcation", output)
    subject, (varied,) = vary(robot, over or [], counts=(400,))
    from hop_analysis import sweeps

    with progress_bar("Hopping") as progress:
        diagram = sweeps.bifurcation(
            subject.params,
            varied.name,
            varied.values(),
            progress=progress,
            start=start,
            max_period=max_period,
        )
    windows = _windows(diagram)
    reply.introduce(subject)
    reply.say(f"Where hopping settles, by {varied.name.replace('_', ' ')}:")
    reply.table(windows, "--json")

    def values() -> dict[str, Any]:
        return {
            **subject.as_json(),
            "axes": {diagram.name: diagram.values},
            "windows": as_rows(windows),
            "fates": [fate.value for fate in diagram.fates],
            "period": diagram.period,
            "lyapunov": diagram.lyapunov,
            "energies": [row[row >= 0.0] for row in diagram.energies],
            "stable": vars(diagram.stable),
            "unstable": vars(diagram.unstable),
        }

    reply.finish(values, _points(subject, diagram), partial(_figure, subject, diagram))


def _windows(diagram: "Bifurcation") -> Columns:
    """Return a row for each run of values that end in the same way."""
    endings = [
        f"period {period}" if period else fate.value
        for fate, period in zip(diagram.fates, diagram.period, strict=True)
    ]
    runs = [list(run) for _, run in groupby(range(len(endings)), endings.__getitem__)]
    return {
        "from": [diagram.values[run[0]] for run in runs],
        "to": [diagram.values[run[-1]] for run in runs],
        "hopping": [endings[run[0]] for run in runs],
    }


def _points(subject: Subject, diagram: "Bifurcation") -> Columns:
    """Return a row for each point of the diagram."""
    import numpy as np

    at, _ = found = np.nonzero(diagram.energies >= 0.0)
    kinds = {
        "attractor": (diagram.values[at], diagram.period[at], diagram.energies[found]),
        "stable": (diagram.stable.value, diagram.stable.period, diagram.stable.energy),
        "unstable": (diagram.unstable.value, diagram.unstable.period, diagram.unstable.energy),
    }
    value, period, energy = map(np.concatenate, zip(*kinds.values(), strict=True))
    return {
        **subject.with_si({diagram.name: value}),
        "kind": [kind for kind, points in kinds.items() for _ in points[0]],
        "period": period,
        **subject.energy_columns(energy, friction=value if diagram.name == "friction" else None),
    }


def _figure(subject: Subject, diagram: "Bifurcation") -> "Figure":
    from hop_analysis.plots.bifurcation import draw_bifurcation, draw_lyapunov
    from hop_analysis.plots.labels import add_scale, use_log_scale
    from hop_analysis.plots.sweep import is_geometric

    with subject.figure("Where hopping settles", 9.0, 6.5) as figure:
        orbits, exponents = figure.subplots(2, sharex=True, height_ratios=(4, 1))
        draw_bifurcation(orbits, diagram)
        draw_lyapunov(exponents, diagram)
        orbits.set_xlabel("")
        if is_geometric(diagram.values):
            use_log_scale(exponents, "x")
        if subject.units:
            add_scale(orbits, "right", subject.units.energy, "touchdown energy (J)")
    return figure
