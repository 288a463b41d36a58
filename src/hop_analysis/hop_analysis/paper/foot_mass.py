"""Figure 4: what the foot's mass does to the gait and to the map."""

from dataclasses import dataclass, replace

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from hop_analysis.figure_style import BLUE, GREEN, GREY, VERMILION
from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.panels import Floats, add_colours, draw_contours, legend_below
from hop_analysis.paper.sheet import letter, sheet, split, stated
from hop_analysis.plots.cobweb import broken_at_jumps
from hop_analysis.plots.labels import label_axes
from hop_analysis.sweeps import Sweep, sweep
from hop_model import Params, hop_map
from hop_model.energy_map import hop_map_each

PARAMS = Params(injected=20, force_ratio=1.5, stiffness_ratio=0.1)

_STYLES = {
    0.001: ("#56B4E9", "-"),
    0.1: (GREEN, "-."),
    0.3: (BLUE, "--"),
    1.0: (VERMILION, "-"),
    0.0: ("black", ":"),
}
_LEVELS = (1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150)
_EARLY_SWITCH = (
    "With κ_c = 1 the foot's own vibration fires the switch early, so a light foot does not "
    "approach the closed form, as the paper takes it to."
)


@dataclass(frozen=True, eq=False)
class FootMass:
    """The gaits over μ and φ, those of a few feet, and a row of next energies for each foot."""

    plane: Sweep
    cuts: Sweep
    energies: Floats
    maps: Floats


def compute(points: int) -> FootMass:
    """Find the gaits and the maps."""
    feet, forces = np.array(list(_STYLES)), np.linspace(1, 2.5, points)
    # A light foot is slow to solve and changes little, so the samples crowd towards the heavy end.
    masses = 0.001 ** (np.linspace(1, 0, points) ** 1.7)
    plane = sweep(PARAMS, mass_ratio=masses, force_ratio=np.linspace(1, 2.3, points // 3))
    energies = np.linspace(0, 40, 5 * points)
    controls = (PARAMS.injected, PARAMS.force_ratio, PARAMS.stiffness_ratio)
    maps = hop_map_each(energies, *controls, mass_ratio=feet[:, None])
    return FootMass(plane, sweep(PARAMS, mass_ratio=feet, force_ratio=forces), energies, maps)


def compare(_result: FootMass) -> list[Comparison]:
    """Return whether a light foot approaches the closed form, with a soft leg and a stiff one."""
    rows = []
    for stiffness, note in ((0.1, "Within 1% agrees."), (1.0, _EARLY_SWITCH)):
        massless = replace(PARAMS, stiffness_ratio=stiffness)
        ratio = hop_map(10.0, replace(massless, mass_ratio=0.001)) / hop_map(10.0, massless)
        name = f"P(10) at μ = 0.001 over that at μ = 0, κ_c = {stiffness:g}"
        rows.append(Comparison(name, "1", ratio, note, tolerance=0.01))
    return rows


def draw(result: FootMass) -> Figure:
    """Draw the plane, the cuts through it, and the maps."""
    title = f"The foot's mass: {stated(PARAMS, without=['force_ratio'])}"
    with sheet(title, 5.6) as figure:
        top, bottom = split(figure, (1, 1.15))
        plane, (cuts, maps) = top.subplots(), bottom.subplots(1, 2)
        style = {"levels": _LEVELS, "norm": LogNorm(), "extend": "both"}
        filled = draw_contours(plane, dict(result.plane.axes), result.plane.energy, **style)
        add_colours(filled, [plane], "energy", ticks=_LEVELS[::2])
        forces, ends = result.cuts.axes["force_ratio"], result.energies[[0, -1]]
        for row, (foot, (colour, dashes)) in enumerate(_STYLES.items()):
            label = f"μ = {foot:g}" if foot else "massless"
            cuts.plot(forces, result.cuts.energy[row], ls=dashes, color=colour, label=label)
            maps.plot(*broken_at_jumps(result.energies, result.maps[row]), ls=dashes, color=colour)
        maps.plot(ends, ends, color=GREY, linewidth=0.6, label="P(ε) = ε")
        cuts.set(yscale="log", xlim=forces[[0, -1]], ylim=(0.5, 200))
        cuts.yaxis.set_major_formatter("{x:g}")
        label_axes(cuts, "force_ratio", "energy")
        maps.set(xlabel="touchdown energy ε", ylabel="next energy P(ε)", xlim=ends, ylim=ends)
        legend_below(bottom, [cuts, maps])
        letter(
            (plane, cuts, maps),
            "The gait",
            "Four feet, and the closed form",
            f"Their maps at φ = {PARAMS.force_ratio:g}",
        )
    return figure
