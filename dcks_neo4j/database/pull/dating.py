"""Limits a pull to a period, and gives its rows their times.

The server drops the rows that are surely outside the period, by a test that fits a sample of the
times. It sends all others, so that the client can count those without a time, read any spelling,
and refuse values that do not fit together.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.graph import Graph
from ...model.timeline import NO_EVENTS, Events, Period
from ...options import Projection
from ...sources.arrow import matches
from ...sources.rules.amounts import Mask
from ...sources.rules.periods import nothing_in, period_of, with_timeline
from ...sources.rules.times import Stamps, check_time_format
from ..runner import Runner
from ..schema import Scope
from ..statements import Cypher, statement
from .edges import Chunk
from .ids import Numbers
from .nodes import DatabaseNodes
from .notation import Interval, Notation
from .size import Limit
from .times import TEXT, RawTimes

# Runs cypher/<name>.cypher, with the projection's times as its {{events}}.
OnEvents = Callable[[str], Iterator[Sequence[Any]]]
# What to call some nodes in a message.
Namer = Callable[[Numbers], Sequence[Any]]


class NoTimesError(InputError):
    """Nothing in the projection has the time property."""

    @classmethod
    def of(cls, projection: Projection) -> "NoTimesError":
        owner = "link or middle node" if projection.via else "relationship"
        cure = " Check what the query returns." if projection.query else ""
        return cls(f"No {owner} in the projection has a time in {projection.time!r}.{cure}")


def has_period(projection: Projection) -> bool:
    return projection.since is not None or projection.until is not None


def events_of(runner: Runner, scope: Scope) -> OnEvents:
    """The times of a projection by labels."""
    names = {"labels": scope.labels.pattern, "property": scope.projection.time or ""}
    sources = {"pull/times_of_links": scope.via, "pull/times_of_relationships": scope.types}
    union = "\nUNION ALL\n".join(
        statement(name, types=types, **names)
        for name, types in sources.items()
        if types is not None
    )
    events = Cypher(f"CALL () {{\n{union}\n}}")
    return lambda name: runner.run(statement(name, events=events, time=statement("pull/time")))


@dataclass(frozen=True)
class Dating:
    """A timed pull, before its rows arrive."""

    projection: Projection
    _on_events: OnEvents
    # What the sample showed, and the period that it gave. None if no period was asked for, or if
    # only all the values together can tell how to read them.
    _sampled: tuple[Notation, Period] | None = None

    @classmethod
    def prepare(cls, projection: Projection, on_events: OnEvents) -> "Dating":
        check_time_format(projection.time_format)
        notation = _sample(projection, on_events) if has_period(projection) else None
        sampled = (notation, period_of(projection, notation.calendar)) if notation else None
        return cls(projection, on_events, sampled)

    @property
    def sieve(self) -> Cypher:
        """The server's condition on `time`."""
        if self._sampled is None:
            return Cypher("true")
        notation, period = self._sampled
        return notation.sieve(Interval.of(period))

    def read(self, called: Namer, *lists: list[Chunk]) -> "Dated":
        """Read the times of all the chunks, and leave in each list only the rows of the period.

        Raises:
            InputError: A time cannot be read, or the period holds nothing.
        """
        notation, stamps = self._read([chunk for chunks in lists for chunk in chunks], called)
        period = Period(True)
        if len(notation.times):
            period = (
                self._sampled[1] if self._sampled else period_of(self.projection, notation.calendar)
            )
        first = untimed = in_period = 0
        for chunks in lists:
            for at, chunk in enumerate(chunks):
                times = stamps.times[first : first + len(chunk)]
                is_edge = chunk.sources != chunk.targets
                kept = period.holds(times)
                untimed += int((np.isnan(times) & is_edge).sum())
                in_period += int((kept & is_edge).sum())
                chunks[at] = replace(chunk, raw_times=None, times=times).where(kept)
                first += len(chunk)
        if untimed and not len(notation.times):
            raise NoTimesError.of(self.projection)
        dated = Dated(notation, period, untimed, stamps.notes, self._on_events)
        if period.is_limited and not in_period:
            raise dated.nothing("relationship")
        return dated

    def _read(self, chunks: list[Chunk], called: Namer) -> tuple[Notation, Stamps]:
        """Read the chunks' times as one column. The sample's come last."""
        sample = self._sampled[0] if self._sampled else None
        parts = [chunk.raw_times for chunk in chunks if chunk.raw_times is not None]
        raw = RawTimes.joined([*parts, sample.witnesses if sample else RawTimes.read([])])
        firsts = np.cumsum([0, *map(len, chunks)])

        def locate(row: int) -> str:
            if row >= firsts[-1]:
                return "A relationship"
            at = int(firsts.searchsorted(row, side="right")) - 1
            ends = np.array([chunks[at].sources, chunks[at].targets])[:, row - firsts[at]]
            return "The relationship between {!r} and {!r}".format(*called(ends))

        stamps = raw.stamps(self.projection, locate)
        if sample and not np.array_equal(stamps.times[firsts[-1] :], sample.times):
            raise InputError(
                f"The numbers in {self.projection.time!r} differ too much in size to be in one "
                "unit. Correct them, or say what they count, as in --time-format 'seconds'."
            )
        return Notation.of(self.projection, raw, stamps), stamps


@dataclass(frozen=True)
class Dated:
    """What reading the times of a pull has shown."""

    notation: Notation
    period: Period
    untimed: int
    notes: tuple[str, ...]
    _on_events: OnEvents

    def attach(self, graph: Graph, direct: Events, uses: Events = NO_EVENTS) -> Graph:
        assert isinstance(graph.nodes, DatabaseNodes)
        nodes = replace(graph.nodes, notation=self.notation)
        graph = replace(graph, nodes=nodes, notes=self.notes + graph.notes)
        projection, period = self.notation.projection, self.period
        return with_timeline(
            graph, projection, period, self.untimed, direct, uses, noun="relationship"
        )

    def nothing(self, noun: str) -> InputError:
        """The error for a period that holds no such thing, with the span of all the times."""
        times, projection = self.notation.times, self.notation.projection
        [(extremes,)] = self._on_events("pull/time_span")
        for extreme in extremes:
            # A bad value far outside the period must not hide the real cause.
            with suppress(InputError):
                times = np.r_[times, self.notation.read(RawTimes.read([extreme]))]
        error = nothing_in(self.period, times, projection, noun=noun)
        lacking = f" Relationships without a time, which no period holds: {self.untimed:,}."
        return InputError(f"{error}{lacking}") if self.untimed else error


def held(chunks: Iterable[Chunk], wanted: Callable[[Chunk], Mask], limit: Limit) -> list[Chunk]:
    """Keep the wanted rows of each chunk, until their times can be read together."""
    kept, count = [], 0
    for chunk in chunks:
        kept.append(chunk.where(wanted(chunk)))
        count += len(kept[-1])
        limit.enforce(count, "at least")
    return kept


def _sample(projection: Projection, on_events: OnEvents) -> Notation | None:
    [(sent,)] = on_events("pull/time_sample")
    raw = RawTimes.read(sent)
    # Text in any other spelling than ISO's may be read differently once all of it is known.
    is_sure = raw.kinds != TEXT
    is_sure[~is_sure] = matches(raw.texts, r"^\d{4}-\d\d-\d\d")
    raw = raw.where(is_sure)
    # A bad value is reported later, when its relationship can be named.
    with suppress(InputError):
        notation = Notation.of(projection, raw, raw.stamps(projection, str))
        return notation if len(notation.times) else None
    return None
