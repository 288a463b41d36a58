"""The console's charts. Each function returns SVG."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hop_bringup.console.chart import Chart, span
from hop_bringup.console.view import View
from hop_model.rig import Rig

_WINDOW = (-5.0, 0.0)  # s


def heights(view: View) -> str:
    """The body and the foot over the last seconds, in cm, with the plan's target."""
    now = view.poses[-1].time if view.poses else 0.0
    poses = [pose for pose in view.poses if pose.time - now >= _WINDOW[0]]
    body = [(pose.time - now, 100 * pose.body) for pose in poses]
    foot = [(pose.time - now, 100 * pose.foot) for pose in poses]
    target = 100 * view.plan.target_height if view.plan else math.nan
    chart = Chart(_WINDOW, span((y for _, y in body + foot), -5, 30, target), "time (s)")
    chart.line(((time, target) for time in _WINDOW), "guide")
    chart.line(body, "blue")
    chart.line(foot, "orange")
    return chart.svg()


def force(view: View) -> str:
    """The force sensor's vertical reading over the last seconds, in N."""
    now = view.forces[-1][0] if view.forces else 0.0
    points = [(time - now, value) for time, value in view.forces if time - now >= _WINDOW[0]]
    chart = Chart(_WINDOW, span((y for _, y in points), 0, 3 * view.rig.weight), "time (s)")
    chart.line(points, "blue")
    return chart.svg()


def energy_map(rig: Rig, hops: Sequence[Any], stiffness: float) -> str:
    """The hops, on the map for the last one's controls and this ground. May load the solver."""
    points = [(hop.touchdown_energy, hop.next_energy) for hop in hops]
    limits = span((1.3 * energy for point in points for energy in point), 0, 0.5)
    chart = Chart(limits, limits, "touchdown energy (J)")
    chart.line(zip(limits, limits, strict=True), "guide")
    names = ("injected_energy", "force_ratio", "leg_stiffness")
    controls = {name: getattr(hops[-1], name) for name in names} if hops else {}
    if hops and all(0 < value < math.inf for value in (stiffness, *controls.values())):
        from hop_model.si_map import next_energy

        grid = np.linspace(0, limits[1], 120)
        mapped = next_energy(rig, grid, stiffness, **controls)
        chart.line(zip(grid, np.where(mapped > limits[1], np.nan, mapped), strict=True), "green")
    chart.dots(points[:-1], "blue")
    chart.dots(points[-1:], "orange")
    return chart.svg()


def stiffness(view: View) -> str:
    """The estimate after each hop, with its interval, in kN/m."""
    rows = [
        (each.hop, each.stiffness_low / 1e3, each.stiffness / 1e3, each.stiffness_high / 1e3)
        for each in view.estimates
    ]
    limits = span(value for row in rows for value in row[1:])
    first, last = (rows[0][0], rows[-1][0]) if rows else (1, 1)
    chart = Chart((first - 0.5, max(last, first + 4) + 0.5), limits, "hop")
    for hop, low, _, high in rows:
        chart.line(((hop, low), (hop, min(high, limits[1]))), "interval")
    chart.dots(((hop, value) for hop, _, value, _ in rows), "blue")
    return chart.svg()


def bed(view: View) -> str:
    """The stiffness at each spot that has been hopped on, in kN/m, and the robot's place."""
    size, known = view.rig.bed, view.bed_map
    half = size.spot_spacing / 2
    chart = Chart((-half, size.length + half), (-half, size.width + half), "along the bed (m)")
    spots = zip(known.x, known.y, known.stiffness, strict=False) if known else ()
    finite = [spot for spot in spots if math.isfinite(sum(spot))]
    values = [value for _, _, value in finite]
    # Differences of a few percent are noise, and should not look like a pattern.
    low, high = span(values, 1.3 * min(values, default=1.0))
    for x, y, value in finite:
        chart.tile(x, y, (value - low) / (high - low), f"{value / 1e3:.1f}", size.spot_spacing)
    chart.dots([view.place], "ring")
    return chart.svg()
