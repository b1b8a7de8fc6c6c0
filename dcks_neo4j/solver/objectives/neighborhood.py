"""The nodes nearest to some given ones, by personalised PageRank, without indexing the graph.

The neighbourhood grows in rounds. Each round is one pass over the edge arrays, which on a large
graph costs a small part of what building its rows would.
"""

from itertools import count
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ..runtime.compiled import Flags, Floats, Ints, Longs, kernel
from ..runtime.threads import Workers
from ..structures.csr import positions
from .discount import damped

_RESTART = 0.35
_STEPS = 10
_LEAST_WEIGHT = 0.01  # so that an edge of weight 0 still leads somewhere
_ROUNDS = 4
_LEAST_NODES = 1000
_NODES_A_MEMBER = 5
_EDGE_ENDS_A_NODE = 50


class Neighborhood(NamedTuple):
    nodes: Ints  # ascending
    graph: Graph  # on those nodes
    closeness: Floats  # PageRank over weighted degree, where the nearest nodes have 1


def neighborhood_of(
    graph: Graph, given: Ints, start: Ints, most: int, workers: Workers
) -> Neighborhood:
    """With room for groups of `most` nodes. `start` is connected, and holds the `given` nodes."""
    known = np.zeros(graph.node_count, np.bool_)
    known[start] = True
    may_enter = None if graph.excerpt is None else graph.excerpt.opened
    for rounds in count():
        workers.check_stop()
        nearest, edges, seen, closeness = _round(graph, known, given, most, rounds, may_enter)
        if len(nearest) == 0:
            break
        known[nearest] = True
    nodes = positions(known)
    closeness = closeness[np.searchsorted(seen, nodes)]
    nearest_other = closeness[~np.isin(nodes, given)].max(initial=0) or 1.0
    closeness = np.minimum(closeness / nearest_other, 1.0)
    closeness[np.searchsorted(nodes, given)] = 1.0
    return Neighborhood(nodes, graph.induced(nodes, edges), closeness)


def next_nearest(
    graph: Graph, known: Flags, given: Ints, most: int, rounds: int, may_enter: Flags | None
) -> Ints:
    """The nodes that a neighbourhood takes in after so many rounds, or none if it is complete.

    The graph needs only the edges of the `known` nodes, and the degrees of their neighbours.
    """
    return _round(graph, known, given, most, rounds, may_enter)[0]


def _round(
    graph: Graph, known: Flags, given: Ints, most: int, rounds: int, may_enter: Flags | None
) -> tuple[Ints, Longs, Ints, Floats]:
    """The next nodes, the edges of the known ones, the ends of those edges and their closeness."""
    wanted = max(_LEAST_NODES, _NODES_A_MEMBER * most)
    edges = np.empty(int(graph.degrees[known].sum()), np.int64)
    edges = edges[: _edges_touching(graph.source, graph.target, known, edges)]
    seen, closeness = _pagerank(graph, edges, known, given)
    rim = np.flatnonzero(~known[seen] if may_enter is None else ~known[seen] & may_enter[seen])
    if rounds >= _ROUNDS and known.sum() >= wanted // 3:
        rim = rim[:0]
    nearest = seen[rim[np.argsort(-closeness[rim], kind="stable")[: wanted // _ROUNDS]]]
    affordable = graph.degrees[nearest].cumsum() <= _EDGE_ENDS_A_NODE * wanted // _ROUNDS
    return nearest[: max(int(affordable.sum()), 1)], edges, seen, closeness


def _pagerank(graph: Graph, edges: Longs, known: Flags, given: Ints) -> tuple[Ints, Floats]:
    """The ends of `edges`, and the closeness of each. Only known nodes have all their edges."""
    touched = known.copy()
    touched[graph.source[edges]] = touched[graph.target[edges]] = True
    seen = positions(touched)
    near = graph.induced(seen, edges)
    tails, heads = np.r_[near.source, near.target], np.r_[near.target, near.source]
    weight = np.tile(np.maximum(damped(near), _LEAST_WEIGHT), 2)
    unseen_edges = graph.degrees[seen] - near.degrees
    strength = np.maximum(np.bincount(tails, weight, len(seen)) + unseen_edges, _LEAST_WEIGHT)
    flow = (1 - _RESTART) * weight / strength[tails]
    rank = restart = np.isin(seen, given) / len(given)
    for _ in range(_STEPS):
        rank = _RESTART * restart + np.bincount(heads, flow * rank[tails], len(seen))
    return seen, rank / strength


@kernel
def _edges_touching(source: Ints, target: Ints, known: Flags, edges: Longs) -> int:
    found = 0
    for edge in range(len(source)):
        if known[source[edge]] | known[target[edge]]:
            edges[found] = edge
            found += 1
    return found
