"""The bed from above, with the stiffness at each spot."""

from collections.abc import Sequence
from math import isinf

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import Rectangle

from hop_analysis.estimator import Spot

_SHADES = ListedColormap(colormaps["YlOrBr"](np.linspace(0.05, 0.6, 128)))  # light enough for text
_LEAST_RANGE = 0.1  # each way, so that noise on an even bed does not look like patches
_MOST_LABELS = 8  # in a row or a column


def draw_bed(axes: Axes, spots: Sequence[Spot], spacing: float) -> None:
    """Draw a tile for each spot. ``spacing`` is that of the spots, in m."""
    values = np.array([spot.stiffness for spot in spots])
    middle, side = values.mean(), 0.94 * spacing
    scale = Normalize(
        min(values.min(), (1 - _LEAST_RANGE) * middle),
        max(values.max(), (1 + _LEAST_RANGE) * middle),
    )
    squares = [Rectangle((spot.x - side / 2, spot.y - side / 2), side, side) for spot in spots]
    tiles = PatchCollection(squares, array=values, cmap=_SHADES, norm=scale)
    axes.add_collection(tiles)
    axes.autoscale_view()
    if max(np.ptp(axes.get_xlim()), np.ptp(axes.get_ylim())) <= _MOST_LABELS * spacing:
        for spot in spots:
            bound = isinf(spot.stiffness_high)
            text = f"above\n{spot.stiffness_low:.0f}" if bound else f"{spot.stiffness:.0f}"
            axes.text(spot.x, spot.y, text, ha="center", va="center", fontsize=9)
    else:
        axes.figure.colorbar(tiles, ax=axes, label="N/m")
    axes.grid(visible=False)
    axes.set(title="The bed's stiffness (N/m)", xlabel="x (m)", ylabel="y (m)")
    axes.set_aspect("equal", adjustable="datalim")
