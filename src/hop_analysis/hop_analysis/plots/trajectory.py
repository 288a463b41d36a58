"""Heights and forces against time: one stance with its domains, and several hops in a row."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from hop_analysis.figure_style import BLUE, GREEN, GREY, SAND, VERMILION
from hop_analysis.plots.labels import legend_above
from hop_analysis.sweeps.hopping import Hopping, stance_spans
from hop_model.hop import Domain, Hop, Trajectory

_SAMPLES = 1500
# Compression is blue and extension orange; the darker shade marks ground that yields.
_SHADES = {Domain.YC: "#BFDCF0", Domain.SC: "#EDF5FB", Domain.YE: "#F6CF86", Domain.SE: "#FDF2DC"}


def draw_stance(axes: Axes, hop: Hop, *, leg_length: float | None = None) -> None:
    """Draw the body and the foot through one stance, over its domains.

    The body is drawn ``leg_length`` (λ_c) higher: by default, enough to keep it above the foot.
    """
    _draw_heights(axes, _sampled(hop), leg_length)
    _shade_domains(axes, hop, labelled=True)
    legend_above(axes)


def draw_stance_forces(axes: Axes, hop: Hop) -> None:
    """Draw the forces of the leg and of the ground through one stance, over its domains."""
    motion = _sampled(hop)
    axes.plot(motion.time, motion.ground_force, color=GREEN, label="ground")
    axes.plot(motion.time, motion.leg_force, color="black", linestyle="--", lw=1, label="leg")
    axes.set(xlabel="time", ylabel="force, in weights")
    _shade_domains(axes, hop, labelled=False)
    legend_above(axes)


def draw_hops(axes: Axes, hopping: Hopping, *, leg_length: float | None = None) -> None:
    """Draw the body and the foot through stances and flights. ``leg_length`` is `draw_stance`'s."""
    _draw_heights(axes, hopping.motion, leg_length)
    bottom = axes.get_ylim()[0]
    axes.axhspan(bottom, 0.0, color=SAND, linewidth=0, zorder=0, label="ground")
    axes.set_ylim(bottom=bottom)
    legend_above(axes)


def draw_touchdown_energies(axes: Axes, hopping: Hopping) -> None:
    """Draw the energy at each touchdown against its time, to go beneath `draw_hops`."""
    starts = {span.hop: span.start for span in reversed(hopping.spans)}
    points = [(starts[number], hop.energy) for number, hop in enumerate(hopping.hops)]
    if hopping.hops[-1].next_energy >= 0.0:
        points.append((hopping.spans[-1].end, hopping.hops[-1].next_energy))
    axes.plot(*np.transpose(points), "o:", color="black", linewidth=1, clip_on=False)
    axes.set(xlabel="time", ylabel="touchdown energy ε")
    axes.set_ylim(0.0, 1.1 * max(energy for _, energy in points) or 1.0)


def _sampled(hop: Hop) -> Trajectory:
    events: NDArray[np.float64] = np.array([event.time for event in hop.events])
    just_before = np.nextafter(events, 0.0)
    evenly = np.linspace(0.0, hop.duration, _SAMPLES)
    return hop.trajectory(np.unique(np.concatenate([evenly, events, just_before])))


def _draw_heights(axes: Axes, motion: Trajectory, leg_length: float | None) -> None:
    if leg_length is None:
        leg_length = 1.25 * float(np.max(motion.foot - motion.body)) + 1.0
    axes.plot(motion.time, motion.body + leg_length, color=BLUE, label="body")
    axes.plot(motion.time, motion.foot, color=VERMILION, label="foot")
    axes.axhline(0.0, color=GREY, linewidth=0.8, zorder=1.5)
    axes.set(xlabel="time", ylabel="height")
    axes.margins(x=0.0)


def _shade_domains(axes: Axes, hop: Hop, *, labelled: bool) -> None:
    spans = stance_spans(hop)
    for domain, shade in _SHADES.items():
        if bars := [(span.start, span.end - span.start) for span in spans if span.domain is domain]:
            axes.broken_barh(
                bars,
                (0.0, 1.0),
                transform=axes.get_xaxis_transform(),
                facecolor=shade,
                zorder=0,
                label=domain.value if labelled else None,
            )
    axes.grid(visible=False)
    axes.margins(x=0.0)
