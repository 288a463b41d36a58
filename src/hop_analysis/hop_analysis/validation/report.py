"""A validation as one HTML page that needs no other file, and as a table of hops."""

import base64
import csv
import io
from collections.abc import Callable
from importlib import resources
from math import isfinite
from unicodedata import normalize

import jinja2
from matplotlib.axes import Axes

from hop_analysis.figure_style import styled_figure
from hop_analysis.validation import figures
from hop_analysis.validation.result import Validation
from hop_model.records import HopFlag
from hop_model.rig_file import dump_rig

_MEASURED = {
    "time (s)": "time",
    "injected_energy (J)": "injected_energy",
    "force_ratio": "force_ratio",
    "leg_stiffness (N/m)": "leg_stiffness",
    "delivered_energy (J)": "delivered_energy",
    "delivered_ratio": "delivered_ratio",
    "depth_at_switch (m)": "depth_at_switch",
    "peak_force (N)": "peak_force",
    "touchdown_energy (J)": "touchdown_energy",
    "next_energy (J)": "next_energy",
}


def report_html(validation: Validation, subject: str) -> str:
    """Return the page. ``subject`` says what was validated."""
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["number"] = _number
    template = resources.files(__package__).joinpath("report.html.j2").read_text(encoding="utf-8")
    pictures = {}
    if validation.gaits:
        pictures["pairs"] = _picture(validation, figures.draw_pairs, "Pairs over the maps", 5.2)
    if validation.stiffness.count:
        pictures["residuals"] = _picture(validation, figures.draw_residuals, "Residuals", 3.8)
        pictures["fit"] = _picture(validation, figures.draw_fit, "The fit", 3.2)
    if validation.gaits and any(pair.hop.peak_force > 0 for pair in validation.evidence.pairs):
        pictures["stress"] = _picture(validation, figures.draw_stress, "Stress at the switch", 4)
    return environment.from_string(template).render(
        validation=validation,
        evidence=validation.evidence,
        subject=subject,
        pictures=pictures,
        rig=dump_rig(validation.evidence.rig),
    )


def hops_csv(validation: Validation) -> str:
    """Return a row for each pair, which `hop validate` can read again."""
    text = io.StringIO()
    writer = csv.writer(text)
    last = ("predicted (J)", "saturated", "excluded", "reason")
    writer.writerow(["source", "hop", "drop", "attempt", *_MEASURED, *last])
    for pair, predicted in zip(validation.evidence.pairs, validation.predicted, strict=True):
        values = [*(getattr(pair.hop, name) for name in _MEASURED.values()), predicted]
        writer.writerow(
            [
                _inert(pair.source),
                pair.hop.hop,
                pair.drop,
                pair.attempt,
                *(f"{value:.9g}" if isfinite(value) else "" for value in values),
                int(bool(pair.hop.flags & HopFlag.SATURATED)),
                int(bool(pair.reason)),
                _inert(pair.reason),
            ]
        )
    return text.getvalue()


def _inert(text: str) -> str:
    """Return ``text`` so that no spreadsheet sees a formula, even one that splits at semicolons."""
    text = "".join(c if c.isprintable() else " " for c in text).replace(";", ",")
    opening = normalize("NFKC", text).lstrip()  # full-width signs open a formula too
    return f"'{text}" if opening.startswith(("=", "+", "-", "@")) else text


def _number(value: float | None, style: str = ".4g") -> str:
    return format(value, style) if value is not None and isfinite(value) else "–"


def _picture(
    validation: Validation, draw: Callable[[Axes, Validation], None], title: str, height: float
) -> str:
    """Return a PNG image in base 64."""
    image = io.BytesIO()
    with styled_figure(title + " (simulated)" * validation.evidence.simulated, 9, height) as figure:
        draw(figure.subplots(), validation)
        figure.savefig(image, format="png", metadata={"Software": None})
    return base64.b64encode(image.getvalue()).decode()
