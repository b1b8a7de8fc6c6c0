"""The discounted objective, and the bounds on it."""

import math
import statistics

import igraph
import pytest

from dcks_neo4j import densest_subgraph, densest_subgraphs, density_profile
from tests.solver.graphs import WEIGHTS, brute_force, exact_weight, random_graph, weights_of
from tests.solver.planted import graph_with, hub_edges, ring_edges

RING = list(range(1000, 1015))


def by_the_formula(graph, offset):
    """The graph, with the weights that the manual gives it."""
    weights = graph.es["w"] if weights_of(graph) else [1] * graph.ecount()
    median = statistics.median([w for w in weights if w > 0] or [1])
    degree, discounted = graph.degree(), graph.copy()
    discounted.es["w"] = [
        math.log1p(w / median)
        / math.log(2)
        / math.sqrt((degree[u] + offset) * (degree[v] + offset))
        for w, (u, v) in zip(weights, graph.get_edgelist(), strict=True)
    ]
    return discounted


def check_bound(group, discounted, without=(), include=()):
    best = float(brute_force(discounted, len(group.nodes), include, without))
    value = float(exact_weight(discounted, group.nodes))
    assert group.objective_value == pytest.approx(value, abs=1e-11)
    assert group.upper_bound >= best - 1e-11
    assert group.optimal == (group.upper_bound == group.objective_value)
    return best


@pytest.mark.parametrize("weights", WEIGHTS)
def test_every_rank_is_the_optimum_of_the_documented_formula(weights):
    checked = 0
    for seed in range(8):
        graph, k = random_graph(seed, weights, nodes=(9, 13)), 3 + seed % 3
        if max(graph.connected_components().sizes()) < k:
            continue
        taken = []
        for group in densest_subgraphs(graph, k, 3, weights=weights_of(graph), discount_hubs=True):
            best = check_bound(group, by_the_formula(graph, k), taken)
            assert group.objective_value == pytest.approx(best, abs=1e-11)
            assert group.weight == pytest.approx(float(exact_weight(graph, group.nodes)))
            taken += group.nodes
            checked += group.optimal
    assert checked >= 8


def test_an_included_node_and_a_profile_use_the_same_formula():
    graph = igraph.Graph.Famous("Krackhardt_Kite")
    for group in density_profile(graph, [3, 5, 7, 11], include=8, discount_hubs=True):
        best = check_bound(group, by_the_formula(graph, len(group.nodes)), include=(8,))
        assert (group.objective, group.objective_value) == ("discounted", pytest.approx(best))


def test_the_plain_search_finds_the_hubs_and_the_discounted_one_the_ring():
    graph = graph_with(hub_edges(0), ring_edges(0, RING, 0.6))
    plain, discounted = densest_subgraph(graph, 15), densest_subgraph(graph, 15, discount_hubs=True)
    assert (plain.objective, plain.objective_value) == ("weight", plain.weight)
    assert not set(plain.nodes) & set(RING)
    assert discounted.nodes == RING
    assert discounted.weight == discounted.edge_count == len(graph.edges_within(RING))
    assert discounted.expected_edges < 3 < 40 < plain.expected_edges


def test_a_heavier_ring_wins_but_one_huge_payment_does_not():
    other = [node + 100 for node in RING]
    edges = hub_edges(0), ring_edges(0, RING, 0.6), ring_edges(0, other, 0.6), [(700, 701)]
    graph = graph_with(*edges, weights=(10, 10, 40, 2000))
    groups = densest_subgraphs(graph, 15, 2, discount_hubs=True)
    assert [group.nodes for group in groups] == [other, RING]


def test_expected_edges_and_inside_share():
    group = densest_subgraph(igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)]), 3)
    assert group.expected_edges == pytest.approx((2 * 2 + 2 * 3 + 2 * 3) / 10)
    assert group.inside_share == pytest.approx(6 / 7)
