"""Pulls a `via` projection: reads the links to middle nodes, and joins those that share one."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...model.edges import Indices
from ...model.graph import Graph
from ...model.sharing import Links
from ...sources.rules.middle_nodes import collapse
from ..runner import Runner
from ..schema import Schema, Scope
from ..statements import statement
from . import batching, size
from .by_labels import pull_nodes, refuse_if_too_large
from .edges import Chunk, assemble
from .ids import Ids, Numbers, NumericIds
from .middle_weights import with_weights
from .nodes import DatabaseNodes, nodes_by_id
from .positions import Positions
from .relationships import Selection, pull_relationships

# The server's time to follow a relationship from a node, relative to meeting it in a scan.
_COST_OF_EXPANDING = 3
_MOST_SCANS = 10


def pull_via(runner: Runner, schema: Schema, scope: Scope, ids: Ids) -> Graph:
    projection, limit = scope.projection, size.Limit.of(scope.projection)
    selection = Selection.count(runner, schema, scope.labels.cover, scope.via or ())
    # The user's limit applies to the pairs that are made. Links to middle nodes need only fit in
    # memory, so they get the same limit as nodes.
    most = selection.at_most.leaving + selection.at_most.arriving
    replace(limit, relationships=limit.nodes).enforce(min(most, selection.without_links), "about")
    nodes = pull_nodes(runner, schema, scope, ids, selection)
    nodes.way_back.read = lambda work: work(runner)
    member, numbers = _pull_links(runner, ids, selection, nodes)
    middles = nodes_by_id(Scope(projection, scope.database), ids, numbers)
    middles = replace(middles, way_back=nodes.way_back)
    links = Links.of(member, Positions(middles.numbers).of(numbers), middles)
    del member, numbers
    notes: tuple[str, ...] = ()
    if projection.weight and projection.aggregate != "count":
        links, notes = with_weights(runner, links, middles)
    direct = None
    if scope.types is not None:
        between = Selection.count(runner, schema, scope.labels.cover, scope.types)
        refuse_if_too_large(runner, scope, limit, between)
        chunks = pull_relationships(runner, ids, between, projection.weight)
        direct = assemble(nodes, chunks, limit, alone=False)
    graph = collapse(
        len(nodes.numbers),
        nodes,
        links,
        max_shared=projection.max_shared,
        limit=limit.relationships,
        aggregate=projection.aggregate,
        direct=direct,
    )
    return replace(graph, notes=notes + graph.notes)


def _pull_links(
    runner: Runner, ids: Ids, selection: Selection, nodes: DatabaseNodes
) -> tuple[Indices, Numbers]:
    """The member's index and the middle node's number, for relationships in either direction."""
    positions = Positions(nodes.numbers)
    members, middles, between_members = [np.empty(0, np.int32)], [np.empty(0, np.int64)], 0
    for chunk in _relationships(runner, ids, selection):
        source, target = positions.of(chunk.sources), positions.of(chunk.targets)
        between_members += int(((source >= 0) & (target >= 0)).sum())
        crossing = (source >= 0) != (target >= 0)
        members.append(np.maximum(source, target)[crossing])
        middles.append(np.where(source >= 0, chunk.targets, chunk.sources)[crossing])
    member, middle = np.concatenate(members), np.concatenate(middles)
    [(own,)] = runner.run(statement("pull/own_nodes", identity=ids.function))
    if len(own):
        kept = ~np.isin(middle, ids.encode(own))
        member, middle = member[kept], middle[kept]
    if not len(member):
        raise _no_middle_nodes(between_members)
    return member, middle


def _relationships(runner: Runner, ids: Ids, selection: Selection) -> Iterator[Chunk]:
    """Yield the relationships of the `via` types that may touch a member.

    If a large share of them do, as is usual for phones or devices, scanning each whole type is
    quicker than following them from the members.
    """
    at_members = selection.at_most.leaving + selection.at_most.arriving
    if not (
        0 < len(selection.types) <= _MOST_SCANS
        and at_members * _COST_OF_EXPANDING >= selection.everything.leaving
        and isinstance(ids, NumericIds)
        and batching.is_possible(runner)
    ):
        yield from pull_relationships(runner, ids, selection, either_end=True)
        return
    for name in selection.types:
        text = statement("pull/links", batching=batching.opening(), type=name)
        for sources, targets in runner.run(text, {"dcksCut": batching.cut()}):
            yield Chunk(ids.encode(sources), ids.encode(targets))


def _no_middle_nodes(between_members: int) -> InputError:
    if between_members:
        return InputError(
            "The projection is empty: the relationships that --via names have both ends among its "
            "nodes, and a middle node must be outside them. Leave the middle node's label out of "
            "--label, or give these relationships as --type."
        )
    return InputError(
        "The projection is empty: none of its nodes has a relationship that --via names."
    )
