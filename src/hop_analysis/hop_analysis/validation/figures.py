"""Draws a validation. Each function fills one pair of axes, so other figures can use it too."""

from collections.abc import Iterator
from math import exp, hypot, isfinite
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from hop_analysis.estimator.grid import Floats
from hop_analysis.figure_style import BLUE, GREEN, GREY, ORANGE, VERMILION
from hop_analysis.validation.gaits import MeasuredGait
from hop_analysis.validation.hops import Hops, predictions, without_rebound
from hop_analysis.validation.result import Validation
from hop_model.records import HopFlag

_COLOURS = (BLUE, ORANGE, GREEN, VERMILION, "#CC79A7", "#56B4E9", "#000000")
_OTHER = "#999999"
_PROFILED = 200  # hops
_USUAL = "95% of the bed's spots"
_FITTED: dict[str, Any] = {"marker": "o", "markeredgewidth": 0}
_SATURATED: dict[str, Any] = {"marker": "o", "markerfacecolor": "none", "markeredgewidth": 0.8}
_SPOILT: dict[str, Any] = {"marker": "x", "markeredgewidth": 0.8}


def draw_pairs(axes: Axes, validation: Validation) -> None:
    """Draw the measured pairs over the maps of the fitted ground, saturated drops hollow."""
    before, after = _column(validation, "touchdown_energy"), _column(validation, "next_energy")
    shown = [index for gait in validation.gaits for index in gait.members]
    right, top = (1.1 * values[shown].max(initial=0.01) for values in (before, after))
    energies = np.linspace(0, right, 200)
    axes.plot([0, right], [0, right], ":", color=GREY, linewidth=1, label="steady hopping")
    settings = {gait.setting[1:] for gait in validation.gaits}
    for gait, colour in _coloured(validation):
        if colour != _OTHER and validation.stiffness.count:
            mapped = gait.map.next_energy(energies, validation.stiffness.value)
            top = max(top, 1.05 * np.nan_to_num(mapped).max())
            label = f"{gait.setting.injected_energy:.2f} J"
            if len(settings) > 1:
                label += f", φ {gait.setting.force_ratio:.3g}, {gait.setting.leg_stiffness:.0f} N/m"
            axes.plot(energies, mapped, color=colour, linewidth=1.2, label=f"map, {label}")
            if validation.bed.scatters:
                sides = [gait.map.next_energy(energies, one) for one in _usual_spots(validation)]
                axes.fill_between(
                    energies, sides[0], sides[1], color=colour, alpha=0.12, linewidth=0
                )
    if validation.bed.scatters:
        axes.fill_between([], [], color=GREY, alpha=0.12, linewidth=0, label=_USUAL)
    handles = axes.get_legend_handles_labels()[0] + _scatter(axes, validation, before, after)
    axes.set(xlabel="touchdown energy (J)", ylabel="next touchdown energy (J)")
    axes.set(xlim=(0, right), ylim=(min(0, 1.1 * after[shown].min(initial=0)), top))
    axes.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1))


def draw_residuals(axes: Axes, validation: Validation) -> None:
    """Draw how far each next energy is from the map."""
    errors = _column(validation, "next_energy") - validation.predicted
    with np.errstate(invalid="ignore", divide="ignore"):
        shares = 100 * errors / _column(validation, "injected_energy")
    reach, label, bed = 1.0, "within 1%", validation.bed
    if bed.scatters:
        reach, label = 196 * hypot(bed.spread * bed.slope, bed.own_error), _USUAL
    band = axes.axhspan(-reach, reach, color=GREY, alpha=0.1, linewidth=0, label=label)
    handles = _scatter(axes, validation, _column(validation, "touchdown_energy"), shares)
    axes.set(xlabel="touchdown energy (J)", ylabel="measured less predicted (% of injected)")
    axes.legend(handles=[band, *handles], loc="upper left", bbox_to_anchor=(1, 1))


