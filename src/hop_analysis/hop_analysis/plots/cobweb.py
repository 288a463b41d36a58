"""The energy map with its gaits, an orbit's cobweb, and the bands of the basins."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from hop_analysis.figure_style import BLUE, GREY, VERMILION
from hop_analysis.plots.labels import legend_above
from hop_analysis.sweeps import Cobweb
from hop_model.gaits import Basins, Gait

_BASIN_SHADES = ("#D3E8F6", "#9FCBE8")  # Neighbouring gaits take turns.
_DOOMED_SHADE = "#FBE3BC"


def draw_cobweb(axes: Axes, cobweb: Cobweb, *, bands: bool = True, legend: bool = True) -> None:
    """Draw the map, the diagonal, the gaits and the orbit, over the basins' ``bands``."""
    top, values = cobweb.energies[-1], cobweb.next_energies
    axes.plot([0.0, top], [0.0, top], color=GREY, linewidth=0.8, linestyle="--")
    axes.axhline(0.0, color=GREY, linewidth=0.8)
    axes.plot(*broken_at_jumps(cobweb.energies, values), color=BLUE, label="map")
    if len(cobweb.orbit) > 1:
        twice = np.repeat(cobweb.orbit, 2)
        corners = np.array([twice[:-1], [0.0, *twice[2:]]])
        # The last leg of a failed orbit would lead to a touchdown that never comes.
        axes.plot(*corners[:, corners[0] >= 0], color="black", linewidth=0.8, label="hops")
    draw_gaits(axes, [gait for gait in cobweb.basins.gaits if gait.energy <= top])
    if bands:
        draw_basins(axes, cobweb.basins, top)
    low, high = (extreme(values, initial=0.0) for extreme in (np.fmin.reduce, np.fmax.reduce))
    high = max(
        high, top if high <= 0.0 else 0.0, *(each for each in cobweb.orbit[1:] if each <= top)
    )
    margin = 0.05 * (high - low)
    axes.set(xlabel="touchdown energy ε", ylabel="next energy P(ε)")
    axes.set(xlim=(0.0, top), ylim=(low - margin * (low < 0.0), high + margin))
    if legend:
        legend_above(axes, columns=4)


def draw_gaits(axes: Axes, gaits: Sequence[Gait]) -> None:
    """Mark gaits on a map's diagonal: stable ones filled, and unstable ones hollow."""
    for stable, face, label in (
        (True, VERMILION, "stable gait"),
        (False, "white", "unstable gait"),
    ):
        if energies := [gait.energy for gait in gaits if gait.stable is stable]:
            (marks,) = axes.plot(energies, energies, "o", color=VERMILION, label=label)
            marks.set(markerfacecolor=face, markersize=7, zorder=4, clip_on=False)


def draw_basins(axes: Axes, basins: Basins, max_energy: float) -> None:
    """Shade the energies that reach a gait and those that fail; hatch those that fail at once."""

    def shade(intervals: Sequence[tuple[float, float]], label: str, **style: Any) -> None:
        if bars := [
            (low, min(high, max_energy) - low) for low, high in intervals if low < max_energy
        ]:
            style |= {"transform": axes.get_xaxis_transform(), "zorder": 0, "linewidth": 0}
            axes.broken_barh(bars, (0.0, 1.0), label=label, **style)

    for number, basin in enumerate(basins.basins):
        label = f"basin of {basin.gait.energy:.4g}" if len(basins.basins) > 1 else "basin"
        shade(basin.bands, label, facecolor=_BASIN_SHADES[number % 2])
    later = [band for band in basins.doomed if band not in basins.failing]
    shade(later, "fails later", facecolor=_DOOMED_SHADE)
    shade(basins.failing, "fails at once", facecolor="#F6CF86", edgecolor="white", hatch="//")
    axes.grid(visible=False)


def broken_at_jumps(x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the two as rows, with NaN wherever one step is far larger than both its neighbours."""
    steps = np.pad(np.abs(np.diff(y)), 1, mode="edge")
    jumps = np.flatnonzero(steps[1:-1] > 8.0 * np.fmax(steps[:-2], steps[2:]))
    return np.insert(np.array([x, y]), jumps + 1, np.nan, axis=1)
