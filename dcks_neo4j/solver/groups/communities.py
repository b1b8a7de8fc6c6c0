"""Communities of the constant Potts model (Traag, Van Dooren and Nesterov), by local moves alone.

A node joins the community c that maximises weight(node, c) - resolution * size(c). The rest of
Leiden's method mostly merges fragments, which shaping does for the few communities that matter.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Floats, Ints, helper, kernel
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph, weight_at

_PASSES = 8
_TASK_ENTRIES = 2_000_000


class _Partition(NamedTuple):
    community: Ints
    size: Ints
    pull: Floats  # from the node in hand to each community; all zero between nodes
    unsettled: Flags
    vacant: Ints  # a stack of the empty communities; the last element is its height


def potts_communities(csr: CsrGraph, resolution: float, order: Ints, workers: Workers) -> Ints:
    """Each node's community."""
    count = csr.node_count
    partition = _Partition(
        np.arange(count, dtype=np.int32),
        np.ones(count, np.int32),
        np.zeros(count),
        np.ones(count, np.bool_),
        np.zeros(count + 1, np.int32),
    )
    for nodes in np.array_split(order, len(csr.indices) // _TASK_ENTRIES + 1) * _PASSES:
        if workers.out_of_time():
            break
        _move_nodes(csr, partition, nodes, resolution)
    return partition.community


@helper
def _best_community(csr: CsrGraph, partition: _Partition, node: int, resolution: float) -> int:
    """For a node that is in none just now; -1 if it is better off alone."""
    community, size, pull = partition.community, partition.size, partition.pull
    for entry in range(csr.indptr[node], csr.indptr[node + 1]):
        pull[community[csr.indices[entry]]] += weight_at(csr, entry)
    best = community[node]
    best_gain = pull[best] - resolution * size[best]
    for entry in range(csr.indptr[node], csr.indptr[node + 1]):
        other = community[csr.indices[entry]]
        gain = pull[other] - resolution * size[other]
        if gain > best_gain:
            best, best_gain = other, gain
        pull[other] = 0.0
    return best if best_gain >= 0 else -1


@kernel
def _move_nodes(csr: CsrGraph, partition: _Partition, nodes: Ints, resolution: float) -> None:
    community, size, vacant = partition.community, partition.size, partition.vacant
    height = len(vacant) - 1
    for node in nodes:
        if not partition.unsettled[node]:
            continue
        partition.unsettled[node] = False
        old = community[node]
        size[old] -= 1
        new = _best_community(csr, partition, node, resolution)
        if new < 0:  # it leaves others behind, so some community is empty
            vacant[height] -= 1
            new = vacant[vacant[height]]
        community[node] = new
        size[new] += 1
        if size[old] == 0:
            vacant[vacant[height]] = old
            vacant[height] += 1
        if new != old:
            for entry in range(csr.indptr[node], csr.indptr[node + 1]):
                other = csr.indices[entry]
                partition.unsettled[other] |= community[other] != new
