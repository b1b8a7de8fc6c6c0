"""Both ways to list the edges among some nodes, against a plain scan."""

import numpy as np
import pytest

from dcks_neo4j.solver.structures.inner_edges import inner_edges
from tests.solver.planted import graph_with, hub_edges, ring_edges


@pytest.mark.parametrize("size", [0, 1, 2, 9, 64, 65, 400])
def test_the_edges_are_those_with_both_ends_inside(size):
    graph = graph_with(hub_edges(0, nodes=400), ring_edges(0, range(70)))
    drawn = np.random.default_rng(size).permutation(graph.node_count)[:size]
    for nodes in (drawn, np.arange(size)):
        inside = np.flatnonzero(np.isin(graph.source, nodes) & np.isin(graph.target, nodes))
        assert inner_edges(graph, np.sort(nodes).astype(np.int32)).tolist() == inside.tolist()
        assert graph.edges_within(2 * nodes.tolist()).tolist() == inside.tolist()
