"""Turns the chunks of a pull into a `Graph`, reading and checking the weights on the way."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.edges import Indices
from ...model.graph import Graph
from ...model.timeline import NO_EVENTS, Events, Times
from ...sources.rules.amounts import Mask
from ...sources.rules.doubling import notes_on_doubling
from .ids import Numbers
from .nodes import DatabaseNodes
from .positions import Positions
from .size import SLICE, Limit
from .times import RawTimes
from .weights import GONE, PulledWeights, RawWeights, joined

_ONE_DIRECTION = "have the query return each edge in one direction, as (a)-[r]->(b) does"


@dataclass(frozen=True)
class Chunk:
    """A batch of edges, with their ends as node numbers."""

    sources: Numbers
    targets: Numbers
    weights: RawWeights | None = None
    # The times as they arrived, until `Dating.read` replaces them by `times`.
    raw_times: RawTimes | None = None
    times: Times | None = None

    def __len__(self) -> int:
        return len(self.sources)

    @classmethod
    def read(
        cls, sources: Numbers, targets: Numbers, weights: Sequence[Any], times: Sequence[Any]
    ) -> "Chunk":
        """Build a chunk.

        `weights` and `times` come from pull/weight.cypher and pull/time.cypher. Each is empty or
        null if it was not asked for.
        """
        return cls(
            sources,
            targets,
            RawWeights.read(weights) if len(weights) and weights[0] is not None else None,
            RawTimes.read(times) if len(times) and times[0] is not None else None,
        )

    def where(self, kept: Mask) -> "Chunk":
        if kept.all():
            return self
        return Chunk(
            self.sources[kept],
            self.targets[kept],
            None if self.weights is None else self.weights.where(kept),
            None if self.raw_times is None else self.raw_times.where(kept),
            None if self.times is None else self.times[kept],
        )


def emptying(chunks: list[Chunk]) -> Iterator[Chunk]:
    """Yield the chunks, and let go of each."""
    while chunks:
        yield chunks.pop()


def in_columns(rows: Iterator[Sequence[Any]]) -> Iterator[list[Sequence[Any]]]:
    """Group rows into batches, and yield each batch as a list of columns."""
    while batch := list(islice(rows, SLICE)):
        yield list(zip(*batch, strict=True))


def assemble(
    nodes: DatabaseNodes, chunks: Iterable[Chunk], limit: Limit, *, alone: bool = True
) -> tuple[Graph, Events]:
    """Keep the edges whose ends are both among `nodes`, and merge them into a simple graph.

    If the chunks have times, the edges are also returned unmerged.

    `alone` is False if the projection also has edges through middle nodes. It is then no error if
    there are no edges here, or if none of them has the weight.
    """
    positions, column = Positions(nodes.numbers), PulledWeights(nodes.projection, alone)
    sources, targets, times, count, weighted = [], [], [], 0, False
    for chunk in chunks:
        source, target = positions.of(chunk.sources), positions.of(chunk.targets)
        kept = (source >= 0) & (target >= 0)
        if chunk.weights is not None:
            if chunk.weights.states is not None:
                kept &= chunk.weights.states != GONE
            column.add(chunk.weights, kept)
            weighted = True
        if chunk.times is not None:
            times.append(chunk.times[kept])
        sources.append(source[kept])
        targets.append(target[kept])
        count += len(sources[-1])
        limit.enforce(count, "at least")
    if not count and not alone:
        none = np.empty(0, np.int32)
        weights = np.empty(0) if nodes.projection.weight else None
        return Graph(len(nodes.numbers), none, none, weights, nodes), NO_EVENTS
    if not count:
        raise no_relationships(len(nodes.numbers))
    source, target = joined(sources), joined(targets)
    return _merged(
        nodes, source, target, joined(times) if times else None, column if weighted else None
    )


def no_relationships(node_count: int) -> InputError:
    return InputError(
        "The projection is empty: it has no relationship with both ends among its "
        f"{node_count:,} nodes. Select the labels of both ends, and check the types."
    )


def _will_stay(nodes: DatabaseNodes, source: Indices, target: Indices) -> Mask:
    """Self-loops are dropped, and so are the edges of excluded nodes. Neither needs a weight."""
    stays, exclude = source != target, nodes.projection.exclude
    nodes.expect(exclude)
    if excluded := [index for index in map(nodes.index_of, exclude) if index is not None]:
        stays &= ~(np.isin(source, excluded) | np.isin(target, excluded))
    return stays


def _merged(
    nodes: DatabaseNodes,
    source: Indices,
    target: Indices,
    times: Times | None,
    column: PulledWeights | None,
) -> tuple[Graph, Events]:
    def ends(position: int) -> str:
        one, other = nodes.identities([int(source[position]), int(target[position])])
        return f"from {one!r} to {other!r}"

    weights, notes = None, tuple[str, ...]()
    if column is not None:
        weights, notes = column.finish(_will_stay(nodes, source, target), ends)
    aggregate = nodes.projection.aggregate
    graph = Graph.from_edges(
        len(nodes.numbers), source, target, weights, aggregate=aggregate, nodes=nodes
    )
    cures = {"cure": f"{_ONE_DIRECTION}, or pass --aggregate max", "general_cure": _ONE_DIRECTION}
    doubling = notes_on_doubling(
        graph,
        source,
        target,
        weights,
        aggregate,
        times,
        **(cures if nodes.projection.query else {}),
    )
    weights = None if aggregate == "count" else weights
    events = NO_EVENTS if times is None else Events(source, target, times, weights)
    return replace(graph, notes=notes + doubling), events
