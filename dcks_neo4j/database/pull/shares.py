"""Divides a pull by labels into shares, which other processes read in transactions of their own."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...errors import DatabaseError
from ...model.graph import Graph
from ...options import Projection
from ..runner import Runner
from ..schema import Schema
from ..statements import statement
from . import size
from .by_labels import pull_nodes, refuse_if_too_large
from .edges import Chunk
from .ids import NumericIds, choose_ids
from .projection import with_notes
from .relationships import Columns, Selection, blocks_worth_scanning, expand_nodes, scan_blocks

_MOST_ROWS = 2_000_000  # of a share, on average

# Streams some of the relationships. Those with an end outside the projection may come too.
Share = Callable[[Runner], Iterator[Chunk]]


def nodes_and_shares(
    runner: Runner, projection: Projection, readers: int, enforce: Callable[[int], None]
) -> tuple[Graph, list[Share]]:
    """A graph of the nodes alone, and shares for so many readers. `enforce` limits the nodes."""
    schema, ids = Schema.read(runner), choose_ids(runner)
    scope = schema.resolve(projection)
    if not isinstance(ids, NumericIds):
        raise DatabaseError(
            "This server has no numeric ids, by which a pull is divided among Spark's executors. "
            "Export the relationships as Parquet, and search that."
        )
    selection = Selection.count(runner, schema, scope.labels.cover, scope.types or ())
    if size.is_overruled(projection):
        refuse_if_too_large(runner, scope, size.Limit.of(projection), selection)
    nodes, none = pull_nodes(runner, schema, scope, ids, selection, enforce), np.empty(0, np.int32)
    graph = with_notes(runner, schema, scope, Graph(len(nodes.numbers), none, none, None, nodes))
    columns = Columns(None if projection.aggregate == "count" else projection.weight)
    shares: list[Share]
    if (blocks := blocks_worth_scanning(runner, selection)) is not None:
        count = max(readers, len(blocks) * size.SLICE // _MOST_ROWS)
        scan = partial(scan_blocks, ids=ids, types=selection.types, columns=columns)
        shares = [partial(scan, blocks=some.tolist()) for some in np.array_split(blocks, count)]
    else:
        rows = selection.at_most.leaving
        match = statement("around/leaving", types=selection.types, labels=())
        count = max(readers, max(rows, graph.node_count) // _MOST_ROWS)
        expand = partial(expand_nodes, ids=ids, match=match, columns=columns, rows=rows // count)
        shares = [
            partial(expand, numbers=some) for some in np.array_split(np.sort(nodes.numbers), count)
        ]
    return graph, shares
