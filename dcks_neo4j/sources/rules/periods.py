"""Works out the period that `since` and `until` come to, and gives a graph its timeline."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

import numpy as np

from ...errors import InputError
from ...model.graph import Graph
from ...model.timeline import (
    NO_EVENTS,
    SECOND,
    Events,
    Period,
    Timeline,
    Times,
    moment_in_words,
    time_of,
)
from ...options import Projection
from ...options.times import read_limit
from .amounts import Mask
from .times import EPOCH_UNITS, Stamps, epoch_unit, times_of_digits


def period_of(projection: Projection, calendar: bool) -> Period:
    """The period in the data's kind of time. An age counts back from now, in whole seconds."""
    now = time_of(datetime.now(UTC).replace(microsecond=0))
    since, until = (
        None if text is None else _limit(flag, text, calendar, now, projection)
        for flag, text in (("--since", projection.since), ("--until", projection.until))
    )
    period = Period(calendar, since, until, (projection.since, projection.until))
    if since is not None and until is not None and since >= until:
        raise InputError(f"The period {period} is empty. --since must come before --until.")
    return period


def _limit(flag: str, text: str, calendar: bool, now: float, projection: Projection) -> float:
    limit = read_limit(text)
    assert limit is not None
    if not calendar and isinstance(limit, float):
        return limit
    if not calendar:
        raise InputError(
            f"The times in {projection.time!r} are step numbers, so {flag} must be one too, not "
            f"{text!r}. If they count seconds since 1970, pass --time-format 'seconds'; if they "
            "are a spreadsheet's dates, --time-format 'excel'."
        )
    if isinstance(limit, timedelta):
        return max(now - limit.total_seconds() * SECOND, time_of(datetime.min))
    if isinstance(limit, datetime):
        return time_of(limit)
    stated = projection.time_format if projection.time_format in EPOCH_UNITS else None
    if not stated and np.isfinite(day := times_of_digits(np.array([limit]), limit)[0]):
        return float(day)
    if unit := epoch_unit(limit) or stated:
        return float(round(limit * EPOCH_UNITS[unit]))
    raise InputError(
        f"The times in {projection.time!r} are dates, so {flag} cannot be the bare number {text}. "
        "Write a date such as 2024-03-01, or an age such as 30d."
    )


@dataclass(frozen=True)
class KeptTimes:
    """The times of the rows that a period holds, and how many of all the rows had no time."""

    period: Period
    times: Times
    untimed: int
    notes: tuple[str, ...]
    # What a message calls a row.
    noun: str


def timing_of(
    stamps: Stamps, projection: Projection, among: Mask, *, noun: str = "row"
) -> tuple[KeptTimes, Mask]:
    """Apply the period to the rows in `among`. Also return which rows are left.

    Raises:
        InputError: No row has a time, or none is in the period.
    """
    untimed = np.count_nonzero(np.isnan(stamps.times) & among)
    if untimed == np.count_nonzero(among):
        raise InputError(
            f"No {noun} has a time in {projection.time!r}. Choose another --time, or none."
        )
    period = period_of(projection, stamps.calendar)
    kept = among & period.holds(stamps.times)
    if not kept.any():
        raise nothing_in(period, stamps.times[among], projection, noun=noun)
    times = stamps.times if kept.all() else stamps.times[kept]
    return KeptTimes(period, times, int(untimed), stamps.notes, noun), kept


def nothing_in(
    period: Period, times: Times, projection: Projection, *, noun: str = "row"
) -> InputError:
    """The error for a period that holds none of `times`. The first and the last are enough."""
    first, last = (moment_in_words(period.moment(end(times))) for end in (np.nanmin, np.nanmax))
    span = f"are all {first}" if first == last else f"run from {first} to {last}"
    ages = [text for text in period.given if text and isinstance(read_limit(text), timedelta)]
    why = f" An age such as {ages[0]} counts back from now." if ages else ""
    return InputError(
        f"No {noun} is in the period {period}. The times in {projection.time!r} {span}.{why} "
        "Change --since or --until."
    )


def with_timeline(
    graph: Graph,
    projection: Projection,
    period: Period,
    untimed: int,
    direct: Events = NO_EVENTS,
    uses: Events = NO_EVENTS,
    *,
    noun: str = "row",
) -> Graph:
    """Attach the events that `graph` was built from, which must be those that the period holds.

    `untimed` counts all the events that had no time, whether the period left them out or not.
    """
    direct = direct.where((direct.source != direct.target) & ~np.isnan(direct.time))
    uses = uses.where(~np.isnan(uses.time))
    timeline = Timeline(period, direct, uses, untimed, projection.aggregate)
    notes = [_untimed_note(untimed, noun, projection, period)] if untimed else []
    return replace(graph, timeline=timeline, notes=(*graph.notes, *notes))


def _untimed_note(count: int, noun: str, projection: Projection, period: Period) -> str:
    lack = f"1 {noun} has" if count == 1 else f"{count:,} {noun}s have"
    they, are = ("It", "is") if count == 1 else ("They", "are")
    fate = f"{are} left out, since a period was given" if period.is_limited else ""
    fate = fate or f"{are} in the graph, but in no burst and in no group's dates"
    return f"{lack} no time in {projection.time!r}. {they} {fate}."
