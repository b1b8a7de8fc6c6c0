"""The page's charts of activity over time: a lane of bars above that of the whole graph."""

from datetime import timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..model.activity import times_within
from ..model.graph import Graph
from ..model.subgraph import Subgraph, burst_of, indices_of
from ..model.timeline import Times, time_of
from .markup import Markup, joined, tag
from .text import counted
from .time_axis import TimeAxis, grain_of, whole_unit
from .time_wording import describe_length, describe_span

Counts = NDArray[np.intp]
Span = tuple[float, float]

_MOST_BINS, _MOST_TICKS = 200, 8
_MOST_BINS_CLOSE_UP, _MOST_TICKS_CLOSE_UP = 48, 4
# A group that takes up less than this share of the axis is also shown close up.
_BRIEF = 0.05
# A label within this share of either end of the axis would stick out.
_MARGIN = 0.04
# From the top of a chart, in pixels: the top and the height of each lane, and the axis.
_OWN_LANE, _GRAPH_LANE, _AXIS = (20, 52), (94, 30), 124
# A bar's height is a whole percentage of its lane. A single event must still show.
_LOWEST_BAR = 4


class Activity:
    """Draws the charts of one page. The graph must have an event with a time."""

    def __init__(self, graph: Graph, subgraphs: list[Subgraph]) -> None:
        assert graph.timeline is not None
        self._period, self._subgraphs = graph.timeline.period, subgraphs
        self._all = np.r_[graph.timeline.direct.time, graph.timeline.uses.time]
        self._all.sort()
        self._grain, self._unit = grain_of(graph.timeline), whole_unit(graph.timeline)
        # A window of a fixed width may reach past the last event.
        last = max(self._all[-1], *(span[1] for span in map(span_of, subgraphs) if span))
        self.axis = self._axis_over(self._all[0], last, _MOST_BINS)
        middles = [list(burst.shared) if burst else None for burst in map(burst_of, subgraphs)]
        self._times = times_within(graph, list(map(indices_of, subgraphs)), middles)

    @classmethod
    def of(cls, graph: Graph, subgraphs: list[Subgraph]) -> "Activity | None":
        """None if no group has a time."""
        return cls(graph, subgraphs) if any(map(span_of, subgraphs)) else None

    def of_all_groups(self) -> Markup:
        """Chart how many groups were under way at each time."""
        starts, ends = np.sort(list(filter(None, map(span_of, self._subgraphs))), axis=0).T
        under_way = self.axis.count_before(starts)[1:] - self.axis.count_before(ends)[:-1]
        words = f"Groups under way: up to {under_way.max():,} in {self._bin(self.axis)}"
        chart = _chart(words, _lane(_OWN_LANE, words, own=under_way), self._backdrop)
        return _block(tag("h2", "When the groups happened"), [chart], self._describe_axis())

    def of_group(self, place: int) -> Markup | None:
        """Chart the events among the members of the group at this place in the answer."""
        subgraph, times = self._subgraphs[place], self._times[place]
        if (span := span_of(subgraph)) is None:
            return None
        window = span if burst_of(subgraph) else None
        charts = [self._group_chart("This group", self.axis, self._backdrop, times, window)]
        length = span[1] - span[0] + self._unit
        is_brief = 0 < length < _BRIEF * (self.axis.end - self.axis.start)
        if is_brief and self.axis.width > self._grain:
            close = self._axis_over(span[0] - length, span[1] + length, _MOST_BINS_CLOSE_UP)
            backdrop = self._backdrop_of(close, _MOST_TICKS_CLOSE_UP)
            charts.append(self._group_chart("Close up", close, backdrop, times, window))
        key = self._describe_axis()
        if window:
            inside = len(_within(times, window))
            key += f" The window is marked in orange. It holds {inside:,} of the "
            key += f"{counted(len(times), 'event')} among these members."
        return _block(tag("h3", "Activity over time"), charts, key)

    def _group_chart(
        self, name: str, axis: TimeAxis, backdrop: Markup, times: Times, window: Span | None
    ) -> Markup:
        counts = axis.counts(times)
        words = f"{name}: up to {counted(counts.max(), 'event')} in {self._bin(axis)}"
        if window is None:
            return _chart(words, _lane(_OWN_LANE, words, own=counts), backdrop)
        lane = _lane(_OWN_LANE, words, own=counts, inside=axis.counts(_within(times, window)))
        # The band covers the whole of the last day or step.
        return _chart(words, _window(axis, (window[0], window[1] + self._unit)), lane, backdrop)

    @cached_property
    def _backdrop(self) -> Markup:
        return self._backdrop_of(self.axis, _MOST_TICKS)

    def _backdrop_of(self, axis: TimeAxis, most_ticks: int) -> Markup:
        """The whole graph's lane, and the axis under it."""
        counts = axis.counts(self._all)
        lane = _lane(_GRAPH_LANE, f"Whole graph: up to {counts.max():,}", whole=counts)
        placed = ((axis.share(time), label) for time, label in axis.ticks(most_ticks))
        ticks = (_tick(share, label) for share, label in placed if _MARGIN < share < 1 - _MARGIN)
        return joined([lane, tag("g", *ticks, class_="ticks")])

    def _axis_over(self, first: float, last: float, most_bins: int) -> TimeAxis:
        calendar = self._period.calendar
        return TimeAxis.over(first, last, most_bins, calendar=calendar, grain=self._grain)

    def _bin(self, axis: TimeAxis) -> str:
        return describe_length(timedelta(microseconds=axis.width) if axis.calendar else axis.width)

    def _describe_axis(self) -> str:
        span = describe_span(*map(self._period.moment, self._all[[0, -1]].tolist()))
        return f"The graph's events: {span}. Each row of bars has its own scale."


