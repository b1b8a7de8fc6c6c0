"""The graph of one window's events, or of several windows side by side."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.edges import Edges, weigh_at_least
from ...model.graph import Graph
from ...model.merging import places_of
from ...model.nodes import NumberedNodes
from ...model.one_mode import one_mode
from ...model.sharing import Links, Sharing, pairs_up_to
from ..objectives.discount import usual_weight
from ..runtime.compiled import Floats, Ints
from ..structures.csr import NO_NODES, positions
from .history import History, Window

_LEAST_PAIRS = 2_000_000  # that middle nodes may always make in a search for starts


class GraphSnapshot(NamedTuple):
    graph: Graph
    nodes: Ints  # the whole graph's index of each node
    middles: Ints  # and of each middle node

    def local(self, nodes: Ints) -> Ints:
        """The indices here of those of the whole graph's ascending `nodes` that a window has."""
        return places_of(nodes, self.nodes).astype(np.int32)


class Snapshots:
    def __init__(self, history: History) -> None:
        self._history, self._graph = history, history.graph
        self._usual = 1.0 if history.weight is None else usual_weight(history.weight)

    def exact(self, window: Window) -> GraphSnapshot:
        """The graph that a pull of only this window would give, without its lone nodes."""
        snapshot = self._joined(self._unjoined(*self._events(window), self._aggregate))
        graph, least = snapshot.graph, self._history.timeline.min_weight
        if least is None or graph.weight is None:
            return snapshot
        kept = weigh_at_least(graph.weight, least)
        graph = replace(
            graph, source=graph.source[kept], target=graph.target[kept], weight=graph.weight[kept]
        )
        return snapshot._replace(graph=graph)

    def for_chance(self, window: Window) -> GraphSnapshot:
        """Shared values are judged by their links, so this makes no pairs of them."""
        return self._unjoined(*self._events(window), self._aggregate)

    def for_shaping(self, window: Window) -> GraphSnapshot:
        edges, nodes = self._events(window)
        ranks = np.arange(*window, dtype=np.int32)
        return self.by_novelty(
            edges._replace(weight=1 / self._history.chains.repeats[ranks]), ranks, nodes
        )

    def by_novelty(self, edges: Edges, ranks: Ints, nodes: Ints) -> GraphSnapshot:
        """The `edges` weigh the share of their pair's events that they stand for.

        So a pair that deals all the time counts for little. The user's weights count as well.
        """
        history, weight = self._history, edges.weight
        assert weight is not None
        if history.weight is not None and self._aggregate != "count":
            weight = weight * history.weight[ranks] / self._usual
        edges = edges._replace(weight=None if (weight == 1).all() else weight)
        return self._joined(self._unjoined(edges, nodes, "sum"), most_pairs=self._most_pairs)

    @property
    def _aggregate(self) -> str | None:
        return self._history.timeline.aggregate

    @property
    def _most_pairs(self) -> int:
        return max(self._graph.edge_count // 2, _LEAST_PAIRS)

    def _events(self, window: Window) -> tuple[Edges, Ints]:
        """The window's events among its own nodes, numbered from 0, and those nodes."""
        history, span = self._history, slice(*window)
        source, target = history.chains.source[span], history.chains.target[span]
        active = np.zeros(history.node_count, np.bool_)
        active[source] = active[target] = True
        nodes, renamed = positions(active), np.empty(len(active), np.int32)
        renamed[nodes] = np.arange(len(nodes), dtype=np.int32)
        weight = None if history.weight is None else history.weight[span]
        return Edges(renamed[source], renamed[target], weight), nodes

    def _unjoined(self, edges: Edges, nodes: Ints, aggregate: str | None) -> GraphSnapshot:
        """The direct edges and, with `via`, the links. Their members are not yet joined."""
        whole = self._graph.sharing
        if whole is None:
            return GraphSnapshot(
                Graph.from_edges(len(nodes), *edges, aggregate=aggregate), nodes, NO_NODES
            )
        is_middle = nodes >= self._graph.node_count
        members, middles = nodes[~is_middle], nodes[is_middle] - self._graph.node_count
        renamed = np.where(is_middle, is_middle.cumsum(), (~is_middle).cumsum()) - 1
        source, target, is_link = (
            renamed[edges.source],
            renamed[edges.target],
            is_middle[edges.target],
        )
        weight: Floats | None = None if edges.weight is None else edges.weight[~is_link]
        graph = Graph.from_edges(
            len(members), source[~is_link], target[~is_link], weight, aggregate=aggregate
        )
        worth = None if whole.links.weight is None else whole.links.weight[middles]
        links = Links.of(source[is_link], target[is_link], whole.links.middles, worth)
        direct = whole.direct and Edges(graph.source, graph.target, graph.weight)
        sharing = replace(whole, links=links, joining=links.joining(len(members)), direct=direct)
        return GraphSnapshot(replace(graph, sharing=sharing), members, middles)

    def _joined(self, snapshot: GraphSnapshot, most_pairs: float = np.inf) -> GraphSnapshot:
        """To stay under `most_pairs`, the most crowded middle nodes join nobody."""
        count, sharing = snapshot.graph.node_count, snapshot.graph.sharing
        if sharing is None:
            return snapshot
        joining = sharing.links.joining(_most_shared(sharing, most_pairs))
        graph = one_mode(count, NumberedNodes(count), replace(sharing, joining=joining))
        return snapshot._replace(graph=graph)


def _most_shared(sharing: Sharing, most_pairs: float) -> int:
    fitting = int(pairs_up_to(sharing.links.sizes).searchsorted(most_pairs, side="right")) - 1
    return min(max(fitting, 2), sharing.max_shared)
