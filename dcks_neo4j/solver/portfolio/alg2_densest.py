"""Algorithm 2: start from a densest subgraph of any size."""

import igraph
import numpy as np

from ..runtime.compiled import Flags, Ints
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph, Part, positions
from ..structures.group import expand
from ..structures.peeling import peel
from ..structures.ranges import FLOAT_BITS, checked_sum
from .attachment import procedure_1


def from_densest_subgraph(csr: CsrGraph, k: int, workers: Workers) -> Ints:
    densest = densest_connected_part(csr.unweighted(), workers)
    if len(densest.nodes) <= k:
        return expand(csr, densest.nodes, k)
    return densest.nodes[procedure_1(densest.csr, k)]


def densest_connected_part(csr: CsrGraph, workers: Workers) -> Part:
    """A connected subgraph of the greatest density, or at the deadline the densest found so far.

    Peeling gives a first candidate. If that is not the densest, the densest lies in a k-core.
    Minimum cuts in that k-core find denser sets until there is none.
    """
    peeling = peel(csr)
    tail_edges = peeling.forward[peeling.order[::-1]].cumsum()
    size = int((tail_edges / np.arange(1, len(tail_edges) + 1)).argmax()) + 1
    edges = int(tail_edges[size - 1])
    best = Part.whole(csr).keep(peeling.tail(size))
    # If any subgraph is denser than `best`, every degree in a densest one is over edges / size.
    region = Part.whole(csr).keep(peeling.core(edges // size + 1))
    while not workers.out_of_time() and (denser := _denser_than(region.csr, edges, size)).any():
        # Each cut's set holds the densest subgraph, so the region only shrinks.
        best = region = region.keep(denser)
        assert best.csr.edge_count * size > edges * best.csr.node_count, "the density must rise"
        edges, size = best.csr.edge_count, best.csr.node_count
    component = best.csr.components()
    return best.keep(component == np.bincount(component).argmax())


def _denser_than(csr: CsrGraph, edges: int, size: int) -> Flags:
    """The set S with the greatest size * edges(S) - edges * nodes(S), or no nodes if that is 0.

    A positive value means that S has more edges per node than `edges` / `size`.
    """
    count = csr.node_count
    if count == 0:
        return np.zeros(0, np.bool_)
    source, target, _ = csr.edges()
    excess = size * csr.degrees() - 2 * edges
    checked_sum(np.maximum(excess, 0), FLOAT_BITS, "capacities")  # igraph adds them as floats
    rich, poor = positions(excess > 0), positions(excess < 0)
    links = [
        *zip(source.tolist(), target.tolist(), strict=True),
        *((count, node) for node in rich.tolist()),
        *((node, count + 1) for node in poor.tolist()),
    ]
    capacity = [size] * len(source) + excess[rich].tolist() + (-excess[poor]).tolist()
    # Not maxflow(): that also works out each edge's flow, in quadratic time around a hub.
    cut = igraph.Graph(count + 2, links).st_mincut(count, count + 1, capacity)
    if cut.value >= excess[rich].sum():
        return np.zeros(count, np.bool_)
    side = np.array(cut.membership)
    return side[:count] == side[count]
