"""Starts from a graph's communities, the densest first."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ..runtime.compiled import Floats, Ints, Longs, kernel, prefetch
from ..runtime.threads import Workers, spread
from ..structures.csr import descending
from .communities import Partition, potts_communities
from .cores import linked_nodes
from .shaping import share_joined
from .terrain import Terrain

# Communities are sought twice, with each of these as the least share of their pairs that is joined.
# The lower one is for two-sided blocks, which can join at most half of their pairs.
_SHARES = (0.3, 0.15)
_QUIET = 20  # neighbours


class _Listing(NamedTuple):
    """Each community's members as a linked list, and the worth of the edges among them."""

    first: Ints
    following: Ints
    worth: Floats


def community_starts(terrain: Terrain, seed: int, workers: Workers) -> list[Iterator[Ints]]:
    """One source of starts for each resolution."""
    if terrain.communities is not None:
        return list(map(iter, terrain.communities))
    graph, csr = terrain.graph, terrain.tie_rows
    partitions = first_partitions(graph, terrain.ties.degrees, csr.total_weight(), seed)
    potts_communities(csr, partitions, seed, workers)
    return spread(graph.edge_count, partial(_densest, terrain), partitions)


def first_partitions(graph: Graph, degrees: Longs, ties: int, seed: int) -> list[Partition]:
    """Every node alone, at each resolution. `ties` is the weight of all the rows' edges.

    A draw goes to the quieter neighbour in the first, which suits rings, and is left to chance in
    the second, which suits blocks.
    """
    per_edge = ties / max(graph.whole_edge_count, 1)
    draws = degrees / (degrees + _QUIET), np.random.default_rng(seed).random(graph.node_count)
    return [
        Partition.of_singles(per_edge * (share + (1 - share) * share_joined(graph)), draw / 2)
        for share, draw in zip(_SHARES, draws, strict=True)
    ]


def _densest(terrain: Terrain, partition: Partition) -> Iterator[Ints]:
    graph, count, size = terrain.graph, terrain.graph.node_count, partition.size
    first, following = np.empty((2, count), np.int32)
    listing, weight = _Listing(first, following, np.zeros(count)), terrain.objective.weighted.weight
    community, factors = partition.place["community"].copy(), terrain.objective.factors
    assert factors is not None
    weight = np.empty(0) if weight is None else weight
    _list(graph.source, graph.target, weight, factors, community, listing)
    best = descending(np.divide(listing.worth, np.maximum(size, 1), out=listing.worth))
    return (linked_nodes(following, first[each], size[each]) for each in best)


@kernel
def _list(
    source: Ints, target: Ints, weight: Floats, factors: Floats, community: Ints, listing: _Listing
) -> None:
    for edge in range(len(source)):
        prefetch(community, target[min(edge + 64, len(source) - 1)])
        one, other = np.uint32(source[edge]), np.uint32(target[edge])
        if community[one] == community[other]:
            worth = weight[edge] if len(weight) else 1.0
            listing.worth[community[one]] += worth * factors[one] * factors[other]
    for node in range(len(community) - 1, -1, -1):
        listing.following[node] = listing.first[community[node]]
        listing.first[community[node]] = node
