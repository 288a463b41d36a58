"""The page's text and charts as HTML. The templates escape whatever is not a chart."""

import math
from concurrent.futures import Future, ThreadPoolExecutor
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from hop_bringup.console import plots
from hop_bringup.console.view import View

_PLANTS = {
    "sim": "Simulated",
    "emulator": "Simulated, on emulators",
    "hardware": "Hardware",
    "remote": "On another computer",
}


def _read(name: str) -> str:
    return files("hop_bringup.console").joinpath(name).read_text(encoding="utf-8")


def _number(value: float, digits: int = 0) -> str:
    return f"{value:.{digits}f}" if math.isfinite(value) else "∞" if value > 0 else "–"


class Panels:
    """Renders a view. The energy map has a thread, as the solver may take long to load."""

    def __init__(self) -> None:
        environment = Environment(autoescape=True, undefined=StrictUndefined)
        environment.filters["number"] = _number
        self._macros: Any = environment.from_string(_read("panels.html")).module
        self.style = f"<style>{_read('page.css')}</style>"
        self._worker = ThreadPoolExecutor(1)
        self._drawing: Future[str] | None = None
        self._map_of: object = None
        self._map = ""

    def status(self, view: View, notice: str, beat: int | None) -> str:
        """Return the figures and faults. The browser warns if ``beat`` stops changing."""
        plant = _PLANTS.get(view.plant, f"Simulated: {view.plant:.40}")
        return str(self._macros.status(view, plant, notice, beat))

    def traces(self, view: View) -> str:
        """Return the charts that move."""
        return str(self._macros.traces(plots.heights(view), plots.force(view)))

    def findings(self, view: View) -> str:
        """Return the charts that change with each hop."""
        if self._drawing and self._drawing.done():
            self._map, self._drawing = self._drawing.result(), None
        ground = view.estimates[-1].stiffness if view.estimates else math.nan
        subject = (view, view.hops[-1].hop if view.hops else 0, ground)
        if self._drawing is None and subject != self._map_of:
            self._map_of = subject
            self._drawing = self._worker.submit(plots.energy_map, view.rig, [*view.hops], ground)
        return str(self._macros.findings(self._map, plots.stiffness(view), plots.bed(view)))
