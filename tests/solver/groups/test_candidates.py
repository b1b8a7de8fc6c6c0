"""Blatant groups are found, whatever surrounds them and whatever the seed."""

import igraph
import numpy as np
import pytest

from benchmarks.recipes import ring_with_victims
from dcks_neo4j import dense_groups, densest_subgraph
from tests.solver.planted import block_edges, even_edges, graph_with, hub_edges, ring_edges

pytestmark = pytest.mark.usefixtures("loose_bounds")


def members(groups):
    return [group.nodes for group in groups]


@pytest.mark.parametrize("size", [5, 8, 12, 24])
@pytest.mark.parametrize("victims", [6, 15, 40])
def test_a_ring_is_found_without_its_victims(size, victims):
    for seed in (size + victims, size * victims):
        graph, ring = ring_with_victims(seed, size, victims, edges=1000)
        assert members(dense_groups(graph, seed=seed)) == [ring]


@pytest.mark.parametrize("seed", range(3))
def test_a_ring_with_victims_is_found_where_few_nodes_can_be_tried(seed):
    graph, ring = ring_with_victims(seed, 12, 15)
    assert members(dense_groups(graph, seed=seed)) == [ring]


@pytest.mark.parametrize(("size", "victims"), [(6, 6), (8, 15), (12, 40)])
def test_a_ring_is_found_if_its_victims_have_other_dealings(size, victims):
    ring, rng = list(range(5000, 5000 + size)), np.random.default_rng(size)
    paid = np.column_stack([rng.integers(0, 5000, size * victims), ring * victims])
    graph = graph_with(even_edges(0, 5000, 10_000), ring_edges(0, ring), paid)
    assert members(dense_groups(graph)) == [ring]


@pytest.mark.parametrize("seed", range(2))
def test_a_small_ring_is_found_beside_a_denser_core_of_hubs(seed):
    ring = list(range(3000, 3007))
    cover = block_edges(seed, ring, range(40), 0.2)
    graph = graph_with(hub_edges(seed, 4000, 20_000), ring_edges(0, ring), cover)
    assert members(dense_groups(graph, seed=seed)) == [ring]


def test_a_block_without_triangles_is_found():
    users, shops = list(range(1000, 1012)), list(range(1012, 1018))
    graph = graph_with(even_edges(0), block_edges(0, users, shops, 1.0), [(1000, 0), (1012, 1)])
    assert members(dense_groups(graph)) == [users + shops]


@pytest.mark.parametrize("others", [igraph.Graph.Full(2) * 1000, igraph.Graph.Star(30) * 100])
def test_a_ring_is_found_where_every_other_edge_has_a_leaf(others):
    assert members(dense_groups(igraph.Graph.Full(12) + others)) == [list(range(12))]


@pytest.mark.parametrize(("size", "victims", "pays"), [(8, 40, 2), (12, 15, 2), (24, 40, 3)])
def test_a_ring_is_found_if_its_victims_pay_several_members(size, victims, pays):
    ring, rng = list(range(2500, 2500 + size)), np.random.default_rng(0)
    payers = range(3000, 3000 + size * victims)
    paid = [(payer, one) for payer in payers for one in rng.choice(ring, pays, replace=False)]
    graph = graph_with(even_edges(0, 2500, 5000), ring_edges(0, ring), paid)
    assert members(dense_groups(graph)) == [ring]
    assert dense_groups(graph, around=ring[0])[0].nodes == ring
    assert densest_subgraph(graph, size, around=ring[0]).nodes == ring
