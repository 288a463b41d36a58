"""A small chart as SVG. It takes a millisecond, where Matplotlib would take fifty."""

import math
from collections.abc import Iterable, Iterator
from html import escape

Points = Iterable[tuple[float, float]]
Span = tuple[float, float]

_LEFT, _RIGHT, _TOP, _BOTTOM = 42, 326, 8, 140  # of the axes, in a picture of 340 by 174


def span(values: Iterable[float], *always: float) -> Span:
    """Return round limits that hold the finite ``values``, and ``always``."""
    finite = [value for value in (*values, *always) if abs(value) < 1e12]
    low, high = min(finite, default=0.0), max(finite, default=1.0)
    high = max(high, low + 1e-3 * max(1.0, abs(low)))
    step = _step(low, high) / 2
    return math.floor(low / step) * step, math.ceil(high / step) * step


def _step(low: float, high: float) -> float:
    rough = (high - low) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= rough)


def _ticks(low: float, high: float) -> Iterator[float]:
    step = _step(low, high)
    return (step * n for n in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1))


class Chart:
    """Axes to draw on. Each ``style`` is a class of the page's style sheet."""

    def __init__(self, x: Span, y: Span, x_label: str) -> None:
        self._x, self._y = x, y
        self._marks = [f'<text x="184" y="171">{escape(x_label)}</text>']
        for tick in _ticks(*y):
            _, top = self._place(x[0], tick)
            self._marks.append(
                f'<path class="grid" d="M{_LEFT},{top}H{_RIGHT}"/>'
                f'<text class="y" x="{_LEFT - 5}" y="{top + 4}">{tick:g}</text>'
            )
        for tick in _ticks(*x):
            self._marks.append(f'<text x="{self._place(tick, y[0])[0]}" y="155">{tick:g}</text>')

    def line(self, points: Points, style: str) -> None:
        """Join the points, and leave a gap at each that is not finite."""
        path, pen = "", "M"
        for x, y in points:
            if math.isfinite(x + y):
                path, pen = path + pen + "{},{}".format(*self._place(x, y)), "L"
            else:
                pen = "M"
        self._marks.append(f'<path class="{style}" d="{path}"/>')

    def dots(self, points: Points, style: str) -> None:
        """Mark each finite point."""
        for x, y in (self._place(*point) for point in points if math.isfinite(sum(point))):
            self._marks.append(f'<circle class="{style}" cx="{x}" cy="{y}" r="3.5"/>')

    def tile(self, x: float, y: float, share: float, label: str, size: float) -> None:
        """Draw a labelled square, the darker the nearer ``share`` is to 1."""
        left, top = self._place(x, y)
        half = min(20, size * (_RIGHT - _LEFT) / (self._x[1] - self._x[0]) / 2.1)
        half = min(half, size * (_BOTTOM - _TOP) / (self._y[1] - self._y[0]) / 2.1)
        self._marks.append(
            f'<rect x="{left - half:.1f}" y="{top - half:.1f}" width="{2 * half:.1f}" rx="3" '
            f'height="{2 * half:.1f}" fill="hsl(202 70% {90 - 32 * share:.0f}%)"/>'
        )
        if half > 9:
            self._marks.append(f'<text class="ink" x="{left}" y="{top + 4}">{escape(label)}</text>')

    def svg(self) -> str:
        """Return the picture."""
        return f'<svg viewBox="0 0 340 174">{"".join(self._marks)}</svg>'

    def _place(self, x: float, y: float) -> tuple[float, float]:
        across, up = (
            min(max((value - low) / (high - low), 0.0), 1.0)
            for value, (low, high) in ((x, self._x), (y, self._y))
        )
        return round(_LEFT + across * (_RIGHT - _LEFT), 1), round(
            _BOTTOM - up * (_BOTTOM - _TOP), 1
        )
