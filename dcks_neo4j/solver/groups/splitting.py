"""Tells one group from several that merely touch.

Two rules decide. A group does not fall apart when one edge, or one shared value, is taken away. And
it is more surprising than its parts are together.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import igraph
import numpy as np

from ..runtime.compiled import Ints
from .chance import Standing
from .link_chance import LinkChance
from .terrain import Terrain

_MOST_PARTS = 8  # that are tried at once; each is then tried in its turn
_LEAST_DIVISIBLE = 6  # nodes
_FIRM = 0.7  # of the ties that an average member has inside a part


def split(terrain: Terrain, group: Ints) -> list[Ints]:
    """The connected groups that these ascending nodes consist of. Some nodes may be in none."""
    groups, waiting = [], _firm_pieces(terrain, group)
    while waiting:
        parts = _best_partition(terrain, waiting.pop())
        if len(parts) == 1:
            groups += parts
        else:
            waiting += [piece for part in parts for piece in _firm_pieces(terrain, part)]
    return groups


def split_at_shared_members(terrain: Terrain, group: Ints) -> list[Ints]:
    """Like `split`, for groups that may overlap: the few nodes that join two groups are in both."""
    blocks = [block for block in blocks_of(terrain, group) if len(block) > 2]
    if len(blocks) > 1:
        standings = [terrain.standing(group[block]) for block in blocks]
        groups = [
            group[block]
            for block, one in zip(blocks, standings, strict=True)
            if one.surprise > 0 and one.spare > 1
        ]
        if len(groups) > 1:
            return [part for each in groups for part in split(terrain, each)]
    if terrain.evidence.sides is not None and (halves := _overlapping_halves(terrain, group)):
        return halves
    return split(terrain, group)


def _overlapping_halves(terrain: Terrain, group: Ints) -> list[Ints]:
    """Two parts that share a few nodes, and have more surprise than the group. Otherwise none.

    Shaping tells such groups apart in a graph of edges, but not always where values are shared.
    """
    if len(group) < _LEAST_DIVISIBLE or not (graph := terrain.to_igraph(group)).is_connected():
        return []
    halves = []
    for places in _dendrogram(graph).as_clustering(2):
        inside, nodes, ties = terrain.ties_to(half := group[places])
        firm = nodes[ties >= _FIRM * 2 * inside / len(half)]
        halves.append(np.union1d(half, np.intersect1d(firm, group)))
    shared = sum(map(len, halves)) - len(group)
    if not 0 < 2 * shared <= min(map(len, halves)):
        return []
    surprises = [terrain.standing(half).surprise for half in halves]
    return (
        halves if min(surprises) > 0 and sum(surprises) > terrain.standing(group).surprise else []
    )


def _firm_pieces(terrain: Terrain, group: Ints) -> list[Ints]:
    """The pieces that stay connected when any one edge, or shared value, is taken away."""
    if terrain.evidence.sides is None:
        graph = terrain.to_igraph(group)
        graph.delete_edges(graph.bridges())
        return _components(graph, group)
    joined = [pair for block in blocks_of(terrain, group) for pair in pairwise(block)]
    firm = _components(igraph.Graph(len(group), joined), group)
    # Members who share values have no edge if it was too light to keep.
    return [part for piece in firm for part in _components(terrain.to_igraph(piece), piece)]


def blocks_of(terrain: Terrain, group: Ints) -> list[list[int]]:
    """The places in `group` of each largest set that no one node, edge or value holds together."""
    size = len(group)
    if (sides := terrain.evidence.sides) is None:
        graph = terrain.to_igraph(group)
    else:
        members, csr = terrain.nodes[group], sides.csr
        value = np.unique(csr.indices[csr.entries_of(members)], return_inverse=True)[1]
        member = np.arange(size).repeat(csr.indptr[members + 1] - csr.indptr[members])
        graph = igraph.Graph(size, zip(member.tolist(), (size + value).tolist(), strict=True))
    blocks = (block for block in graph.biconnected_components() if len(block) > 2)
    return [sorted(at for at in block if at < size) for block in blocks]


def _components(graph: igraph.Graph, nodes: Ints) -> list[Ints]:
    """Those of two or more nodes. Vertex i stands for `nodes[i]`."""
    if graph.is_connected():
        return [nodes] * (len(nodes) > 1)
    return [nodes[piece] for piece in graph.connected_components() if len(piece) > 1]


def _best_partition(terrain: Terrain, group: Ints) -> list[Ints]:
    """The parts whose surprises add up to most, or the group alone if it beats them.

    The parts that are tried come of undoing the last few merges of a greedy clustering.
    """
    if len(group) < _LEAST_DIVISIBLE:
        return [group]
    graph = terrain.to_igraph(group)
    if not graph.is_weighted() and 2 * min(graph.degree()) > len(group):
        return [group]  # nearly a clique
    merges = _dendrogram(graph).merges
    clusters = [[at] for at in range(len(group))]
    for one, other in merges:
        clusters.append(clusters[one] + clusters[other])
    judge = _judge_of_parts(terrain, group)

    def best(cluster: int) -> tuple[float, list[Ints]]:
        part = group[np.sort(clusters[cluster])]
        surprise = max(judge(terrain.nodes[part]).surprise, 0.0)
        if surprise == 0 or cluster < max(len(clusters) - _MOST_PARTS, len(group)):
            return surprise, [part]
        (left, lefts), (right, rights) = map(best, merges[cluster - len(group)])
        return (left + right, lefts + rights) if left + right > surprise else (surprise, [part])

    return best(len(clusters) - 1)[1]


def _dendrogram(graph: igraph.Graph) -> igraph.VertexDendrogram:
    return graph.community_fastgreedy("weight" if graph.is_weighted() else None)


def _judge_of_parts(terrain: Terrain, group: Ints) -> Callable[[Ints], Standing]:
    """The most held value is set aside: several rings in one crowd do not make one ring."""
    chance, sides = terrain.evidence.chance, terrain.evidence.sides
    if sides is None or not isinstance(chance, LinkChance):
        return terrain.evidence.standing
    values, inside = sides.values_of(terrain.nodes[group])
    return partial(chance.standing, without=int(values[inside.argmax()]))
