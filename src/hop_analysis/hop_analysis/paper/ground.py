"""Figure 2: the ground under a slow press and under a hop, from simulated data."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from hop_analysis.calibration.ground.fit import GroundFit, fit_ground
from hop_analysis.figure_style import BLUE, GREEN, GREY, SAND, VERMILION
from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.experiment import PROBE_AREA, Experiment
from hop_analysis.paper.sheet import letter, sheet, stated
from hop_analysis.validation.figures import draw_stress
from hop_analysis.validation.result import Validation
from hop_model import Params, solve_hop
from hop_model.hop import Hop
from hop_model.units import Units

_GIVEN = (
    "The simulated bed was given the paper's values: this tests the method, not the seeds. "
    "Within 2% agrees, or 5% for the depth."
)


@dataclass(frozen=True, eq=False)
class Ground:
    """The press's fit, the drops, and one stance as the model has it and as it was sensed."""

    fit: GroundFit
    validation: Validation
    hop: Hop
    sensed: NDArray[np.float64]
    """Dimensionless rows of time since touchdown, body height, foot height and ground force."""


def compute(experiment: Experiment) -> Ground:
    """Fit the press, and solve the stance on the ground that fits the drops."""
    rig, robot = experiment.rig, experiment.rig.robot
    units = Units(rig, experiment.validation.stiffness.value)
    summary, samples = experiment.stance.hop, experiment.stance.samples
    params = Params(
        experiment.stance.commanded_energy / units.energy,
        summary.force_ratio,
        summary.leg_stiffness / units.stiffness,
        robot.foot_mass / robot.body_mass,
        robot.rail_friction,
    )
    hop = solve_hop(summary.touchdown_energy / units.energy, params)
    time = (samples["time"] - summary.time) / units.time
    body = samples["body_height"] - summary.surface
    # The sensor misses the share of the net force that moves the mass below it.
    share = rig.sensors.mass_below_sensor / robot.foot_mass
    force = (samples["force_z"] - share * np.roll(samples["motor_force"], 1)) / (1 - share)
    heights = np.array([body - robot.leg_length, body - samples["leg_length"]]) / units.length
    sensed = np.vstack([time, heights, force / units.force])
    in_stance = (time >= 0) & (time <= hop.duration)
    return Ground(fit_ground(experiment.press), experiment.validation, hop, sensed[:, in_stance])


def compare(result: Ground) -> list[Comparison]:
    """Return the two slopes, and the stiffness that follows from them."""
    layer, bulk = result.fit.regimes[0], result.fit.bulk
    foot = result.validation.evidence.rig.robot.foot_area
    at_switch = result.validation.checks["force_over_depth"].measured.value / foot
    slopes = {
        "in the surface layer": ("4.74e5", layer.stiffness / PROBE_AREA),
        "below it": ("3.36e5", bulk.stiffness / PROBE_AREA),
        "at the switch": ("3.36e5", at_switch),
    }
    return [
        *(
            Comparison(f"Stress per depth {where}, N/m³", paper, ours, _GIVEN, 0.02 * float(paper))
            for where, (paper, ours) in slopes.items()
        ),
        Comparison("Depth of the layer, cm", "1", 100 * layer.bottom, _GIVEN, 0.05),
        Comparison(
            "k_g from the press, N/m",
            "4800",
            bulk.stiffness / PROBE_AREA * foot,
            _GIVEN,
            0.02 * 4800,
        ),
    ]


def draw(result: Ground) -> Figure:
    """Draw the press, the stress at each switch, and the stance."""
    with sheet("The ground under a slow press and under a hop (simulated data)", 5.4) as figure:
        press, switches, heights, forces = panels = figure.subplots(2, 2).ravel()
        _draw_press(press, result.fit)
        draw_stress(switches, result.validation)
        _draw_stance(heights, forces, result)
        controls = stated(result.hop.params, without=("stiffness_ratio", "mass_ratio", "friction"))
        letter(
            panels,
            "A 5.1 cm cylinder, pressed slowly",
            "At the switch of each drop of figure 3",
            f"One stance: ε = {result.hop.energy:.1f}, {controls}",
            "The ground's force in that stance",
        )
    return figure


def _draw_press(axes: Axes, fit: GroundFit) -> None:
    depth, load = fit.loading.depth[fit.used], fit.loading.load[fit.used]
    kilopascals = 1e-3 / PROBE_AREA
    axes.plot(100 * depth, kilopascals * load, ".", color="#BBBBBB", markersize=2, label="sensed")
    for regime in fit.regimes:
        ends = np.array([regime.top, regime.bottom])
        label = f"{1e-5 * regime.stiffness / PROBE_AREA:.2f} × 10⁵ N/m³"
        colour, dashes = (VERMILION, "-") if regime is fit.bulk else (GREEN, "--")
        axes.plot(100 * ends, kilopascals * regime.load(ends), dashes, color=colour, label=label)
    axes.axvspan(0, 100 * fit.bulk.top, color=SAND, zorder=0, linewidth=0, label="surface layer")
    axes.set(xlabel="depth (cm)", ylabel="stress (kPa)", xlim=(0, None), ylim=(0, None))
    axes.legend(loc="lower right")


def _draw_stance(heights: Axes, forces: Axes, result: Ground) -> None:
    time, body, foot, force = result.sensed
    path = result.hop.trajectory(np.linspace(0, result.hop.duration, 1500))
    heights.plot(time[::3], body[::3], "o", color=BLUE, markersize=2.5, label="body, sensed")
    heights.plot(time[::3], foot[::3], "s", color=VERMILION, markersize=2.5, label="foot, sensed")
    heights.plot(path.time, path.body, color=GREY, linewidth=0.8, label="exact model")
    heights.plot(path.time, path.foot, color=GREY, linewidth=0.8)
    heights.set(xlabel="time, dimensionless", ylabel="rise since touchdown, dimensionless")
    heights.legend(loc="upper center", ncols=2, columnspacing=1)
    heights.set_ylim(top=2.5)
    forces.plot(-foot, force, "s", color=VERMILION, markersize=2.5, label="sensed")
    forces.plot(-path.foot, path.ground_force, color=GREY, linewidth=0.8, label="exact model")
    forces.axvline(result.hop.depth_at_switch, color=GREY, linestyle=":", label="switch")
    forces.set(
        xlabel="depth, dimensionless", ylabel="force, in weights", xlim=(0, None), ylim=(0, None)
    )
    forces.legend(loc="upper left")
