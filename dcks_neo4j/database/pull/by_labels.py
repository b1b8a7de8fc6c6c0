"""Pulls the projection that labels and relationship types describe."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...errors import InputError
from ...model.graph import Graph
from ..runner import Runner
from ..schema import Schema, Scope
from ..statements import Cypher, quote, statement
from . import batching, size
from .dating import Dating, events_of, has_period, held
from .edges import Chunk, assemble, emptying, in_columns
from .ids import Ids, NumericIds
from .keys import nodes_by_key
from .nodes import DatabaseNodes, called, nodes_by_id
from .positions import Positions
from .relationships import Columns, Selection, pull_relationships


def pull_by_labels(runner: Runner, schema: Schema, scope: Scope, ids: Ids) -> Graph:
    selection = Selection.count(runner, schema, scope.labels.cover, scope.types or ())
    projection, limit = scope.projection, size.Limit.of(scope.projection)
    refuse_if_too_large(runner, scope, limit, selection)
    nodes = pull_nodes(runner, schema, scope, ids, selection)
    if projection.time is None:
        chunks = pull_relationships(runner, ids, selection, Columns(projection.weight))
        return assemble(nodes, chunks, limit)[0]
    dating = Dating.prepare(projection, events_of(runner, scope))
    rows = timed_relationships(runner, nodes, ids, selection, dating)
    dated = dating.read(partial(called, runner, ids, nodes), rows)
    return dated.attach(*assemble(nodes, emptying(rows), limit))


def timed_relationships(
    runner: Runner, nodes: DatabaseNodes, ids: Ids, selection: Selection, dating: Dating
) -> list[Chunk]:
    """The relationships between the nodes that may be in the period."""
    projection, positions = nodes.projection, Positions(nodes.numbers)
    columns = Columns(projection.weight, Cypher(f"r.{quote(projection.time or '')}"), dating.sieve)
    return held(
        pull_relationships(runner, ids, selection, columns),
        lambda chunk: (positions.of(chunk.sources) >= 0) & (positions.of(chunk.targets) >= 0),
        size.Limit.of(projection).of_memory,
    )


def refuse_if_too_large(
    runner: Runner, scope: Scope, limit: size.Limit, selection: Selection
) -> None:
    """Refuse too many relationships between the selected nodes, before any is read.

    The count store knows nothing of a period, so that is counted as its rows arrive.
    """
    most = min(selection.at_most.leaving, selection.at_most.arriving, selection.without_links)
    if most <= limit.relationships or has_period(scope.projection):
        return
    fewest = 0
    if scope.labels.exact:
        leaving = max(counts.leaving for counts in selection.each_label)
        arriving = max(counts.arriving for counts in selection.each_label)
        fewest = leaving + arriving - selection.everything.leaving
        fewest -= selection.at_groups.leaving + selection.at_groups.arriving
    if fewest <= limit.relationships:
        labels, types = scope.labels.pattern, selection.types
        text = statement("pull/count_relationships", labels=labels, types=types)
        [(fewest,)] = runner.run(text, {"limit": limit.relationships + 1})
    if fewest > limit.relationships:
        limit.enforce(most, "about" if fewest == most else f"between {fewest:,} and")


def pull_nodes(
    runner: Runner,
    schema: Schema,
    scope: Scope,
    ids: Ids,
    selection: Selection,
    enforce: Callable[[int], None] | None = None,
) -> DatabaseNodes:
    """`enforce` refuses a number of nodes that is too large. Default: the projection's limit."""
    enforce = enforce or size.Limit.of(scope.projection).enforce_nodes
    if scope.labels.exact:
        largest = max(counts.nodes for counts in selection.each_label)
        enforce(largest - selection.at_groups.nodes)
    names = {"labels": scope.labels.pattern, "key": scope.key.checked_cypher()}
    if isinstance(ids, NumericIds):
        division = batching.division(runner, selection.at_most.nodes, size.rows_per_part(2))
        chunks = runner.run(statement("pull/nodes", batching=batching.opening(), **names), division)
    else:
        chunks = in_columns(runner.run(statement("pull/nodes_by_row", **names)))
    if scope.key:
        nodes = nodes_by_key(runner, schema, scope, ids, chunks)
    else:
        numbers = np.concatenate([ids.encode([]), *(ids.encode(chunk) for chunk, _ in chunks)])
        nodes = nodes_by_id(scope, ids, numbers)
    if not len(nodes.numbers):
        raise InputError(
            f"The projection is empty: it has no nodes in the database {scope.database!r}."
        )
    enforce(len(nodes.numbers))
    nodes.way_back.read = lambda work: work(runner)
    return nodes
