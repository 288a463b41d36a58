"""`hop gait` and `hop map`."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hop_bringup.cli.analysis.reply import Columns, DrawingOptions, OutputOptions, Reply, as_rows
from hop_bringup.cli.analysis.robot_options import RobotOptions, StartOption, choose_subject
from hop_bringup.cli.analysis.subject import Subject
from hop_bringup.cli.option_groups import with_option_groups

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hop_analysis.sweeps import Cobweb
    from hop_model.gaits import Basins

_MOST_INTERVALS = 4  # in a sentence


@with_option_groups
def gait(robot: RobotOptions, output: OutputOptions) -> None:
    """Find every gait, with its stability, its efficiency and its basin."""
    reply, subject = Reply("gait", output), choose_subject(robot)
    from hop_model.gaits import find_basins

    basins, start = find_basins(subject.params), subject.first_energy(None)
    _show_gaits(reply, subject, basins)
    if not basins.basins:
        reply.say(_fate(subject, start))

    def draw() -> "Figure":
        from hop_analysis.sweeps import trace_cobweb

        return _figure(subject, trace_cobweb(subject.params, start=start))

    reply.finish(partial(_as_json, subject, basins), _gait_columns(subject, basins), draw)


@with_option_groups
def energy_map(
    robot: RobotOptions,
    output: DrawingOptions,
    start: StartOption = None,
    hops: Annotated[int, typer.Option(metavar="N", help="How many hops the cobweb has.")] = 10,
    max_energy: Annotated[
        float | None, typer.Option(metavar="E", help="Where the map ends, dimensionless.")
    ] = None,
    points: Annotated[int, typer.Option(metavar="N", help="Samples of the map.")] = 1001,
) -> None:
    """Draw the energy map, with a cobweb of hops and the basins."""
    reply, subject = Reply("map", output), choose_subject(robot)
    from hop_analysis.sweeps import trace_cobweb

    start = subject.first_energy(start)
    cobweb = trace_cobweb(
        subject.params, start=start, hops=hops, max_energy=max_energy, points=points
    )
    orbit = {"hop": range(len(cobweb.orbit)), **subject.energy_columns(cobweb.orbit)}
    samples = {"energy": cobweb.energies, "next_energy": cobweb.next_energies}
    if subject.units:
        samples |= {f"{name}_j": column * subject.units.energy for name, column in samples.items()}
    _show_gaits(reply, subject, cobweb.basins)
    reply.table(orbit, "--json")
    reply.say(_fate(subject, start))

    def values() -> dict[str, Any]:
        return {**_as_json(subject, cobweb.basins), "orbit": as_rows(orbit), "map": samples}

    reply.finish(values, samples, partial(_figure, subject, cobweb))


def _gait_columns(subject: Subject, basins: "Basins") -> Columns:
    names = ("eigenvalue", "efficiency", "stability_margin", "stable")
    return subject.energy_columns([gait.energy for gait in basins.gaits]) | {
        name: [getattr(gait, name) for gait in basins.gaits] for name in names
    }


def _as_json(subject: Subject, basins: "Basins") -> dict[str, Any]:
    return {
        **subject.as_json(),
        "fixed_points": as_rows(_gait_columns(subject, basins)),
        "globally_stable": basins.globally_stable,
        "failing": basins.failing,
        "doomed": basins.doomed,
        "basins": [
            {"energy": basin.gait.energy, "immediate": basin.immediate, "bands": basin.bands}
            for basin in basins.basins
        ],
        "complete": basins.complete,
    }


def _show_gaits(reply: Reply, subject: Subject, basins: "Basins") -> None:
    reply.introduce(subject)
    reply.table(_gait_columns(subject, basins))
    if basins.globally_stable:
        reply.say("The gait is globally stable: every touchdown energy leads to it.", "green")
        return
    if not basins.gaits:
        reply.say("There is no gait: no touchdown energy repeats from hop to hop.", "yellow")
    elif not basins.basins:
        reply.say("No gait is stable.", "yellow")
    else:
        reply.say("No gait is globally stable.", "yellow")
    for basin in basins.basins:
        bands = [basin.immediate, *(band for band in basin.bands if band != basin.immediate)]
        reply.say(f"The gait at {basin.gait.energy:.5g} is reached from {_listed(bands)}.")
    if basins.failing:
        reply.say(f"The very next hop fails from {_listed(basins.failing)}.")


def _listed(intervals: Sequence[tuple[float, float]]) -> str:
    """Name the first few intervals that are wide enough to read."""
    wide = [(low, high) for low, high in intervals if high - low > 1e-3 * high]
    shown = (wide or intervals)[:_MOST_INTERVALS]
    text = ", ".join(f"[{low:.5g}, {high:.5g}]" for low, high in shown)
    return text + " and further bands" * (len(intervals) > len(shown))


def _fate(subject: Subject, start: float) -> str:
    from hop_model.gaits import Fate, attractor

    end = attractor(start, subject.params)
    low, high = min(end.energies, default=0.0), max(end.energies, default=0.0)
    span = f"between {low:.5g} and {high:.5g}"
    words = {
        Fate.PERIODIC: f"the hops settle on a cycle of {end.period}, {span}",
        Fate.CHAOTIC: f"the hops are chaotic, {span} (Lyapunov exponent {end.lyapunov:.2g})",
        Fate.FAILS: "a hop fails in the end",
        Fate.ESCAPES: "the hops grow without limit",
        Fate.UNSETTLED: "the hops settle too slowly to tell where",
    }
    ending = f"the hops settle at {low:.5g}" if end.period == 1 else words[end.fate]
    return f"From a touchdown energy of {start:.5g}, {ending}."


def _figure(subject: Subject, cobweb: "Cobweb") -> "Figure":
    from hop_analysis.plots.cobweb import draw_cobweb
    from hop_analysis.plots.labels import add_scale

    with subject.figure("The energy map", 7.5, 6.0) as figure:
        axes = figure.subplots()
        draw_cobweb(axes, cobweb)
        if subject.units:
            add_scale(axes, "bottom", subject.units.energy, "touchdown energy (J)")
            add_scale(axes, "right", subject.units.energy, "next energy (J)")
    return figure
