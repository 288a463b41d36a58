"""The picture of a press and its fit."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from hop_analysis.calibration.ground.fit import GroundFit
from hop_analysis.calibration.ground.press import Press
from hop_analysis.figure_style import BLUE, GREEN, GREY, SAND, VERMILION, styled_figure

_MOST_POINTS = 4000
_AIR = 0.25  # of the greatest depth: how much of the approach is shown


def ground_figure(press: Press, fit: GroundFit) -> Figure:
    """Return force against depth with the fitted lines, and their residuals below."""
    depth, load = fit.loading.depth, fit.loading.load
    shown = depth > -_AIR * depth.max()
    shown &= np.arange(len(depth)) % (1 + shown.sum() // _MOST_POINTS) == 0
    used, unused = shown & fit.used, shown & ~fit.used
    path = Path(press.source)
    name = f"{path.parent.name}/bag" if path.name == "bag" else path.name
    name = "".join(c if c.isprintable() and c < "\u0500" else "?" for c in name)  # as the font has
    title = f"Force against depth: {name[-50:]}" + " (simulated)" * press.simulated
    dots = {"marker": ".", "linestyle": "", "markersize": 5 if used.sum() < 300 else 2}
    with styled_figure(title, 7.5, 5.5) as figure:
        curve, residuals = figure.subplots(2, sharex=True, height_ratios=(3, 1))
        if unused.any():
            curve.plot(1e3 * depth[unused], load[unused], color="#AAAAAA", label="left out", **dots)
        curve.plot(1e3 * depth[used], load[used], color=BLUE, label="loading", **dots)
        for regime in fit.regimes:
            is_bulk = regime is fit.bulk
            label = f"{'bulk' if is_bulk else 'surface layer'}: {regime.stiffness:.0f} N/m"
            if press.area:
                label += f", {regime.stiffness / press.area:.3g} N/m³"
            ends = np.array([regime.top, regime.bottom])
            colour = VERMILION if is_bulk else GREEN
            curve.plot(1e3 * ends, regime.load(ends), color=colour, label=label)
            within = used & (depth >= regime.top) & (depth <= regime.bottom)
            errors = load[within] - regime.load(depth[within])
            residuals.plot(1e3 * depth[within], errors, color=BLUE, **dots)
        for axes in (curve, residuals):
            axes.axvline(0, color=GREY, linewidth=0.8)
            if fit.layer:
                axes.axvspan(0, 1e3 * fit.layer.bottom, color=SAND, zorder=0)
        residuals.axhline(0, color=GREY, linewidth=0.8)
        curve.set_ylabel("force less bias (N)")
        curve.legend(loc="upper left", frameon=True, edgecolor="none", framealpha=0.9)
        residuals.set(xlabel="depth below the surface (mm)", ylabel="residual (N)")
    return figure
