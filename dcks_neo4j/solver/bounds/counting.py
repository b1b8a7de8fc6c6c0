"""Bounds that count how many edges k nodes can have, and add up that many of the heaviest."""

from collections.abc import Sequence

import numpy as np

from ..runtime.compiled import Flags, Ints, Longs, kernel
from ..runtime.threads import interruptibly
from ..structures.csr import CsrGraph, largest


def heaviest_edges(csr: CsrGraph, count: int) -> int:
    """The total weight of the `count` heaviest edges."""
    if count >= csr.edge_count or count == 0:
        return csr.total_weight() if count else 0
    if not csr.weighted:
        return count
    return int(largest(csr.weight, 2 * count).sum()) // 2


def heaviest_by_size(csr: CsrGraph, k: int, *, bipartite: bool = False) -> list[int]:
    """For each j up to k, the weight of as many of the heaviest edges as j nodes can have."""
    pairs = np.minimum(_most_edges(np.arange(k + 1), bipartite), csr.edge_count)
    if not csr.weighted:
        return pairs.tolist()
    heaviest = largest(csr.weight, 2 * max(int(pairs[-1]), 1))[::2]
    return np.concatenate(([0], heaviest.cumsum()))[pairs].tolist()


def weights_by_order(csr: CsrGraph, forward: Longs, sizes: Sequence[int]) -> Longs:
    """A bound on the weight of each of these sizes, argued as in `edges_by_order`."""
    k = max(sizes)
    among_last, top = np.array(heaviest_by_size(csr, k)), largest(forward, k)
    others = np.concatenate(([0], top, np.zeros(k - len(top), np.int64))).cumsum()
    return np.array([(among_last[: size + 1] + others[size::-1]).min() for size in sizes])


def edges_by_order(forward_degree: Longs, k: int, bipartite: bool) -> int:
    """The most edges among k nodes, given each node's number of later neighbours in some order.

    The last j members have at most a clique's edges among them, or a complete bipartite graph's.
    Each other member adds no more than its later neighbours. The best j gives the bound.
    """
    among_last = _most_edges(np.arange(k, -1, -1), bipartite)
    return int((among_last + np.concatenate(([0], largest(forward_degree, k).cumsum()))).min())


def edges_by_degree(degree: Longs, k: int) -> int:
    """The most edges among k nodes, given that none has more than k - 1 neighbours among them."""
    return int(np.minimum(largest(degree, k), k - 1).sum()) // 2


def edges_by_sides(degree: Longs, left: Flags, k: int) -> int:
    """The most edges among k nodes of a bipartite graph, over every split between the sides."""
    a = np.arange(k + 1)
    from_left, from_right = _capped_sums(degree[left], a, k), _capped_sums(degree[~left], k - a, k)
    return int(np.minimum(from_left, from_right).max())


def two_sides(csr: CsrGraph) -> Flags | None:
    """One side of a bipartite graph, or None if it has an odd cycle."""
    side = np.full(csr.node_count, -1, np.int32)
    bipartite = interruptibly(csr.edge_count, _two_color, csr, side, np.empty_like(side))
    return side == 0 if bipartite else None


def _most_edges(nodes: Longs, bipartite: bool) -> Longs:
    return nodes * nodes // 4 if bipartite else nodes * (nodes - 1) // 2


def _capped_sums(degree: Longs, members: Longs, k: int) -> Longs:
    """For each number of members, the most edges they can send to the other k - members."""
    top, others = largest(degree, k), k - members
    running = np.concatenate(([0], top.cumsum()))
    taken = np.minimum(members, len(top))
    capped = np.minimum(np.searchsorted(-top, -others), taken)
    return np.where(members <= len(top), capped * others + running[taken] - running[capped], 0)


@kernel
def _two_color(csr: CsrGraph, side: Ints, queue: Ints) -> bool:
    done = queued = 0
    for root in range(len(side)):
        if side[root] < 0:
            side[root], queue[queued] = 0, root
            queued += 1
        while done < queued:
            node = queue[done]
            done += 1
            for entry in range(csr.indptr[node], csr.indptr[node + 1]):
                other = csr.indices[entry]
                if side[other] == side[node]:
                    return False
                if side[other] < 0:
                    side[other], queue[queued] = 1 - side[node], other
                    queued += 1
    return True
