"""Whole searches against brute force, on awkward weights and by the paths of large graphs."""

import random

import pytest

from dcks_neo4j import densest_subgraph, densest_subgraphs
from tests.solver.graphs import brute_force, exact_weight, is_group, random_graph

ROUNDING = 1e-14  # what `optimal` allows for weights that are no decimals

# Each takes a random generator and an edge's two ends.
AWKWARD = {
    "thirds": lambda rng, u, v: rng.randint(1, 5) / 3,
    "sevenths a bit apart": lambda rng, u, v: rng.randint(1, 3) / 7 + rng.randint(0, 1) * 2.0**-54,
    "a heavy hub": lambda rng, u, v: 1e14 if u == 0 else rng.randint(1, 99),
    "payments with a hub": lambda rng, u, v: 1e7 if u == 0 else rng.randint(1, 99) / 10**6,
    "a scale for each rank": lambda rng, u, v: (1 + rng.random()) * 1e20 ** -(v // 4),
}


def awkward_graph(seed, kind):
    """Node 0 is next to most others."""
    graph, rng = random_graph(seed, nodes=(11, 14)), random.Random(seed)
    graph.add_edges((0, v) for v in range(1, graph.vcount()) if rng.random() < 0.7)
    graph.simplify()
    graph.es["w"] = [AWKWARD[kind](rng, *sorted(edge.tuple)) for edge in graph.es]
    return graph


def assert_true_claims(graph, group, k, without=()):
    optimum = float(brute_force(graph, k, without=without))
    assert is_group(graph, group.nodes, k)
    assert not set(group.nodes) & set(without)
    assert group.weight == float(exact_weight(graph, group.nodes))
    assert group.upper_bound >= optimum * (1 - ROUNDING)
    assert not group.optimal or group.weight >= optimum * (1 - ROUNDING)
    assert group.guarantee is None or group.weight * group.guarantee >= optimum * (1 - ROUNDING)


@pytest.mark.usefixtures("paths")
@pytest.mark.parametrize("kind", AWKWARD)
@pytest.mark.parametrize("method", ["exact", "alg1"])
def test_each_ranks_claims_hold_in_what_is_left(kind, method):
    later_ranks = 0
    for seed in range(8):
        graph, k, taken = awkward_graph(seed, kind), 3 + seed % 2, []
        for group in densest_subgraphs(graph, k, top=4, weights="w", method=method, threads=1):
            assert_true_claims(graph, group, k, taken)
            if taken:
                rest = graph.induced_subgraph(set(range(graph.vcount())) - set(taken))
                fresh = densest_subgraph(rest, k, weights="w", method="exact", threads=1)
                assert group.upper_bound >= fresh.weight * (1 - ROUNDING)
                later_ranks += 1
            taken += group.nodes
    assert later_ranks >= 8


@pytest.mark.parametrize("kind", ["thirds", "sevenths a bit apart"])
def test_the_deletions_end_on_fractions_that_nearly_tie(kind):
    rng = random.Random(0)
    for seed in range(150):
        graph = random_graph(seed, nodes=(5, 7)).connected_components().giant()
        if graph.vcount() > 3:
            graph.es["w"] = [AWKWARD[kind](rng, *edge.tuple) for edge in graph.es]
            best = densest_subgraph(graph, 3, weights="w", method="alg1", threads=1)
            assert_true_claims(graph, best, 3)
