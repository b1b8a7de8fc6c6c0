"""The plain search finds rings that lie outside the graph's dense end."""

import numpy as np
import pytest

from dcks_neo4j import densest_subgraphs
from dcks_neo4j.solver.driver import beyond_core
from tests.solver.planted import block_edges, graph_with, ring_edges

RING = list(range(3000, 3030))
HIDDEN = {"ring": ring_edges(0, RING, 0.6), "block": block_edges(0, RING[:15], RING[15:], 1.0)}


@pytest.mark.parametrize("hidden", HIDDEN)
@pytest.mark.parametrize("large", [False, True])
def test_a_ring_behind_a_wide_core_is_a_start_and_is_found(hidden, large, monkeypatch):
    if large:
        monkeypatch.setattr(beyond_core, "_WHOLE_GRAPH_EDGES", 1000)
        monkeypatch.setattr(beyond_core, "_MOST_EDGE_ENDS", 40_000)
    offered, starts = [], beyond_core.BeyondCore.starts

    def recorded(self, reduced, state):
        found = starts(self, reduced, state)
        offered.extend(reduced.nodes[group].tolist() for group in found)
        return found

    monkeypatch.setattr(beyond_core.BeyondCore, "starts", recorded)
    core = np.random.default_rng(0).integers(0, 1500, (30_000, 2))
    graph = graph_with(core, HIDDEN[hidden], [(node, node - 3000) for node in RING])
    assert densest_subgraphs(graph, 30, 1)[0].nodes == RING
    assert RING in offered
