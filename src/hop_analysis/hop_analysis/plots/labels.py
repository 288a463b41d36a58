"""What the axes are called, where legends go, and second scales in SI units."""

from typing import Literal

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

LABELS = {
    "injected": r"injected energy $\varepsilon_\mathrm{inj}$",
    "force_ratio": "force ratio φ",
    "stiffness_ratio": r"stiffness ratio $\kappa_c$",
    "extension_ratio": r"extension ratio $\kappa_e$",
    "mass_ratio": "mass ratio μ",
    "friction": "rail friction f",
    "energy": "gait energy ε*",
    "eigenvalue": "eigenvalue Λ",
    "efficiency": "efficiency η",
    "stability_margin": "stability margin α",
}


def label_axes(axes: Axes, x: str, y: str) -> None:
    """Label the axes with the quantities of these names in `LABELS`."""
    axes.set_xlabel(LABELS[x], parse_math=True)
    axes.set_ylabel(LABELS[y], parse_math=True)


def use_log_scale(axes: Axes, which: Literal["x", "y"]) -> None:
    """Make an axis logarithmic, with ticks that read as plain numbers."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = sorted(axis.get_view_interval())
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())


def legend_above(axes: Axes, columns: int = 6) -> None:
    """Put the legend above the axes, where it can hide nothing."""
    if axes.get_legend_handles_labels()[0]:
        axes.legend(
            loc="lower left",
            bbox_to_anchor=(0.0, 1.0),
            ncols=columns,
            borderaxespad=0.1,
            columnspacing=1.2,
            handlelength=1.5,
            handletextpad=0.5,
        )


def add_scale(axes: Axes, side: Literal["right", "bottom"], unit: float, label: str) -> None:
    """Add a second scale, on which 1 of the first reads ``unit``."""
    functions = (lambda value: value * unit, lambda value: value / unit)
    if side == "right":
        axes.secondary_yaxis("right", functions=functions).set_ylabel(label)
    else:
        scale = axes.secondary_xaxis("bottom", functions=functions)
        scale.spines["bottom"].set_position(("outward", 38))
        scale.set_xlabel(label)
