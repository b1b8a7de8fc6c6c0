"""The sentences and table cells about time: the period, a group's dates, and a burst."""

from collections.abc import Callable
from datetime import datetime, timedelta

from ..model.graph import Graph
from ..model.subgraph import Subgraph, burst_of, graph_of
from ..model.surprise import odds_in_words
from ..model.timeline import Moment, moment_in_words
from ..options.times import read_limit
from .repeats import Repeats
from .text import counted
from .time_axis import whole_unit

# The units that --window takes, in microseconds.
_UNITS = {"d": 86_400_000_000, "h": 3_600_000_000, "min": 60_000_000, "s": 1_000_000, "ms": 1000}
_MOST_RANKS = 10


def describe_period(graph: Graph) -> str | None:
    """Say what the period came to, and how many events had no time. None if no time was read."""
    if (timeline := graph.timeline) is None:
        return None
    period = timeline.period
    words = str(period) if period.is_limited else "all time"
    ages = [
        f"{end} {given.removesuffix(' ago')} ago"
        for end, given in zip(("since", "until"), period.given, strict=True)
        if given and isinstance(read_limit(given), timedelta)
    ]
    if ages:
        words += f" ({', '.join(ages)})"
    if not timeline.untimed:
        return f"{words}; every event has a time"
    have = "has" if timeline.untimed == 1 else "have"
    return f"{words}; {counted(timeline.untimed, 'event')} {have} no time"


def describe_dates(subgraph: Subgraph) -> str:
    """Say when a group's first and last edges were or, for a burst, what its window is."""
    start, end = subgraph.start, subgraph.end
    if start is None or end is None:
        return "None of its edges has a time"
    span = describe_span(start, end)
    if burst_of(subgraph):
        length = "" if start == end else f", {describe_length(_length_of(subgraph))} long"
        return f"Window: {span}{length}. Every figure counts only this window"
    return f"Its edges were all at {span}" if start == end else f"First and last edge: {span}"


def describe_span(start: Moment, end: Moment) -> str:
    first, last = moment_in_words(start), moment_in_words(end)
    if first == last:
        return last
    if isinstance(start, datetime) and isinstance(end, datetime) and start.date() == end.date():
        return f"{start.date()} {start:%H:%M:%S} to {end:%H:%M:%S} UTC"
    return f"{first.removesuffix(' UTC')} to {last}"


def _length_of(subgraph: Subgraph) -> timedelta | float:
    """From start to end. Whole days or steps count both of them, as they do for --window."""
    length: timedelta | float = subgraph.end - subgraph.start  # type: ignore[operator]
    unit = _whole_unit(subgraph)
    return length + timedelta(microseconds=unit) if isinstance(length, timedelta) else length + unit


def _whole_unit(subgraph: Subgraph) -> float:
    timeline = graph_of(subgraph).timeline
    return whole_unit(timeline) if timeline else 0


def describe_length(length: timedelta | float) -> str:
    """A number of steps, or a length of time in its largest unit and the next, as "3h 20min"."""
    if not isinstance(length, timedelta):
        return f"{length:,.12g} step{'s' * (length != 1)}"
    rest = length // timedelta(microseconds=1)
    parts: list[str] = []
    for unit, size in _UNITS.items():
        count, rest = divmod(rest, size)
        if count or parts:
            parts.append(f"{count:,}{unit}" if count else "")
    return " ".join(parts[:2]).strip() or (f"{rest / 1000}ms" if rest else "0s")


def describe_surprises(subgraph: Subgraph) -> list[str]:
    """Explain the two surprises of a burst. Any other group gets no sentence."""
    if (burst := burst_of(subgraph)) is None:
        return []
    trials = [
        ("its members' degrees", burst.degree_surprise, "that time's edges were rewired"),
        ("its timing", burst.timing_surprise, "the times were shuffled"),
    ]
    return [
        f"For {what}, {surprise:,.1f}: if {trial}, {odds_in_words(surprise)}"
        for what, surprise, trial in trials
    ]


def describe_repeats(repeats: Repeats, spell: Callable[[int], str] = str) -> list[str]:
    kinds = (("The same members", repeats.same), ("Most of these members", repeats.similar))
    return [f"{who} also burst as {_groups(ranks, spell)}" for who, ranks in kinds if ranks]


def _groups(ranks: list[int], spell: Callable[[int], str]) -> str:
    more = f" and {len(ranks) - _MOST_RANKS:,} more" * (len(ranks) > _MOST_RANKS)
    return f"group{'s' * (len(ranks) > 1)} {', '.join(map(spell, ranks[:_MOST_RANKS]))}{more}"


def date_cells(subgraph: Subgraph) -> dict[str, str]:
    """A group's start, to the minute at most, and its length, as cells by heading."""
    start = subgraph.start
    if start is None:
        return {"Start": "", "Length": ""}
    cell = str(start)
    if isinstance(start, datetime):
        cell = str(start.date()) + f" {start:%H:%M}" * (not _whole_unit(subgraph))
    return {"Start": cell, "Length": describe_length(_length_of(subgraph))}


def explain_date_cells(subgraphs: list[Subgraph]) -> str:
    zone = ", in UTC" * any(isinstance(subgraph.start, datetime) for subgraph in subgraphs)
    if burst_of(subgraphs[0]):
        return f"Start, Length: the burst's window{zone}. Every figure counts only that window."
    return f"Start: the first edge{zone}. Length: from then to the last edge."
