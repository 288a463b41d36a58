"""What `hop calibrate ground` and `intrude` do with a fit: print it, plot it and write it."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from hop_bringup.cli.calibrate.rig_update import RigUpdate
from hop_bringup.cli.output import Terminal
from hop_bringup.cli.plot_file import new_plot_file, save_plot
from hop_model.errors import InputError

if TYPE_CHECKING:
    from hop_analysis.calibration.ground.fit import GroundFit, Regime
    from hop_analysis.calibration.ground.press import Press

_NO_AREA = (
    "The probe's size is not known, so the stiffness is written as if the probe were the foot. "
    "If it is not, give --probe-diameter or --probe-area."
)


def require_within(option: str, value: float | None, low: float, high: float, unit: str) -> None:
    """Refuse an option's value that is out of range, as one in the wrong unit is."""
    if value is not None and not low <= value <= high:
        raise InputError(f"{option} is {value:g}, but should be from {low:g} to {high:g} {unit}")


class GroundReport:
    """The result for people, as it is made, and for programs in `values`."""

    def __init__(
        self, terminal: Terminal, press: "Press", fit: "GroundFit", foot_area: float
    ) -> None:
        self._terminal, self._press, self._fit = terminal, press, fit
        self._on_foot = fit.bulk.stiffness * foot_area / press.area if press.area else None
        self._warnings: list[str] = []
        self._plot: Path | None = None

    def show(self) -> None:
        """Print the fit and its warnings."""
        say, press, fit = self._terminal.say, self._press, self._fit
        say(f"{press.source}{' (simulated)' * press.simulated}: {press.origin}.", "bold")
        say(f"Surface: at {1e3 * fit.loading.surface:.2f} mm")
        say(f"Bias:    {fit.loading.bias:.2f} N")
        if fit.layer:
            say(f"Layer:   {self._describe(fit.layer)}")
        say(f"Bulk:    {self._describe(fit.bulk)}")
        if self._on_foot:
            say(f"Foot:    {self._on_foot:.0f} N/m, for robot.foot_area")
        say(f"Fit:     {fit.rms_error:.2g} N rms over {fit.used.sum()} of {fit.used.size} samples")
        for warning in fit.warnings:
            self._warn(warning)

    def plot(self, folder: Path, stem: str) -> None:
        """Draw the fit into a new file. The numbers are still worth having if that fails."""
        from hop_analysis.calibration.ground.figure import ground_figure

        path = new_plot_file(folder, f"{stem[:50]}_fit")
        try:
            save_plot(ground_figure(self._press, self._fit), path)
        except InputError as error:
            self._warn(f"{error}. See --out.")
        else:
            self._plot = path
            self._terminal.say(f"Plot:    {path}")

    def offer(self, update: RigUpdate) -> None:
        """Make this the simulator's ground, or else say how to."""
        bulk, layer = self._fit.bulk, self._fit.layer
        values = {"ground_stiffness": float(f"{self._on_foot or bulk.stiffness:.4g}")}
        if layer:
            values["surface_layer_depth"] = round(layer.bottom, 4)
        values["surface_layer_ratio"] = round((layer or bulk).stiffness / bulk.stiffness, 3)
        if update.writes and not self._on_foot:
            self._warn(_NO_AREA)
        update.offer(self._terminal, {"simulation": values})

    @property
    def values(self) -> dict[str, Any]:
        """What `--json` prints, in SI units."""
        fit, area = self._fit, self._press.area
        bulk, layer = fit.bulk, fit.layer
        return {
            "stiffness": bulk.stiffness,
            "stiffness_low": bulk.stiffness - bulk.stiffness_error,
            "stiffness_high": bulk.stiffness + bulk.stiffness_error,
            "stress_per_depth": area and bulk.stiffness / area,
            "foot_stiffness": self._on_foot,
            "layer_depth": layer and layer.bottom,
            "layer_stiffness": layer and layer.stiffness,
            "layer_stress_per_depth": layer and area and layer.stiffness / area,
            "surface": fit.loading.surface,
            "bias": fit.loading.bias,
            "max_depth": bulk.bottom,
            "rms_error": fit.rms_error,
            "samples": int(fit.used.sum()),
            "simulated": self._press.simulated,
            "plot": self._plot and str(self._plot),
            "warnings": self._warnings,
        }

    def _describe(self, regime: "Regime") -> str:
        area, decimals = self._press.area, int(regime.stiffness_error < 2)
        return (
            f"{regime.stiffness:.{decimals}f} ± {regime.stiffness_error:.{decimals}f} N/m "
            f"from {1e3 * regime.top:.1f} to {1e3 * regime.bottom:.1f} mm"
        ) + (f", or {regime.stiffness / area:.3g} N/m³" if area else "")

    def _warn(self, warning: str) -> None:
        self._warnings.append(warning)
        self._terminal.say(f"warning: {warning}", "yellow")
