"""The load bound: split each edge's weight between its ends, and add up the k largest loads.

An end's part of an edge is its *share*, and a node's *load* is the sum of its shares. Any split
gives a bound, because an edge inside a set has both its shares there. The most even split gives the
least bound, which equals the linear relaxation of the problem.
"""

from typing import Annotated, Any

import numpy as np

from ..runtime.compiled import Flags, Longs, helper, kernel, record
from ..runtime.threads import Workers, interruptibly
from ..structures.csr import CsrGraph, Part, largest
from ..structures.peeling import Peeling
from ..structures.ranges import FINE_TOTAL_BITS, check_fineness, checked_sum
from .lean_shares import LeanShares

EDGE = record(weight=np.int64, share=np.int64, source=np.int32, target=np.int32)
Edges = Annotated[Any, EDGE]  # `share` is the source's part of `weight`

_TASK_STEPS = 10_000_000
MOST_SHARES = 1_000_000  # edges


def fineness(csr: CsrGraph) -> int:
    """How many *fine units* make one unit of weight. Shares are whole numbers of fine units."""
    return 1 << min(24, FINE_TOTAL_BITS - csr.total_weight().bit_length())


def split_evenly(csr: CsrGraph, fine: int) -> tuple[Edges, Longs]:
    """Give each end half of each edge. Returns the edges, heaviest first, and the loads."""
    check_fineness(csr.total_weight(), fine)
    return interruptibly(csr.edge_count * 8, _split_evenly, csr, fine)


def _split_evenly(csr: CsrGraph, fine: int) -> tuple[Edges, Longs]:
    source, target, weight = csr.edges()
    order = np.argsort(-weight, kind="stable") if csr.weighted else slice(None)
    edges = np.empty(len(source), EDGE)
    edges["source"], edges["target"] = source[order], target[order]
    edges["weight"] = weight[order] * fine
    edges["share"] = edges["weight"] // 2
    return edges, csr.strengths() * (fine // 2)


def rebalance(edges: Edges, load: Longs, passes: int, workers: Workers) -> None:
    """Even out the shares and loads in place, in so many passes or until the time is up."""
    at_once = max(1, _TASK_STEPS // max(1, len(edges)))
    for done in range(0, passes, at_once):
        if workers.out_of_time():
            return
        interruptibly(len(edges), _balance, edges, load, min(at_once, passes - done))


class Loads:
    """Each node's load, as `value`, in fine units.

    At first each edge lies wholly on its earlier end in the peeling order. `widen` and `balance`
    then even out the loads in the dense end.
    """

    def __init__(self, csr: CsrGraph, peeling: Peeling) -> None:
        self.fine = fineness(csr)
        check_fineness(checked_sum(peeling.forward, FINE_TOTAL_BITS, "forward weights"), self.fine)
        self.value = peeling.forward * self.fine
        self.passes = 0
        self._csr, self._peeling = csr, peeling
        self._region: _Shares | LeanShares | None = None

    def bound(self, k: int, among: Flags | slice = slice(None)) -> int:
        return int(largest(self.value[among], k).sum()) // self.fine

    def widen(self, tail: Flags) -> None:
        """From now on, balance this tail of the peeling order, if it is longer than the last one.

        Edges from earlier nodes lie wholly on those nodes, so a tail can be balanced by itself.
        """
        if self._region is None or tail.sum() > len(self._region.nodes):
            if self._csr.edges_among(tail) > MOST_SHARES:
                self._region = LeanShares(self._csr, self._peeling, tail, self.fine)
            else:
                self._region = _Shares(self._csr, tail, self.fine)
            self.passes = 0

    def balance(self, passes: int, workers: Workers) -> int:
        """Even out the loads in the tail given to `widen`. Returns the steps taken."""
        assert self._region is not None
        self.value[self._region.nodes] = self._region.balance(passes, workers)
        self.passes += passes
        return passes * self._region.edge_count


class _Shares:
    """Evens out the loads of a tail in a copy of its edges, which makes a pass quick."""

    def __init__(self, csr: CsrGraph, tail: Flags, fine: int) -> None:
        part = Part.whole(csr).keep(tail)
        self.nodes, self.edge_count = part.nodes, part.csr.edge_count
        self._edges, self._load = split_evenly(part.csr, fine)

    def balance(self, passes: int, workers: Workers) -> Longs:
        rebalance(self._edges, self._load, passes, workers)
        return self._load


@helper
def even_out(edges: Edges, load: Longs) -> None:
    """Move each edge's weight towards its less loaded end. Overshooting speeds convergence."""
    for at in range(len(edges)):
        edge = edges[at]
        difference = load[edge.target] - load[edge.source]
        shift = min(max(difference - (difference >> 2), -edge.share), edge.weight - edge.share)
        edge.share += shift
        load[edge.source] += shift
        load[edge.target] -= shift


@kernel
def _balance(edges: Edges, load: Longs, passes: int) -> None:
    for _ in range(passes):
        even_out(edges, load)
