"""Reads the relationships of a few members again, with their times."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..model.subgraph import Subgraph, burst_of, graph_of
from ..model.timeline import Times, time_of
from .portions import read_each
from .pull.nodes import DatabaseNodes
from .pull.notation import Interval
from .pull.relationships import Columns
from .pull.times import RawTimes
from .pull.user_query import UserQuery
from .runner import Runner
from .statements import Cypher, quote, statement


def window_of(subgraph: Subgraph) -> Interval | None:
    """When the group's edges must have happened. None if any time, or none, will do."""
    timeline = graph_of(subgraph).timeline
    if timeline is None:
        return None
    period = timeline.period
    if burst_of(subgraph) is None or subgraph.start is None or subgraph.end is None:
        return Interval.of(period) if period.is_limited else None
    start, end = time_of(subgraph.start), time_of(subgraph.end)
    if period.until is not None and period.until <= end:
        return Interval(start, period.until)
    return Interval(start, end, closed=True)


@dataclass(frozen=True)
class Ties:
    """Relationships, each from a member to another member or to a middle node, by element id."""

    # The rows of each source.
    _rows: dict[str, list[int]]
    _targets: list[str]
    # Each time as the server sent it, and as it was read.
    sent: list[Any]
    times: Times

    @classmethod
    def read(
        cls,
        runner: Runner,
        nodes: DatabaseNodes,
        subgraph: Subgraph,
        members: Collection[str],
        middles: Collection[str] | None = None,
    ) -> "Ties":
        """Read the relationships among `members` or, with `middles`, the links to those.

        `subgraph` is any group of the graph. Rows far outside the graph's period are left out.
        """
        scope, notation, timeline = nodes.scope, nodes.notation, graph_of(subgraph).timeline
        assert notation is not None
        assert timeline is not None
        sieve, name = (
            notation.sieve(Interval.of(timeline.period)),
            quote(scope.projection.time or ""),
        )
        answer: Iterable[Sequence[Any]]
        if scope.projection.query is not None:
            query = replace(UserQuery.prepare(runner, scope.projection), sieve=sieve)
            answer = query.run(runner, "members/query_timed_ties", {"dcksIds": list(members)})
        else:
            is_direct = middles is None
            time = Cypher(f"r.{name}" if is_direct else f"coalesce(r.{name}, b.{name})")
            text = statement(
                "members/timed_ties",
                types=(scope.types if is_direct else scope.via) or (),
                arrow=Cypher(">" * is_direct),
                **Columns(time=time, sieve=sieve).placeholders,
            )
            others = list(members if middles is None else middles)
            answer = read_each(runner, text, members, others=others)
        rows, targets, sent = defaultdict[str, list[int]](list), list[str](), list[Any]()
        for source, some, times in answer:
            rows[source] += range(len(targets), len(targets) + len(some))
            targets += some
            sent += times
        return cls(dict(rows), targets, sent, notation.read(RawTimes.read(sent)))

    def between(
        self, members: Collection[str], others: Collection[str]
    ) -> list[tuple[str, str, int]]:
        """The two ends and the row of each relationship from `members` to `others`."""
        return [
            (member, self._targets[row], row)
            for member in members
            for row in self._rows.get(member, ())
            if self._targets[row] in others and self._targets[row] != member
        ]

    def pairs(
        self, members: Collection[str], others: Collection[str], window: Interval
    ) -> list[tuple[str, str]]:
        """The ends of those that are in the window."""
        found = self.between(members, others)
        held = window.holds(self.times[np.array([row for *_, row in found], np.intp)])
        return [(one, other) for (one, other, _), kept in zip(found, held, strict=True) if kept]
