"""The edges among a few nodes, read straight from a graph's sorted edge arrays.

It gives what `Graph.edges_within` gives, but is quick enough for a search that judges thousands of
groups, and does not read all of a hub's edges.
"""

import numpy as np

from ...model.graph import Graph
from ..runtime.compiled import Ints, Longs, helper, kernel

_FEW = 64  # nodes, whose pairs are few enough to make room for


def inner_edges(graph: Graph, members: Ints) -> Longs:
    """The positions of the edges among these nodes, which must ascend."""
    size = len(members)
    room = size * size // 2 if size <= _FEW else int(graph.degrees[members].sum()) // 2
    edges = np.empty(room, np.int64)
    return edges[: _list_edges(graph.source, graph.target, members, edges)]


@helper
def _first_from(values: Ints, low: int, high: int, least: int) -> int:
    """The first place from `low` at which the ascending values reach `least`, or else `high`."""
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if values[middle] < least else (low, middle)
    return low


@kernel
def _list_edges(source: Ints, target: Ints, members: Ints, edges: Longs) -> int:
    count, end = 0, 0
    for at in range(len(members)):
        edge = _first_from(source, end, len(source), members[at])
        end = _first_from(source, edge, len(source), members[at] + 1)
        later = at + 1
        while edge < end and later < len(members):
            if target[edge] < members[later]:
                edge = _first_from(target, edge, end, members[later])
            elif target[edge] > members[later]:
                later = _first_from(members, later, len(members), target[edge])
            else:
                edges[count] = edge
                count, edge, later = count + 1, edge + 1, later + 1
    return count
