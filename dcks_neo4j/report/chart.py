"""The profile's charts, as SVG."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from .facts import Size, edge_share
from .markup import Markup, tag
from .text import number, percent

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 1080, 90, 40, 30, 46
_LABEL_WIDTH = 60


@dataclass(frozen=True)
class _Axes:
    first: int
    last: int
    ticks: list[float]
    height: int

    def x(self, k: float) -> float:
        share = (k - self.first) / (self.last - self.first) if self.last > self.first else 0.5
        return round(_LEFT + share * (_WIDTH - _LEFT - _RIGHT), 1)

    def y(self, value: float) -> float:
        return round(_TOP + (1 - value / self.ticks[-1]) * (self.height - _TOP - _BOTTOM), 1)

    def path(self, rows: list[Size], value: Callable[[Size], float]) -> str:
        return " ".join(f"{self.x(size.k)},{self.y(value(size))}" for size in rows)


def density_chart(rows: list[Size]) -> Markup:
    axes = _Axes(rows[0].k, rows[-1].k, _ticks(max(size.density_bound for size in rows)), 420)
    found = axes.path(rows, lambda size: size.level)
    bound = axes.path(rows[::-1], lambda size: size.density_bound)
    return _chart(
        "Density and its upper bound against k",
        axes,
        *_frame(axes, rows, number),
        tag("polygon", points=f"{found} {bound}", class_="gap"),
        tag("polyline", points=bound, class_="bound"),
        tag("polyline", points=found, class_="found"),
        *(_point(axes, size) for size in rows),
        *_peak_labels(axes, rows),
    )


def share_chart(rows: list[Size]) -> Markup:
    axes = _Axes(rows[0].k, rows[-1].k, [0, 0.5, 1], 200)
    points = axes.path(rows, lambda size: edge_share(size.subgraph))
    return _chart(
        "Share of pairs joined against k",
        axes,
        *_frame(axes, rows, lambda share: f"{share:.0%}"),
        tag("polyline", points=points, class_="found"),
    )


def _chart(title: str, axes: _Axes, *parts: Markup) -> Markup:
    box = f"0 0 {_WIDTH} {axes.height}"
    return tag("svg", *parts, viewBox=box, role="img", aria_label=title, class_="chart")


def _ticks(highest: float) -> list[float]:
    """About five round values from 0 to at least `highest`."""
    highest = highest or 1
    unit = 10.0 ** math.floor(math.log10(highest / 5))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= highest / 6)
    return [step * count for count in range(math.ceil(highest / step) + 1)]


def _frame(axes: _Axes, rows: list[Size], spell: Callable[[float], str]) -> list[Markup]:
    parts = [tag("text", "k", x=_WIDTH / 2, y=axes.height - 4, text_anchor="middle")]
    for tick in axes.ticks:
        y = axes.y(tick)
        parts.append(tag("line", x1=_LEFT, x2=_WIDTH - _RIGHT, y1=y, y2=y, class_="grid"))
        parts.append(tag("text", spell(tick), x=_LEFT - 12, y=y + 4, text_anchor="end"))
    for size in _spaced(axes, rows, _LABEL_WIDTH / 1.5):
        x, y = axes.x(size.k), axes.y(0) + 20
        parts.append(tag("text", number(size.k), x=x, y=y, text_anchor="middle"))
    return parts


def _point(axes: _Axes, size: Size) -> Markup:
    x, y = axes.x(size.k), axes.y(size.level)
    hint = f"k = {size.k}: density {number(size.level)}, {size.subgraph.verdict}"
    if not size.drop:
        return tag("circle", tag("title", hint), cx=x, cy=y, r=4, class_="point")
    title = tag("title", f"{hint}; then drops {percent(size.drop)}")
    return tag("path", title, d=f"M{x},{y} m-6,-4 h12 l-6,11 z", class_="drop")


def _peak_labels(axes: _Axes, rows: list[Size]) -> list[Markup]:
    peaks = sorted((size for size in rows if size.peak), key=lambda size: -size.level)
    parts = []
    for size in _spaced(axes, peaks, _LABEL_WIDTH):
        x = axes.x(size.k)
        parts.append(tag("line", x1=x, x2=x, y1=_TOP - 8, y2=axes.y(0), class_="peak"))
        parts.append(tag("text", f"k = {size.k}", x=x, y=_TOP - 14, class_="peak"))
    return parts


def _spaced(axes: _Axes, rows: list[Size], room: float) -> list[Size]:
    """Return the rows whose labels are at least `room` apart. Of two that clash, keep the first."""
    kept: list[Size] = []
    for size in rows:
        if all(abs(axes.x(size.k) - axes.x(other.k)) >= room for other in kept):
            kept.append(size)
    return kept