def draw_stress(axes: Axes, validation: Validation) -> None:
    """Draw the stress under the foot against its depth at each switch."""
    area, fit = validation.evidence.rig.robot.foot_area, validation.stiffness
    depth = 100 * _column(validation, "depth_at_switch")
    handles = _scatter(axes, validation, depth, 1e-3 * _column(validation, "peak_force") / area)
    ends = np.array([0, 1.05 * axes.get_xlim()[1]])
    if fit.count:
        label = f"the map's fit, {fit.value:.0f} N/m"
        handles += axes.plot(ends, 1e-5 * ends * fit.value / area, color=GREY, lw=1, label=label)
    if validation.bed.scatters:
        soft, stiff = (1e-5 * ends * one / area for one in _usual_spots(validation))
        handles.append(
            axes.fill_between(ends, soft, stiff, color=GREY, alpha=0.1, lw=0, label=_USUAL)
        )
    axes.set(xlabel="depth at the switch (cm)", ylabel="stress (kPa)", xlim=ends, ylim=(0, None))
    axes.legend(handles=handles, loc="upper left")


def draw_fit(axes: Axes, validation: Validation) -> None:
    """Draw the rms error against the ground's stiffness, round the fitted one."""
    fit, fitted = validation.stiffness, [pair.hop for pair in validation.fitted]
    logs = np.clip(np.log(fit.value) + 0.7 * np.linspace(-1, 1, 61) ** 3, np.log(100), np.log(1e6))
    mapped = predictions(validation.evidence.rig, fitted[:: 1 + len(fitted) // _PROFILED])
    hops = Hops.of([without_rebound(one) for one in mapped])
    axes.plot(np.exp(logs), 1e3 * hops.rms_errors(logs), color=BLUE)
    left, right = np.exp(logs[[0, -1]])
    axes.axvspan(
        max(fit.low, left), min(fit.high, right), color=BLUE, alpha=0.2, lw=0, label="95% interval"
    )
    if isfinite(plain := validation.checks["force_over_depth"].measured.value):
        axes.axvline(plain, color=ORANGE, linestyle="--", linewidth=1.2, label="force over depth")
    axes.set(xlabel="ground stiffness (N/m)", ylabel="rms error (mJ)", ylim=(0, None))
    axes.legend(loc="lower right")


def _usual_spots(validation: Validation) -> tuple[float, float]:
    """Return the stiffnesses in N/m between which 95% of a scattering bed's spots lie."""
    factor = exp(1.96 * validation.bed.spread)
    return validation.stiffness.value / factor, validation.stiffness.value * factor


def _coloured(validation: Validation) -> Iterator[tuple[MeasuredGait, str]]:
    """Give a colour to each of the settings with most pairs."""
    largest = sorted(validation.gaits, key=lambda gait: -len(gait.members))[: len(_COLOURS)]
    colours = iter(_COLOURS)
    return ((gait, next(colours) if gait in largest else _OTHER) for gait in validation.gaits)


def _scatter(axes: Axes, validation: Validation, x: Floats, y: Floats) -> list[Any]:
    """Draw a point for each pair, and return the legend's entries for the kinds drawn."""
    pairs = validation.evidence.pairs
    kinds = {"in the fit": _FITTED, "saturated": _SATURATED, "otherwise excluded": _SPOILT}
    points: dict[tuple[str, str], list[int]] = {}
    for gait, colour in _coloured(validation):
        for index in gait.members:
            saturated = pairs[index].hop.flags & HopFlag.SATURATED
            excluded = "saturated" if saturated else "otherwise excluded"
            points.setdefault(
                (excluded if pairs[index].reason else "in the fit", colour), []
            ).append(index)
    for (kind, colour), members in points.items():
        axes.plot(x[members], y[members], linestyle="", color=colour, **kinds[kind])
    drawn = {kind for kind, _ in points}
    return [
        Line2D([], [], linestyle="", color=GREY, label=kind, **style)
        for kind, style in kinds.items()
        if kind in drawn
    ]


def _column(validation: Validation, name: str) -> Floats:
    return np.array([getattr(pair.hop, name) for pair in validation.evidence.pairs], float)
