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


def _firm_pieces(terrain: Terrain, group: Ints) -> list[Ints]:
    """The pieces in which every two members lie on a chain of cycles."""
    size, (member, value) = len(group), _links_among(terrain, group)
    two_sided = igraph.Graph(size, zip(member.tolist(), (size + value).tolist(), strict=True))
    blocks = (block for block in two_sided.biconnected_components() if len(block) > 2)
    joined = (pair for block in blocks for pair in pairwise(at for at in block if at < size))
    pieces = igraph.Graph(size, list(joined)).connected_components()
    firm = [group[piece] for piece in pieces if len(piece) > 1]
    if terrain.evidence.sides is None:
        return firm
    # Members who share values have no edge if it was too light to keep.
    parts = ((piece, _as_igraph(terrain, piece).connected_components()) for piece in firm)
    return [piece[part] for piece, each in parts for part in each if len(part) > 1]


def _links_among(terrain: Terrain, group: Ints) -> tuple[np.ndarray, np.ndarray]:
    """A member's place and a value's number for each link. An edge is a value of its two ends."""
    sides, graph = terrain.evidence.sides, terrain.graph
    if sides is None:
        edges = graph.edges_within(group)
        ends = np.searchsorted(group, np.concatenate([graph.source[edges], graph.target[edges]]))
        return ends, np.tile(np.arange(len(edges)), 2)
    members, csr = terrain.nodes[group], sides.csr
    values = np.unique(csr.indices[csr.entries_of(members)], return_inverse=True)[1]
    return np.arange(len(group)).repeat(csr.indptr[members + 1] - csr.indptr[members]), values


def _best_partition(terrain: Terrain, group: Ints) -> list[Ints]:
    """Of the ways to cut the top of the group's dendrogram, the one with most surprise in all."""
    if len(group) < _LEAST_DIVISIBLE:
        return [group]
    merges = _as_igraph(terrain, group).community_fastgreedy("weight").merges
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


def _judge_of_parts(terrain: Terrain, group: Ints) -> Callable[[Ints], Standing]:
    """The most held value is set aside: several rings in one crowd do not make one ring."""
    chance, sides = terrain.evidence.chance, terrain.evidence.sides
    if sides is None or not isinstance(chance, LinkChance):
        return chance.standing
    values, inside = sides.values_of(terrain.nodes[group])
    return partial(chance.standing, without=int(values[inside.argmax()]))


def _as_igraph(terrain: Terrain, group: Ints) -> igraph.Graph:
    graph = terrain.graph
    edges = graph.edges_within(group)
    source, target = (np.searchsorted(group, ends[edges]) for ends in (graph.source, graph.target))
    weight = np.ones(len(edges)) if graph.weight is None else terrain.ties.damped[edges]
    pairs = zip(source.tolist(), target.tolist(), strict=True)
    return igraph.Graph(len(group), pairs, edge_attrs={"weight": weight.tolist()})
