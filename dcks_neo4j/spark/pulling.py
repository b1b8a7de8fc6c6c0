"""Pulls a projection by labels on the executors, each share in a transaction of its own."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..database import members
from ..database.bolt import Connection, Database
from ..database.pull.edges import no_relationships
from ..database.pull.ids import Ids, Numbers
from ..database.pull.nodes import DatabaseNodes, called
from ..database.pull.positions import Positions
from ..database.pull.shares import Share, nodes_and_shares
from ..database.pull.weights import GONE, PulledWeights
from ..database.runner import Runner, Transactions
from ..model.edges import Edges
from ..options import Projection
from ..sources.tables.weights import WeightFlaws
from .cluster import Broadcast, Cluster, transformed
from .holding import HeldGraph, hold
from .limits import NodeLimit
from .shuffling import Batch


class _Source(NamedTuple):
    """The executors get this inside their tasks, which Spark neither logs nor shows."""

    connection: Connection
    projection: Projection
    ids: Ids
    positions: Broadcast
    excluded: list[int]


def hold_projection(
    cluster: Cluster, transactions: Transactions, connection: Connection, projection: Projection
) -> HeldGraph:
    enforce, readers = NodeLimit.of(cluster).enforce, cluster.tasks_at_once
    graph, shares = transactions.read(
        lambda runner: nodes_and_shares(runner, projection, readers, enforce)
    )
    nodes = members.connect(graph, transactions).nodes
    assert isinstance(nodes, DatabaseNodes)
    assert nodes.ids is not None
    positions, excluded = Positions(nodes.numbers), graph.find(projection.exclude, "exclude")
    source = _Source(connection, projection, nodes.ids, cluster.share(positions), excluded)
    batches = transformed(cluster.context.parallelize(shares, len(shares)), partial(_read, source))
    return hold(cluster, graph, batches, projection, no_relationships(graph.node_count))


def _read(source: _Source, shares: Iterator[Share]) -> Iterator[Batch]:
    with Database(source.connection) as database:
        for share in shares:
            yield database.read(partial(_batch, source, share))


def _batch(source: _Source, share: Share, runner: Runner) -> Batch:
    positions, column = source.positions.value, PulledWeights(source.projection, alone=False)
    pieces: list[Numbers] = []
    is_weighted = False
    for chunk in share(runner):
        kept = (positions.of(chunk.sources) >= 0) & (positions.of(chunk.targets) >= 0)
        if chunk.weights is not None:
            if chunk.weights.states is not None:
                kept &= chunk.weights.states != GONE
            column.add(chunk.weights, kept)
            is_weighted = True
        pieces.append(np.stack([chunk.sources[kept], chunk.targets[kept]]))
    numbers = np.concatenate([np.empty((2, 0), np.int64), *pieces], axis=1)
    one, other = map(positions.of, numbers)
    if not is_weighted:
        return Batch(Edges(one, other, None))

    def ends(row: int) -> str:
        return "from {!r} to {!r}".format(*called(runner, source.ids, None, numbers[:, row]))

    # Self-loops are dropped, and so are the edges of excluded nodes. Neither needs a weight.
    needed = (one != other) & ~np.isin(one, source.excluded) & ~np.isin(other, source.excluded)
    weights, readable = column.readable(needed, ends)
    flaws = WeightFlaws.of(weights, readable, lambda row: f"The relationship {ends(row)}")
    return Batch(Edges(one, other, weights), int(needed.sum()), flaws)
