"""What is worth knowing about a network whatever k is, each part worked out on first use."""

from functools import cached_property

import numpy as np

from .bounds import counting
from .bounds.loads import Loads
from .bounds.spectral import Spectrum
from .compiled import Flags, Floats, Ints
from .effort import Crew
from .network import Network, Part, indices
from .peeling import Peeling, peel
from .search.cohesion import measure_cohesion

_PEELED_AGAIN = 30_000  # edges


class Survey:
    def __init__(self, network: Network, cohesion: Floats | None = None) -> None:
        self.network = network
        self.cohesion = np.full(network.node_count, -1.0) if cohesion is None else cohesion

    @cached_property
    def peeling(self) -> Peeling:
        return peel(self.network)

    @cached_property
    def unweighted_peeling(self) -> Peeling:
        return peel(self.network.unweighted()) if self.network.weighted else self.peeling

    @cached_property
    def loads(self) -> Loads:
        return Loads(self.network, self.peeling)

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum(self.network, self.peeling)

    def restricted(self, wanted: Flags) -> "Survey":
        """The survey of an induced subnetwork, for far less than a new one costs.

        Only the dense end is peeled again. Earlier nodes keep their forward weights, which may
        now be too high: that loosens a bound, and never breaks one.
        """
        smaller = Survey(Part.whole(self.network).keep(wanted).network, self.cohesion[wanted])
        order, forward = self.peeling
        order = (wanted.cumsum(dtype=np.int32) - 1)[order[wanted[order]]]
        forward = forward[wanted]
        end = Part.whole(smaller.network).keep(self.dense_end(_PEELED_AGAIN)[wanted])
        again = peel(end.network)
        order[len(order) - len(end.nodes) :] = end.nodes[again.order]
        forward[end.nodes] = again.forward
        smaller.peeling = Peeling(order, forward)
        return smaller

    @cached_property
    def left_side(self) -> Flags | None:
        return counting.two_sides(self.network)

    @cached_property
    def _tail_degrees(self) -> np.ndarray:
        """The edges in each tail of the peeling order; if weighted, up to twice as many."""
        edges = self.network.degrees() if self.network.weighted else self.peeling.forward
        return edges[self.peeling.order[::-1]].cumsum()

    def dense_end(self, edges: int) -> Flags:
        """The longest tail of the peeling order that has at most this many edges."""
        if edges >= self.network.edge_count:
            return np.ones(self.network.node_count, np.bool_)
        return self.peeling.tail(int(np.searchsorted(self._tail_degrees, edges, side="right")))

    def part(self, wanted: Flags, k: int) -> Part:
        """The components among the wanted nodes that have room for k."""
        whole = Part.whole(self.network)
        return whole if wanted.all() else whole.keep(wanted).with_room_for(k)

    def counting_bound(self, k: int) -> int:
        degree = self.network.degrees()
        edges = min(
            counting.edges_by_order(self.unweighted_peeling.forward, k, self.left_side is not None),
            counting.edges_by_degree(degree, k),
        )
        if self.left_side is not None:
            edges = min(edges, counting.edges_by_sides(degree, self.left_side, k))
        return counting.heaviest_edges(self.network, edges)

    def cohesion_of(self, nodes: Ints, crew: Crew) -> Floats:
        measure_cohesion(
            self.network, nodes[indices(self.cohesion[nodes] < 0)], self.cohesion, crew
        )
        return self.cohesion[nodes]
