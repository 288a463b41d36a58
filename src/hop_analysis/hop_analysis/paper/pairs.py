"""Figure 3: simulated drops over the energy maps."""

from matplotlib.figure import Figure

from hop_analysis.calibration.friction import fit_friction
from hop_analysis.paper.comparison import Comparison
from hop_analysis.paper.experiment import Experiment
from hop_analysis.paper.sheet import letter, sheet
from hop_analysis.plots.labels import add_scale
from hop_analysis.validation.figures import draw_pairs, draw_residuals
from hop_analysis.validation.result import Validation
from hop_model.units import Units

_GIVEN = (
    "The simulated rig was given the paper's values: this tests the method, not the rig. "
    "Within 1% agrees."
)
_ONCE = "Each setting is dropped once. 'hop campaign paper' does all ten repeats."


def compute(experiment: Experiment) -> Validation:
    """Fit the ground to the drops."""
    return experiment.validation


def compare(result: Validation) -> list[Comparison]:
    """Return the rig's values, as the drops give them."""
    units = Units(result.evidence.rig, result.stiffness.value)
    least, most = result.gaits[0].setting, result.gaits[-1].setting
    fitted = {
        "k_g fitted to the pairs, N/m": ("4800", units.stiffness),
        "Friction f, from the falls": ("0.15", fit_friction(result.evidence).value),
        "Unit of energy, J": ("0.1804", units.energy),
        "Unit of length, mm": ("6.13", 1e3 * units.length),
        "κ_c": ("0.27", least.leg_stiffness / units.stiffness),
        "Least ε_inj": ("13.6", least.injected_energy / units.energy),
        "Greatest ε_inj": ("27.1", most.injected_energy / units.energy),
    }
    return [
        *(
            Comparison(name, paper, ours, _GIVEN, 0.01 * float(paper))
            for name, (paper, ours) in fitted.items()
        ),
        Comparison("Drops", "950", len(result.evidence.pairs), _ONCE),
    ]


def draw(result: Validation) -> Figure:
    """Draw the pairs over the maps, and how far they are from them."""
    count, limit = len(result.evidence.pairs), result.evidence.rig.motor.force_limit
    with sheet(f"{count} drops over the energy maps (simulated data)", 6.0) as figure:
        pairs, errors = figure.subplots(2, sharex=True, height_ratios=(2.2, 1))
        draw_residuals(errors, result)
        draw_pairs(pairs, result)
        unit = Units(result.evidence.rig, result.stiffness.value).energy
        add_scale(pairs, "right", 1 / unit, "P(ε), dimensionless")
        add_scale(errors, "bottom", 1 / unit, "ε, dimensionless")
        for axes in (pairs, errors):
            if legend := axes.get_legend():
                legend.set_bbox_to_anchor((1.11, 1))
        errors.set_ylabel("error (% of injected)")
        pairs.set_xlabel("")
        letter(
            (pairs, errors),
            f"One colour for each injected energy; the motor saturates at {limit:g} N",
            f"The error of the map, on the fitted ground of {result.stiffness.value:.0f} N/m",
        )
    return figure
