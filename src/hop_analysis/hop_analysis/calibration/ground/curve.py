"""A press as a curve of force against depth, for the simulator to use as its ground."""

import numpy as np

from hop_analysis.calibration.ground.loading import FEWEST_POINTS, find_loading, no_loading
from hop_analysis.calibration.ground.press import Press

_MOST_POINTS = 100


def loading_curve(press: Press) -> tuple[list[tuple[float, float]], list[str]]:
    """Return the loading of fresh ground as depths in m and forces in N, and the reader's warnings.

    Samples that lie close together are averaged, so that the sensor's noise is not made ground.
    A plateau is kept: it may be the ground's own.
    """
    loading = find_loading(press)
    used = loading.advancing & (loading.depth > 0)
    depth, load = loading.depth[used], loading.load[used]
    if not (loading.depth[loading.advancing] < 0).any():
        # With no approach, the zero came from a line through the first rise, which may be curved.
        load = load - loading.load[loading.advancing][0]
    if len(np.unique(depth)) < FEWEST_POINTS - 1:
        raise no_loading(press, f"the force rises over fewer than {FEWEST_POINTS} depths")
    bins = np.ceil(depth / depth.max() * _MOST_POINTS)
    means = ((depth[bins == at].mean(), load[bins == at].mean()) for at in np.unique(bins))
    points = [(0.0, 0.0), *((float(f"{x:.6g}"), float(f"{max(y, 0):.6g}")) for x, y in means)]
    return points, [*press.warnings, *(text for text in loading.warnings if "plateau" not in text)]
