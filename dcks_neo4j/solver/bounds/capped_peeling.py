"""Peeling by *capped strength*: the weight of a node's k - 1 heaviest edges to the nodes left.

With hubs discounted, a large crowd of light edges is the dense end of the usual order, yet no k of
its nodes weigh much. This peels such a crowd first, which leaves a far smaller graph to relax.
"""

import numpy as np

from ..runtime.compiled import Flags, Ints, Longs, kernel
from ..structures.csr import CsrGraph, positions
from ..structures.peeling import Peeling
from ..structures.selection import move_largest_first


class CappedPeeling:
    """A node that has gone carries its edges to those that were left.

    So k nodes weigh at most the `carried` of those that have gone, plus the edges among the others.
    """

    def __init__(self, csr: CsrGraph, peeling: Peeling, left: Flags, k: int) -> None:
        """Begin with a tail of the usual order. The graph must be weighted."""
        self.left, self.carried = left.copy(), peeling.forward.copy()
        self.edge_ends = int(csr.degrees()[left].sum())  # among those left, or a little more
        self._csr, self._cap = csr, k - 1
        longest = int(csr.degrees().max(initial=0))
        self._items, self._value = np.empty(longest, np.int32), np.empty(longest, np.int64)

    def peel(self, level: int) -> int:
        """Take away, in one sweep, each node that would carry at most `level`. Returns how many."""
        nodes = positions(self.left)
        space = self._items, self._value
        self.edge_ends = _sweep(self._csr, nodes, self._cap, level, self.left, self.carried, *space)
        return len(nodes) - int(self.left.sum())


@kernel
def _sweep(
    csr: CsrGraph,
    nodes: Ints,
    cap: int,
    level: int,
    left: Flags,
    carried: Longs,
    items: Ints,
    value: Longs,
) -> int:
    """Returns the edge ends of the nodes that stay. `items` and `value` are workspace."""
    ends = 0
    for node in nodes:
        count = total = 0
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            items[count], value[count] = count, csr.weight[entry]
            count += left[csr.indices[entry]]
        move_largest_first(items, count, value, cap)
        for at in range(min(count, cap)):
            total += value[items[at]]
        carried[node], left[node] = total, total > level
        ends += count * left[node]
    return ends
