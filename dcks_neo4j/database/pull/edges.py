"""Turns the chunks of a pull into a `Graph`, reading and checking the weights on the way."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.edges import Indices
from ...model.graph import Graph
from ...sources.rules.doubling import notes_on_doubling
from .ids import Numbers
from .nodes import DatabaseNodes
from .positions import Positions
from .size import SLICE, Limit
from .weights import GONE, PulledWeights, RawWeights, joined

_ONE_DIRECTION = "have the query return each edge in one direction, as (a)-[r]->(b) does"


@dataclass(frozen=True)
class Chunk:
    """A batch of edges, with their ends as node numbers."""

    sources: Numbers
    targets: Numbers
    weights: RawWeights | None = None

    @classmethod
    def read(cls, sources: Numbers, targets: Numbers, weights: Sequence[Any]) -> "Chunk":
        """Build a chunk.

        `weights` comes from pull/weight.cypher, or is empty or null if unweighted.
        """
        weighted = len(weights) and weights[0] is not None
        return cls(sources, targets, RawWeights.read(weights) if weighted else None)


def in_columns(rows: Iterator[Sequence[Any]]) -> Iterator[list[Sequence[Any]]]:
    """Group rows into batches, and yield each batch as a list of columns."""
    while batch := list(islice(rows, SLICE)):
        yield list(zip(*batch, strict=True))


def assemble(
    nodes: DatabaseNodes, chunks: Iterable[Chunk], limit: Limit, *, alone: bool = True
) -> Graph:
    """Keep the edges whose ends are both among `nodes`, and merge them into a simple graph.

    `alone` is False if the projection also has edges through middle nodes. It is then no error if
    there are no edges here, or if none of them has the weight.
    """
    positions, column = Positions(nodes.numbers), PulledWeights(nodes.projection, alone)
    sources, targets, count, weighted = [], [], 0, False
    for chunk in chunks:
        source, target = positions.of(chunk.sources), positions.of(chunk.targets)
        kept = (source >= 0) & (target >= 0)
        if chunk.weights is not None:
            if chunk.weights.states is not None:
                kept &= chunk.weights.states != GONE
            column.add(chunk.weights, kept)
            weighted = True
        sources.append(source[kept])
        targets.append(target[kept])
        count += len(sources[-1])
        limit.enforce(count, "at least")
    if not count and not alone:
        none = np.empty(0, np.int32)
        weights = np.empty(0) if nodes.projection.weight else None
        return Graph(len(nodes.numbers), none, none, weights, nodes)
    if not count:
        raise InputError(
            "The projection is empty: it has no relationship with both ends among its "
            f"{len(nodes.numbers):,} nodes. Select the labels of both ends, and check the types."
        )
    return _merged(nodes, joined(sources), joined(targets), column if weighted else None)


def _merged(
    nodes: DatabaseNodes, source: Indices, target: Indices, column: PulledWeights | None
) -> Graph:
    def ends(position: int) -> str:
        one, other = nodes.identities([int(source[position]), int(target[position])])
        return f"from {one!r} to {other!r}"

    # A self-loop is dropped, so it needs no weight.
    weights, notes = (None, ()) if column is None else column.finish(source != target, ends)
    aggregate = nodes.projection.aggregate
    graph = Graph.from_edges(
        len(nodes.numbers), source, target, weights, aggregate=aggregate, nodes=nodes
    )
    cures = {"cure": f"{_ONE_DIRECTION}, or pass --aggregate max", "general_cure": _ONE_DIRECTION}
    doubling = notes_on_doubling(
        graph, source, target, weights, aggregate, **(cures if nodes.projection.query else {})
    )
    return replace(graph, notes=notes + doubling)
