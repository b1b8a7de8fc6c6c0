"""Pulls a `via` projection: reads the links to middle nodes, and joins those that share one."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...errors import InputError
from ...model.graph import Graph
from ...model.sharing import Links
from ...model.timeline import NO_EVENTS, Events
from ...options import Projection
from ...sources.rules.leaving_out import without_excluded
from ...sources.rules.middle_nodes import collapse
from ..runner import Runner
from ..schema import Schema, Scope
from . import size
from .by_labels import pull_nodes, refuse_if_too_large, timed_relationships
from .dating import Dated, Dating, events_of, has_period
from .edges import Chunk, assemble, emptying
from .ids import Ids
from .links import PulledLinks, pull_links
from .middle_weights import with_weights
from .nodes import DatabaseNodes, called, nodes_by_id
from .positions import Positions
from .relationships import Columns, Selection, pull_relationships
from .weights import joined


def pull_via(runner: Runner, schema: Schema, scope: Scope, ids: Ids) -> Graph:
    projection, limit = scope.projection, size.Limit.of(scope.projection)
    selection = Selection.count(runner, schema, scope.labels.cover, scope.via or ())
    if not has_period(projection):
        # The user's limit applies to the pairs that are made. Links need only fit in memory.
        most = selection.at_most.leaving + selection.at_most.arriving
        limit.of_memory.enforce(min(most, selection.without_links), "about")
    nodes = pull_nodes(runner, schema, scope, ids, selection)
    dating = Dating.prepare(projection, events_of(runner, scope)) if projection.time else None
    pulled = pull_links(runner, schema, ids, selection, nodes, dating)
    between = None
    if scope.types is not None:
        between = Selection.count(runner, schema, scope.labels.cover, scope.types)
        refuse_if_too_large(runner, scope, limit, between)
    dated, rows = None, list[Chunk]()
    if dating:
        rows = timed_relationships(runner, nodes, ids, between, dating) if between else []
        dated = dating.read(partial(called, runner, ids, nodes), pulled.chunks, rows)
    try:
        links, uses, notes = _links(runner, ids, nodes, pulled, may_be_empty=any(map(len, rows)))
        direct, events = None, NO_EVENTS
        if between:
            read = partial(pull_relationships, runner, ids, between, Columns(projection.weight))
            direct, events = assemble(
                nodes, emptying(rows) if dated else read(), limit, alone=False
            )
        graph = collapse(
            len(nodes.numbers),
            nodes,
            links,
            max_shared=projection.max_shared,
            limit=limit.relationships,
            aggregate=projection.aggregate,
            direct=direct,
            timed=dated is not None,
        )
    except InputError as error:
        raise _with_its_cause(error, projection, dated) from None
    graph = replace(graph, notes=pulled.notes + notes + graph.notes)
    return dated.attach(graph, events, uses) if dated else graph


def _links(
    runner: Runner, ids: Ids, nodes: DatabaseNodes, pulled: PulledLinks, *, may_be_empty: bool
) -> tuple[Links, Events, tuple[str, ...]]:
    """The members of each middle node, each use of one if they have times, and notes."""
    projection, positions = nodes.projection, Positions(nodes.numbers)
    if not may_be_empty:
        pulled.require_some()
    members, numbers, times = [np.empty(0, np.int32)], [np.empty(0, np.int64)], [np.empty(0)]
    for chunk in emptying(pulled.chunks):
        members.append(positions.of(chunk.sources))
        numbers.append(chunk.targets)
        times += [] if chunk.times is None else [chunk.times]
    member, number = joined(members), joined(numbers)
    middles = nodes_by_id(Scope(projection, nodes.database), ids, number)
    middles = replace(middles, way_back=nodes.way_back)
    middle = Positions(middles.numbers).of(number)
    del number
    links = without_excluded(Links.of(member, middle, middles), nodes, projection.exclude)
    uses = Events(member, middle, joined(times)) if projection.time else NO_EVENTS
    if not projection.weight or projection.aggregate == "count":
        return links, uses, ()
    links, notes = with_weights(runner, links, middles)
    return links, uses, notes


def _with_its_cause(error: InputError, projection: Projection, dated: Dated | None) -> InputError:
    """If no middle node is shared, the period or `exclude` may be why."""
    if not str(error).startswith("The graph is empty") or "Skipped" in str(error):
        return error
    if projection.exclude:
        return InputError(
            "No edge is left: no middle node joins two nodes, apart from any that --exclude names."
            + (f" The period is {dated.period}." if dated and dated.period.is_limited else "")
        )
    if dated and dated.period.is_limited:
        return dated.nothing("middle node that two nodes share")
    return error
