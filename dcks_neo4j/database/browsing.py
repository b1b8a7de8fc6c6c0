"""Writes the queries that open groups in Neo4j Browser."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ..model.description import middles_within
from ..model.subgraph import Subgraph, graph_of, indices_of
from .pull.nodes import DatabaseNodes, middles_of
from .pull.notation import Interval
from .pull.query_text import time_property
from .pull.times import RawTimes
from .pull.user_query import split_options
from .runner import Runner
from .statements import Cypher, literal, quote, statement
from .ties import Ties, window_of


def browser_queries(
    runner: Runner, nodes: DatabaseNodes, subgraphs: Sequence[Subgraph]
) -> list[str]:
    """For each group, its members and what joins them within its period or window."""
    scope, sharing = nodes.scope, graph_of(subgraphs[0]).sharing
    starts = [_members(nodes, subgraph) for subgraph in subgraphs]
    parts: list[list[str]] = [[] for _ in subgraphs]
    if sharing is not None:
        within = middles_within(sharing, subgraphs)
        middles = [middles_of(sharing).element_ids(list(some)) for some in within]
        conditions = _conditions(runner, nodes, subgraphs, middles)
        for at, subgraph in enumerate(subgraphs):
            parts[at].append(_via(nodes, subgraph, starts[at], middles[at], conditions[at]))
    if scope.types is not None:
        for at, when in enumerate(_conditions(runner, nodes, subgraphs)):
            text = statement("members/browse", members=starts[at], types=scope.types, when=when)
            parts[at].append(text)
    return ["\nUNION\n".join(some) for some in parts]


def _members(nodes: DatabaseNodes, subgraph: Subgraph) -> Cypher:
    scope, indices = nodes.scope, indices_of(subgraph)
    # Match by key only if the projection's labels make it unique. That is not so if keys go by
    # label, or if a query chose the nodes.
    by_key = scope.key and not nodes.kinds and scope.projection.query is None
    return statement(
        "members/browse_members",
        labels=scope.labels.pattern,
        identity=scope.key.cypher("n") if by_key else Cypher("elementId(n)"),
        values=_listed(nodes.identities(indices) if by_key else nodes.element_ids(indices)),
    )


def _via(
    nodes: DatabaseNodes, subgraph: Subgraph, members: Cypher, middles: list[str], when: Cypher
) -> Cypher:
    scope, sharing = nodes.scope, graph_of(subgraph).sharing
    assert sharing is not None
    names: dict[str, Any] = {"members": members, "via": scope.via or ()}
    if when or not scope.labels.exact:
        # Labels and a count of all links would not tell which middle nodes these are.
        return statement("members/browse_via_listed", middles=_listed(middles), when=when, **names)
    excluded = middles_of(sharing).element_ids(sharing.excluded)
    return statement(
        "members/browse_via",
        labels=scope.labels.pattern,
        most=Cypher(sharing.max_shared),
        excluded=Cypher(f" AND NOT elementId(b) IN [{_listed(excluded)}]" if excluded else ""),
        **names,
    )


def _conditions(
    runner: Runner,
    nodes: DatabaseNodes,
    subgraphs: Sequence[Subgraph],
    middles: list[list[str]] | None = None,
) -> list[Cypher]:
    """For each group, " AND" and a test that r is in its window, or nothing if any time will do.

    With `middles`, r is a link to one of the group's middle nodes, b.
    """
    projection, notation, name = nodes.projection, nodes.notation, nodes.projection.time
    if name and projection.query:
        name = time_property(split_options(projection.query)[1], name)
    windows = list(map(window_of, subgraphs))
    if notation is None or name is None or not any(windows):
        return [Cypher()] * len(subgraphs)
    value = f"r.{quote(name)}" if middles is None else f"coalesce(r.{quote(name)}, b.{quote(name)})"
    groups = [set(nodes.element_ids(indices_of(subgraph))) for subgraph in subgraphs]
    ties = None
    if kinds := notation.untestable_kinds:
        shared = None if middles is None else set[str]().union(*middles)
        ties = Ties.read(runner, nodes, subgraphs[0], set[str]().union(*groups), shared)
    conditions = []
    for at, (members, window) in enumerate(zip(groups, windows, strict=True)):
        tests = notation.tests(value, window) if window else []
        if window and ties:
            others = members if middles is None else set(middles[at])
            tests.append(_test_by_values(value, ties, members, others, kinds, window))
        either = tests[0] if len(tests) == 1 else f"({' OR '.join(tests)})"
        conditions.append(Cypher(f"\n  AND {either}" if tests else ""))
    return conditions


def _test_by_values(
    value: str,
    ties: Ties,
    members: Collection[str],
    others: Collection[str],
    kinds: list[int],
    window: Interval,
) -> str:
    """Cypher cannot read these kinds of time, so name the values that the group has in the window.

    A range is shorter, and will do if they sort in the order of time, as ISO text usually does.
    """
    rows = np.array([row for *_, row in ties.between(members, others)], np.intp)
    rows = rows[np.isin(RawTimes.read([ties.sent[row] for row in rows]).kinds, kinds)]
    held = window.holds(ties.times[rows])
    inside, outside = ({ties.sent[row] for row in rows[which]} for which in (held, ~held))
    if inside and all(isinstance(one, str) for one in inside | outside):
        first, last = min(inside), max(inside)
        if not any(first < one < last for one in outside):
            return f"{literal(first)} <= {value} <= {literal(last)}"
    return f"{value} IN [{_listed(sorted(inside, key=str))}]"


def _listed(values: Sequence[str | int | float]) -> Cypher:
    return Cypher(", ".join(map(literal, values)))
