"""Carries moments to and from a statement, whose parameters hold only text and numbers."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any

from ...model.graph import Graph
from ...model.timeline import Moment, time_of

# The first and the last time of a burst.
Span = tuple[float, float]


def as_plain(moment: Moment | None) -> str | int | float | None:
    """A date and time becomes ISO text, which Cypher turns back. A step number stays as it is."""
    return moment.isoformat() if isinstance(moment, datetime) else moment


def as_plain_list(moments: Sequence[Moment | None]) -> list[Any] | None:
    """Neo4j stores a list only if its items have one type, so one with a gap is left out."""
    plain: list[Any] = list(map(as_plain, moments))
    if None in plain:
        return None
    return list(map(float, plain)) if any(isinstance(one, float) for one in plain) else plain


def limits_of(graph: Graph) -> list[Any]:
    """What `since` and `until` came to when the graph was read. None stands for an open end."""
    if graph.timeline is None:
        return [None, None]
    period = graph.timeline.period
    limits = period.since, period.until
    return [None if time is None else as_plain(period.moment(time)) for time in limits]


def span_of(start: Any, end: Any) -> Span | None:
    """Read two moments, or two stored values. None if someone removed or spoilt one."""
    with suppress(ValueError):
        return _time(start), _time(end)
    return None


def _time(value: Any) -> float:
    if isinstance(value, int | float):
        return float(value)
    # The driver's values and the plugin's both print as ISO text, perhaps with a zone in brackets.
    return time_of(datetime.fromisoformat(str(value).partition("[")[0]))
