"""`hop trajectory`."""

from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hop_bringup.cli.analysis.reply import Columns, DrawingOptions, Reply, as_rows
from hop_bringup.cli.analysis.robot_options import RobotOptions, StartOption, choose_subject
from hop_bringup.cli.analysis.subject import Subject
from hop_bringup.cli.option_groups import with_option_groups

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hop_analysis.sweeps import Hopping
    from hop_model.hop import Hop


@with_option_groups
def trajectory(
    robot: RobotOptions,
    output: DrawingOptions,
    start: StartOption = None,
    hops: Annotated[int, typer.Option(metavar="N", help="How many hops, up to 100.")] = 6,
) -> None:
    """Follow the body and the foot through a few hops."""
    reply, subject = Reply("trajectory", output), choose_subject(robot)
    from hop_analysis.sweeps import follow_hops

    hopping = follow_hops(subject.first_energy(start), subject.params, hops)
    summary, samples, last = (
        _summary(subject, hopping),
        _samples(subject, hopping),
        hopping.hops[-1],
    )
    reply.introduce(subject)
    reply.table(summary | {"domains": [_in_brief(hop) for hop in hopping.hops]})
    if last.failure:
        reply.say(f"Hop {len(hopping.hops)} fails: {last.failure.value}.", "yellow")
    elif last.next_energy < 0.0:
        reply.say(f"Hop {len(hopping.hops)} lifts off, but does not clear its crater.", "yellow")

    def values() -> dict[str, Any]:
        details = {
            "domains": [[domain.value for domain in hop.domains] for hop in hopping.hops],
            "failure": [hop.failure and hop.failure.value for hop in hopping.hops],
        }
        hops = as_rows(summary | details)
        return {**subject.as_json(), "hops": hops, "samples": samples}

    reply.finish(values, samples, partial(_figure, subject, hopping))


def _summary(subject: Subject, hopping: "Hopping") -> dict[str, Any]:
    hops = hopping.hops
    columns = {
        "hop": range(1, len(hops) + 1),
        "energy": [hop.energy for hop in hops],
        **subject.energy_columns([hop.next_energy for hop in hops], "next_energy"),
        "depth": [hop.depth for hop in hops],
        "stance": [hop.duration for hop in hops],
    }
    if units := subject.units:
        columns["depth_m"] = [hop.depth * units.length for hop in hops]
        columns["stance_s"] = [hop.duration * units.time for hop in hops]
    return columns


def _samples(subject: Subject, hopping: "Hopping") -> Columns:
    spans = [hopping.spans[index] for index in hopping.span_of_sample]
    motion = vars(hopping.motion)
    columns = {
        "hop": [span.hop + 1 for span in spans],
        "domain": [span.domain.value for span in spans],
        **motion,
    }
    if units := subject.units:
        length, force = ("m", units.length), ("n", units.force)
        speed = ("m_per_s", units.length / units.time)
        scales = (("s", units.time), length, length, speed, speed, force, force)
        for name, (unit, size) in zip(motion, scales, strict=True):
            columns[f"{name}_{unit}"] = motion[name] * size
    return columns


def _in_brief(hop: "Hop") -> str:
    """Return the domains in order, with a light foot's many stops counted."""
    text = " ".join(domain.value for domain in hop.domains)
    for pair in ("YC SC", "YE SE"):
        if (count := text.count(pair)) > 1:
            text = text.replace(" ".join([pair] * count), f"({pair})x{count}")
    return text


def _figure(subject: Subject, hopping: "Hopping") -> "Figure":
    from hop_analysis.plots import trajectory as plots
    from hop_analysis.plots.labels import add_scale

    units, last = subject.units, hopping.hops[-1]
    leg = units.rig.robot.leg_length / units.length if units else None
    with subject.figure("Hopping, and the last stance in detail", 12, 6.5) as figure:
        (train, stance), (energies, forces) = figure.subplots(2, 2, sharex="col")
        plots.draw_hops(train, hopping, leg_length=leg)
        plots.draw_touchdown_energies(energies, hopping)
        plots.draw_stance(stance, last, leg_length=leg)
        plots.draw_stance_forces(forces, last)
        for axes in (train, stance):
            axes.set_xlabel("")
        if units:
            for above, below in ((train, energies), (stance, forces)):
                add_scale(above, "right", 100 * units.length, "height (cm)")
                add_scale(below, "bottom", units.time, "time (s)")
            add_scale(energies, "right", units.energy, "energy (J)")
            add_scale(forces, "right", units.force, "force (N)")
    return figure