def span_of(subgraph: Subgraph) -> Span | None:
    """The times of a group's start and end, if it has them."""
    start, end = subgraph.start, subgraph.end
    return None if start is None or end is None else (time_of(start), time_of(end))


def _within(ascending: Times, window: Span) -> Times:
    return ascending[ascending.searchsorted(window[0]) : ascending.searchsorted(window[1], "right")]


def _block(heading: Markup, charts: list[Markup], key: str) -> Markup:
    return tag(
        "div", heading, tag("div", *charts), tag("p", key, class_="caption"), class_="activity"
    )


def _chart(words: str, *parts: Markup) -> Markup:
    """Its width is the page's. Only the bars stretch, so the text keeps its size on a phone."""
    label = f"Bars over time, above those of the whole graph. {words}."
    return tag("svg", *parts, height=_AXIS + 22, role="img", aria_label=label)


def _lane(place: tuple[int, int], words: str, **layers: Counts) -> Markup:
    """Draw each of `layers` under its name as a class, to the scale of the first."""
    top, height = place
    first = next(iter(layers.values()))
    paths = "".join(
        f'<path class="{name}" d="{_bars(counts, first.max())}"/>'
        for name, counts in layers.items()
    )
    # A page may have a hundred thousand lanes and ticks, which is too many for `tag`.
    bars = (
        f'<line x2="100%" y1="{top + height}" y2="{top + height}"/>'
        f'<svg y="{top}" height="{height}" viewBox="-0.5 0 {len(first)} 100" '
        f'preserveAspectRatio="none">{paths}</svg>'
    )
    return joined([Markup(bars), tag("text", words, y=top - 7)])


def _bars(counts: Counts, highest: int) -> str:
    bins = np.flatnonzero(counts)
    tops = 100 - np.maximum(100 * counts[bins] // max(highest, 1), _LOWEST_BAR)
    return "".join(map("M{} 100V{}".format, bins.tolist(), tops.tolist()))


def _tick(share: float, label: str) -> Markup:
    x = f"{share:.2%}"
    return Markup(
        f'<line x1="{x}" x2="{x}" y1="{_AXIS}" y2="{_AXIS + 5}"/>'
        f'<text x="{x}" y="{_AXIS + 18}" text-anchor="middle">{label}</text>'
    )


def _window(axis: TimeAxis, window: Span) -> Markup:
    """A band across both lanes. Its edges and its pointer show however narrow it is."""
    start, end = map(axis.share, window)
    top = _OWN_LANE[0]
    edges = "".join(
        f'<line x1="{x:.2%}" x2="{x:.2%}" y1="{top}" y2="{_AXIS}"/>' for x in (start, end)
    )
    return Markup(
        f'<g class="window"><rect x="{start:.2%}" width="{end - start:.2%}" y="{top}" '
        f'height="{_AXIS - top}"/>{edges}<svg x="{(start + end) / 2:.2%}" y="{_AXIS}">'
        '<path d="M0 0l5 7h-10z"/></svg></g>'
    )
