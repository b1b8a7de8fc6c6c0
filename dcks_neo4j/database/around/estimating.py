"""Estimates the degrees of the nodes that are not opened, and the size of the whole graph."""

from dataclasses import replace

import numpy as np

from ...model.edges import Indices
from ...model.excerpt import Excerpt
from ...model.graph import Graph
from ..pull.ids import Numbers
from ..pull.nodes import DatabaseNodes
from ..statements import statement
from .named import Named
from .reading import NO_NUMBERS, NeedsWholeGraphError, Reader
from .sampling import FEWEST, NodeSample

# A node with more relationships than this may look far busier than it is.
_BUSY = 50
_PROBED_A_ROUND = 100
_FEW_ENDS = 200
# If this share of the relationships are edges, Neo4j's own count is the best estimate.
_NEARLY_ALL = 0.98


class Estimator:
    """In each method, `seen` is how many relationships of each node were read."""

    def __init__(self, reader: Reader, named: Named, sample: NodeSample) -> None:
        self._reader, self._named, self._sample = reader, named, sample
        # The nodes that were tested against `max_degree`, and those that exceed it.
        self._tested, self._hubs = NO_NUMBERS, NO_NUMBERS
        # The busy nodes that were probed, and the number of ends of those that have few.
        self._probed = NO_NUMBERS
        self._few_ends: dict[int, int] = {}

    def excerpt(self, graph: Graph, nodes: DatabaseNodes, seen: Numbers) -> Excerpt:
        """The sample shows how many edges a relationship makes.

        That is fewer than one if many are parallel, outside the period or lead out of the
        projection, and often more through middle nodes.
        """
        counts, degrees = self._reader.counts_of(nodes.numbers), graph.degrees
        opened = np.isin(nodes.numbers, self._reader.opened)
        sample = np.flatnonzero(np.isin(nodes.numbers, self._sample.numbers)).astype(np.int32)
        if np.count_nonzero(seen[sample]) < FEWEST:
            raise NeedsWholeGraphError("too few of its nodes have edges for a sample")
        rate = degrees[sample].sum() / counts[sample].sum()
        unseen = rate * np.maximum(counts - seen, 0) * ~opened
        unseen[graph.left_out] = 0
        self._probe(graph, nodes.numbers, np.flatnonzero((unseen > 0) & (counts > _BUSY)))
        few = np.flatnonzero(np.isin(nodes.numbers, list(self._few_ends)) & (unseen > 0))
        ends = np.array([self._few_ends[number] for number in nodes.numbers[few].tolist()])
        edges_an_end = max(degrees[sample].sum() / seen[sample].sum(), 1)
        unseen[few] = np.maximum(ends * edges_an_end - degrees[few], 0)
        return Excerpt(
            opened,
            degrees + np.rint(unseen).astype(np.int64),
            sample,
            max(self._sample.node_count, graph.node_count),
            max(round(self._edge_count(graph, counts, sample, rate)), graph.edge_count),
        )

    def _edge_count(self, graph: Graph, counts: Numbers, sample: Indices, rate: float) -> float:
        if graph.sharing is None and rate > _NEARLY_ALL:
            return rate * self._sample.ends / 2
        # Each edge counts at its less busy end, since the sample has no hubs.
        at_source = (1 + np.sign(counts[graph.target] - counts[graph.source])) / 2
        edges = np.bincount(graph.source, at_source, graph.node_count)
        edges += np.bincount(graph.target, 1 - at_source, graph.node_count)
        return float(self._sample.node_count * edges[sample].mean())

    def with_hubs_shown(self, graph: Graph, nodes: DatabaseNodes, seen: Numbers) -> Graph:
        """Give the graph degrees that exceed `max_degree` just where the true ones do."""
        reader, scope = self._reader, self._reader.scope
        most = min(nodes.projection.max_degree or 0, 1 << 62)
        busy = np.setdiff1d(reader.met[reader.counts > most], self._tested)
        if len(busy):
            text = statement("around/hubs", labels=scope.labels.pattern, types=scope.types or ())
            parameters = {"ids": busy.tolist(), "excluded": self._named.excluded.tolist()}
            [(hubs,)] = reader.runner.run(text, parameters | {"most": most})
            self._tested = np.r_[self._tested, busy]
            self._hubs = np.r_[self._hubs, reader.ids.encode(hubs)]
        is_hub = np.isin(nodes.numbers, np.setdiff1d(self._hubs, self._named.excluded))
        excerpt = self.excerpt(graph, nodes, seen)
        degrees = np.where(is_hub, np.maximum(excerpt.degrees, most + 1), 0)
        return replace(graph, excerpt=replace(excerpt, degrees=degrees))

    def _probe(self, graph: Graph, numbers: Numbers, busy: Numbers) -> None:
        """Count the ends of the busy nodes that may belong to the group.

        A ring's members may have thousands of relationships with a few partners, or outside the
        period. Taken for hubs, they would never be opened.
        """
        is_given = np.isin(numbers, self._named.given)
        next_to_given = np.zeros(graph.node_count, np.bool_)
        next_to_given[graph.target[is_given[graph.source]]] = True
        next_to_given[graph.source[is_given[graph.target]]] = True
        busy = busy[next_to_given[busy] | (graph.degrees[busy] > 2)]
        busy = busy[np.lexsort((numbers[busy], -graph.degrees[busy], ~next_to_given[busy]))]
        likeliest = numbers[busy[: _PROBED_A_ROUND + int(next_to_given[busy].sum())]]
        if len(new := np.setdiff1d(likeliest, self._probed)):
            self._few_ends |= self._reader.few_ends(new, _FEW_ENDS)
            self._probed = np.r_[self._probed, new]
