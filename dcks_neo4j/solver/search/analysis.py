"""Facts about a graph that do not depend on k, so that several searches can share them."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from ..bounds import counting
from ..bounds.loads import Loads
from ..bounds.spectral import Spectrum
from ..runtime.compiled import Flags, Floats, Ints
from ..runtime.threads import Workers, meanwhile
from ..structures.csr import CsrGraph, Part, largest
from ..structures.peeling import Peeling, peel
from .cohesion import measure_cohesion

_PEELED_AGAIN = 30_000  # edges of the dense end that `restricted` peels afresh
_NEVER_PEELED_TWICE = 500_000  # edges


class Analysis:
    """A graph with its peeling order, loads, spectrum and cohesion, each worked out on first use.

    `cohesion` is -1 for a node that has not been measured yet.
    """

    def __init__(self, csr: CsrGraph, cohesion: Floats | None = None) -> None:
        self.csr = csr
        self.total_weight = csr.total_weight()  # also checks the range that proofs rely on
        self.cohesion = np.full(csr.node_count, -1.0) if cohesion is None else cohesion
        self._peel: Callable[[], Peeling] = partial(peel, csr)

    def begin_peeling(self) -> None:
        """Work out `peeling` on a spare thread."""
        self._peel = meanwhile(self.csr.edge_count, peel, self.csr)

    @cached_property
    def peeling(self) -> Peeling:
        return self._peel()

    @cached_property
    def unweighted_peeling(self) -> Peeling:
        return peel(self.csr.unweighted()) if self.csr.weighted else self.peeling

    @cached_property
    def loads(self) -> Loads:
        return Loads(self.csr, self.peeling)

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum(self.csr, self.peeling)

    def restricted(self, wanted: Flags) -> "Analysis":
        """The analysis of an induced subgraph, for far less than a new one costs.

        Only the dense end is peeled again. Earlier nodes keep their order: any order gives true
        bounds.
        """
        smaller = Analysis(Part.whole(self.csr).keep(wanted).csr, self.cohesion[wanted])
        order, forward = self.peeling.restricted(self.csr, wanted)
        end = Part.whole(smaller.csr).keep(self.dense_end(_PEELED_AGAIN)[wanted])
        again = peel(end.csr)
        order[len(order) - len(end.nodes) :] = end.nodes[again.order]
        forward[end.nodes] = again.forward
        assert int(forward.sum()) == smaller.total_weight, "each edge must count exactly once"
        smaller.peeling = Peeling(order, forward)
        if self.csr.weighted and self.csr.edge_count > _NEVER_PEELED_TWICE:
            rows = self.csr.unweighted()
            smaller.unweighted_peeling = self.unweighted_peeling.restricted(rows, wanted)
        return smaller

    @cached_property
    def left_side(self) -> Flags | None:
        """One side of the graph if it is bipartite, and otherwise None."""
        return counting.two_sides(self.csr)

    @cached_property
    def _tail_degrees(self) -> np.ndarray:
        """The number of edges in each tail of the peeling order, from the shortest tail up.

        With weights it is the sum of the tail's degrees, which counts an edge inside it twice.
        """
        edges = self.csr.degrees() if self.csr.weighted else self.peeling.forward
        return edges[self.peeling.order[::-1]].cumsum()

    def dense_end(self, edges: int) -> Flags:
        """The longest tail of the peeling order that has at most this many edges."""
        if edges >= self.csr.edge_count:
            return np.ones(self.csr.node_count, np.bool_)
        return self.peeling.tail(int(np.searchsorted(self._tail_degrees, edges, side="right")))

    def part(self, wanted: Flags, k: int) -> Part:
        """The subgraph on the wanted nodes, without its components of fewer than k nodes."""
        whole = Part.whole(self.csr)
        return whole if wanted.all() else whole.keep(wanted).with_room_for(k)

    def counting_bound(self, k: int) -> int:
        """Bound the number of edges among k nodes, and add up that many of the heaviest."""
        degree = self.csr.degrees()
        edges = min(
            counting.edges_by_order(self.unweighted_peeling.forward, k, self.left_side is not None),
            counting.edges_by_degree(degree, k),
        )
        if self.left_side is not None:
            edges = min(edges, counting.edges_by_sides(degree, self.left_side, k))
        return counting.heaviest_edges(self.csr, edges)

    def quick_bounds(self, sizes: set[int]) -> dict[int, int]:
        """A bound for each of these sizes, all for about the price of reading the graph once."""
        ascending = sorted(sizes)
        by_order = counting.weights_by_order(self.csr, self.peeling.forward, ascending)
        by_strength = largest(self.csr.strengths(), ascending[-1]).cumsum() // 2
        bounds = np.minimum(by_order, by_strength[np.array(ascending) - 1])
        if self.left_side is not None:
            by_sides = counting.heaviest_by_size(self.csr, ascending[-1], bipartite=True)
            bounds = np.minimum(bounds, np.array(by_sides)[ascending])
        return dict(zip(ascending, bounds.tolist(), strict=True))

    def cohesion_of(self, nodes: Ints, workers: Workers) -> Floats:
        if len(unknown := nodes[self.cohesion[nodes] < 0]):
            measure_cohesion(self.csr, unknown, self.cohesion, workers)
        return self.cohesion[nodes]
