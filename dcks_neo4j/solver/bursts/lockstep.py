"""Two sides that act in lockstep, such as some buyers and some sellers, in a graph without sides.

Such a block joins at most half of its pairs, so in a dense graph it hardly stands out as one set.
The edges from one side to the other do.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import expected_edges
from ..groups.chance import Standing
from ..groups.rewiring import Rewiring
from ..groups.tails import LN_10, crossing_tail
from ..runtime.compiled import Ints
from ..structures.inner_edges import inner_edges

_SWEEPS = 3
_ACROSS = 0.75  # the least share of a block's edges that go from one side to the other


class Bipartition(NamedTuple):
    one: Ints
    other: Ints


def sides_of(graph: Graph, members: Ints) -> Bipartition | None:
    """Split ascending nodes so that most of their edges go across, if that can be done."""
    edges = inner_edges(graph, members)
    source, target = (members.searchsorted(ends[edges]) for ends in (graph.source, graph.target))
    joined = np.zeros((len(members), len(members)), np.int32)
    joined[source, target] = joined[target, source] = 1
    side = 2 * joined[joined.sum(axis=1).argmax()] - 1
    for node in np.tile(np.arange(len(members)), _SWEEPS):
        side[node] = -np.sign(joined[node] @ side) or side[node]
    if (side[source] != side[target]).mean() < _ACROSS:
        return None
    return Bipartition(members[side > 0], members[side < 0])


def are_alike(graph: Graph, sides: Bipartition) -> bool:
    """Whether each side has edges within it, about as often as chance would make them.

    Where users only ever rate products, it is no news that a group's edges go across.
    """
    return all(
        2 * len(inner_edges(graph, side)) > expected_edges(graph.degrees[side], graph.edge_count)
        for side in sides
    )


def standing_across(graph: Graph, sides: Bipartition) -> Standing:
    """Chance may try every set, and every way to split it."""
    members = np.union1d(*sides)
    across = len(inner_edges(graph, members)) - sum(len(inner_edges(graph, one)) for one in sides)
    one, other = (int(graph.degrees[side].sum()) for side in sides)
    tail = crossing_tail(across, one, other, graph.edge_count)
    log_splits = Rewiring(graph, 0).expectation(members).log_sets + len(members) * math.log(2)
    return Standing((tail - log_splits) / LN_10, tail / LN_10, len(members), across)
