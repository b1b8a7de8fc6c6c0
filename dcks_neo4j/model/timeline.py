"""When a graph's edges happened.

A *time* is a float: microseconds since 1970 in UTC if the data has calendar times, and otherwise
the data's own step number. NaN stands for no time. A *moment* is a time as the user sees it.
"""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .edges import Indices, Weights

Times = NDArray[np.float64]
Moment = datetime | int | float

SECOND = 1e6
DAY = 86_400 * SECOND
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Events(NamedTuple):
    """Rows or relationships as they were read: not merged, and in no order."""

    source: Indices
    target: Indices
    time: Times
    weight: Weights | None = None

    def where(self, kept: NDArray[np.bool_] | NDArray[np.integer]) -> "Events":
        if kept.dtype == np.bool_ and kept.all():
            return self
        weight = None if self.weight is None else self.weight[kept]
        return Events(self.source[kept], self.target[kept], self.time[kept], weight)


NO_EVENTS = Events(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))


@dataclass(frozen=True)
class Period:
    """The times from `since` up to, but not including, `until`. None leaves that end open."""

    calendar: bool
    since: float | None = None
    until: float | None = None
    # The two limits as the user wrote them, which may be ages.
    given: tuple[str | None, str | None] = field(default=(None, None), compare=False)

    @property
    def is_limited(self) -> bool:
        return self.since is not None or self.until is not None

    def holds(self, times: Times) -> NDArray[np.bool_]:
        """Which times are in the period. No time at all is in it only if it has no limit."""
        held = np.ones(len(times), np.bool_) if self.since is None else times >= self.since
        return held if self.until is None else held & (times < self.until)

    def moment(self, time: float) -> Moment:
        if self.calendar:
            return _EPOCH + timedelta(microseconds=round(time))
        return int(time) if float(time).is_integer() else float(time)

    def __str__(self) -> str:
        since, until = (
            None if time is None else moment_in_words(self.moment(time))
            for time in (self.since, self.until)
        )
        if since and until:
            return f"from {since} up to, but not including, {until}"
        return f"from {since} on" if since else f"before {until}" if until else "of all time"


@dataclass(frozen=True)
class Timeline:
    """The events behind a graph's edges. All have a time in the period, and none is a self-loop."""

    period: Period
    # Those that join two nodes directly.
    direct: Events = field(default=NO_EVENTS, repr=False)
    # With `via`: the source is a member, and the target is the middle node that it used.
    uses: Events = field(default=NO_EVENTS, repr=False)
    # How many events had no time. They are part of the graph only if the period has no limit.
    untimed: int = 0
    # How the events of a window become its edges.
    aggregate: str | None = None
    min_weight: float | None = None


def time_of(moment: Moment) -> float:
    """The inverse of `Period.moment`. A date and time without a zone is taken as UTC."""
    if not isinstance(moment, datetime):
        return float(moment)
    aware = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return float((aware - _EPOCH) // timedelta(microseconds=1))


def moment_in_words(moment: Moment) -> str:
    if not isinstance(moment, datetime):
        return f"step {moment}"
    text = moment.replace(tzinfo=None).isoformat(" ", "seconds")
    return f"{text.removesuffix(' 00:00:00')} UTC"
