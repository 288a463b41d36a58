"""The picture of a run: heights against time, hops on the energy map, and the estimate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from hop_analysis.estimator import Spot
from hop_analysis.figure_style import BLUE, GREEN, GREY, ORANGE, SAND, VERMILION, styled_figure
from hop_analysis.plots.bed import draw_bed
from hop_model.records import GroundEstimate, HopSummary
from hop_model.rig import Rig
from hop_model.si_map import next_energy

MAX_HOPS_SHOWN = 500
"""Of a longer run, this many hops are drawn, evenly spread from the first to the last."""


@dataclass(frozen=True)
class Heights:
    """The body and the sole above the bed's surface in m, against the plant's time in s."""

    time: NDArray[np.float64]
    body: NDArray[np.float64]
    foot: NDArray[np.float64]


def run_figure(
    rig: Rig,
    heights: Heights,
    hops: Sequence[HopSummary],
    estimates: Sequence[GroundEstimate],
    true_stiffness: Sequence[float] = (),
    *,
    bed_map: Sequence[Spot] = (),
) -> Figure:
    """Draw one or more hops, each with its estimate.

    ``true_stiffness`` is the simulator's ground in N/m, one value per hop with the last one
    staying, and NaN where it is not known. A figure that has it is labelled as simulated.
    ``bed_map`` is drawn if it has more than one spot.
    """
    count = len(hops)
    kind = "Simulated run" if true_stiffness else "Run"
    title = f"{kind} of {count} hop{'s' * (count != 1)}"
    if count > MAX_HOPS_SHOWN:
        title += f", {MAX_HOPS_SHOWN} of them shown"
        shown = np.linspace(0, count - 1, MAX_HOPS_SHOWN).round().astype(int)
        hops, estimates = [hops[i] for i in shown], [estimates[i] for i in shown]
    with styled_figure(title, 11, 7.5) as figure:
        mapped = len(bed_map) > 1
        axes = figure.subplot_mosaic(
            [["heights", "bed" if mapped else "heights"], ["map", "estimate"]]
        )
        if mapped:
            draw_bed(axes["bed"], bed_map, rig.bed.spot_spacing)
        _draw_heights(axes["heights"], heights, hops[-1].time)
        _draw_map(axes["map"], rig, hops, estimates)
        _draw_estimates(axes["estimate"], estimates, true_stiffness)
    return figure


def _draw_heights(axes: Axes, heights: Heights, last_touchdown: float) -> None:
    axes.plot(heights.time, 100 * heights.body, color=BLUE, label="body")
    axes.plot(heights.time, 100 * heights.foot, color=ORANGE, label="foot")
    bottom, top = axes.get_ylim()
    axes.axhspan(min(bottom, 0), 0, color=SAND, zorder=0, label="bed")
    cut = heights.time.size and heights.time[-1] < last_touchdown
    axes.set(
        title=f"Heights, the first {np.ptp(heights.time):.0f} s" if cut else "Heights",
        xlabel="time (s)",
        ylabel="above the surface (cm)",
        ylim=(bottom, top),
    )
    axes.margins(x=0)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.98), ncols=3)


def _draw_map(
    axes: Axes, rig: Rig, hops: Sequence[HopSummary], estimates: Sequence[GroundEstimate]
) -> None:
    energies = np.array([(hop.touchdown_energy, hop.next_energy) for hop in hops])
    used = np.array([estimate.used for estimate in estimates])
    top = 1.3 * np.max(energies, initial=0.01, where=np.isfinite(energies))
    axes.plot([0, top], [0, top], color=GREY, linestyle=":", linewidth=1, label="steady hopping")
    if used.any():
        last = int(np.flatnonzero(used)[-1])
        hop, stiffness = hops[last], estimates[last].stiffness
        grid = np.linspace(0, top, 200)
        mapped = next_energy(
            rig,
            grid,
            stiffness,
            injected_energy=hop.injected_energy,
            force_ratio=hop.force_ratio,
            leg_stiffness=hop.leg_stiffness,
        )
        axes.plot(
            grid, mapped, color=GREEN, label=f"last hop's map, at the estimated {stiffness:.0f} N/m"
        )
        axes.plot(*energies[used].T, "o", color=BLUE, markeredgecolor="white", label="hops", ms=7)
    if not used.all():
        axes.plot(*energies[~used].T, "x", color=VERMILION, label="skipped hops")
    axes.set(
        title="Energy map",
        xlabel="touchdown energy (J)",
        ylabel="next touchdown energy (J)",
        xlim=(0, top),
        ylim=(0, top),
    )
    axes.legend(loc="best")


def _draw_estimates(
    axes: Axes, estimates: Sequence[GroundEstimate], true_stiffness: Sequence[float]
) -> None:
    numbers, fitted, low, high, plain = np.array(
        [
            (e.hop, e.stiffness, e.stiffness_low, e.stiffness_high, e.force_over_depth)
            for e in estimates
        ]
    ).T
    marker = "o" if len(numbers) <= 60 else ""
    axes.plot(numbers, fitted, color=BLUE, marker=marker, label="from the energy map", zorder=3)
    axes.plot(numbers, plain, "^", color=ORANGE, ms=5 if marker else 2, label="force over depth")
    edges = np.concatenate([[numbers[0] - 0.5], numbers + 0.5])
    if np.isfinite(true_stiffness).any():
        truth = [true_stiffness[min(e.hop, len(true_stiffness)) - 1] for e in estimates]
        axes.stairs(truth, edges, baseline=None, color=GREY, ls="--", label="simulated truth")
    _draw_bed_mean(axes, estimates[-1], edges)
    # An interval without an upper end runs off the top.
    ends = np.concatenate([low, high, axes.get_ylim()])
    ends = ends[np.isfinite(ends)]
    margin = 0.05 * np.ptp(ends)
    bottom, top = ends.min() - margin, ends.max() + 7 * margin
    axes.fill_between(
        np.repeat(edges, 2)[1:-1],
        np.repeat(low, 2),
        np.repeat(np.where(high == math.inf, top, high), 2),
        color=BLUE,
        alpha=0.18,
        linewidth=0,
        label="95% interval",
    )
    axes.set(title="Ground stiffness", xlabel="hop", ylabel="stiffness (N/m)", ylim=(bottom, top))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.legend(loc="upper right", ncols=2)


def _draw_bed_mean(axes: Axes, last: GroundEstimate, edges: NDArray[np.float64]) -> None:
    """Draw the bed's mean and its interval as the run left them, beside the last hop."""
    mean, low, high = last.bed_stiffness, last.bed_stiffness_low, last.bed_stiffness_high
    if math.isfinite(low + high):
        axes.errorbar(
            edges[-1] + 0.04 * np.ptp(edges),
            mean,
            [[max(mean - low, 0.0)], [max(high - mean, 0.0)]],
            fmt="s",
            color=GREEN,
            capsize=4,
            label=f"bed's mean, spread {last.bed_spread:.0%}",
        )
