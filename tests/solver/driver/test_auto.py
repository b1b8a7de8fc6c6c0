import math
import random
import threading

import igraph
import numpy as np
import pytest

from dcks_neo4j import densest_subgraph
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.options import Search
from dcks_neo4j.solver.driver import paper, rounds
from dcks_neo4j.solver.driver.solving import solve
from dcks_neo4j.sources.python import as_graph
from tests.solver.graphs import (
    WEIGHTS,
    brute_force,
    chain,
    exact_weight,
    is_group,
    random_graph,
    weights_of,
)


@pytest.fixture(scope="module")
def hard():
    """No quick proof exists for a graph without structure."""
    return igraph.Graph.Adjacency(
        np.triu(np.random.default_rng(1).random((150, 150)) < 0.3, 1).tolist(), "upper"
    )


@pytest.fixture
def search_only(monkeypatch):
    monkeypatch.setattr(rounds, "_looks_closable", lambda state: False)
    monkeypatch.setattr(paper, "algorithms_for", lambda csr: ())


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("method", ["auto", "exact"])
def test_small_graphs_are_solved_and_proved(weights, method):
    for seed in range(40):
        graph = random_graph(seed + 1000 * len(method), weights)
        k = random.Random(seed).randint(1, max(graph.connected_components().sizes()))
        best = densest_subgraph(graph, k, weights=weights_of(graph), method=method, seed=seed)
        alone = densest_subgraph(graph, k, weights=weights_of(graph), method="portfolio")
        optimum = float(brute_force(graph, k))
        assert is_group(graph, best.nodes, k)
        assert best.weight == float(exact_weight(graph, best.nodes))
        assert best.weight == pytest.approx(optimum, rel=1e-15, abs=0)
        assert best.optimal
        assert best.upper_bound == best.weight >= alone.weight * (1 - 1e-15)
        assert alone.upper_bound >= optimum * (1 - 1e-15)
        assert not alone.optimal or alone.weight >= optimum * (1 - 1e-15)


@pytest.mark.usefixtures("search_only")
def test_the_search_alone_crosses_weak_bridges_to_join_the_right_cliques():
    graph = chain(5, 9, 3, 9, 4, 8, gap=3)
    best = densest_subgraph(graph, 27)
    assert is_group(graph, best.nodes, 27)
    assert best.weight == 36 + 3 + 36 + 8


def test_bridges_are_found_outside_the_dense_part_of_a_large_graph():
    graph = igraph.Graph.Lattice([150, 150], circular=False) + chain(15, 15, gap=6)
    graph.add_edge(0, 150 * 150 + 17)
    best = densest_subgraph(graph, 36)
    assert is_group(graph, best.nodes, 36)
    assert best.weight == 2 * 105 + 7 <= best.upper_bound


def test_a_long_path():
    best = densest_subgraph(igraph.Graph.Ring(200_000, circular=False), 5000)
    assert (best.weight, best.optimal) == (4999, True)
    assert best.nodes == list(range(best.nodes[0], best.nodes[0] + 5000))


def test_a_weighted_path_gets_its_heaviest_window():
    weights = np.random.default_rng(0).integers(0, 100, 2999)
    best = densest_subgraph(igraph.Graph.Ring(3000, circular=False), 30, weights=weights)
    assert best.weight == np.convolve(weights, np.ones(29), "valid").max()


@pytest.mark.parametrize("method", ["auto", "portfolio", "alg5"])
def test_a_star_with_a_million_leaves(method):
    leaves = np.arange(1, 1_000_001)
    best = densest_subgraph(Graph.from_edges(1_000_001, 0 * leaves, leaves), 50, method=method)
    assert (best.weight, best.optimal, best.nodes[0]) == (49, True, 0)


@pytest.mark.parametrize(("left", "right", "k"), [(30, 30, 21), (4, 500, 40), (100, 200, 100)])
def test_complete_bipartite_graphs_are_proved(left, right, k):
    best = densest_subgraph(igraph.Graph.Full_Bipartite(left, right), k)
    assert (best.weight, best.optimal) == (min(left, k // 2) * (k - min(left, k // 2)), True)


def test_a_small_group_of_ordinary_degree_is_found_beside_a_larger_core():
    rng = np.random.default_rng(0)
    noise = rng.integers(0, 20_000, (200_000, 2))
    clique = np.array(igraph.Graph.Full(8).get_edgelist()) * 2000
    best = densest_subgraph(Graph.from_edges(20_000, *np.vstack([noise, clique]).T), 8)
    assert best.nodes == list(range(0, 16_000, 2000))


def test_the_seed_alone_decides_the_answer(hard):
    answers = [densest_subgraph(hard, 40, seed=7, threads=threads) for threads in (1, 2, 5)]
    assert not answers[0].optimal
    assert answers[0] == answers[1] == answers[2]


def test_isolated_nodes_do_not_change_the_answer():
    graph = igraph.Graph.Lattice([6, 6], circular=False)
    spread = igraph.Graph(72, [(2 * u, 2 * v) for u, v in graph.get_edgelist()])
    assert densest_subgraph(spread, 7).nodes == [2 * v for v in densest_subgraph(graph, 7).nodes]


@pytest.mark.parametrize("method", ["auto", "exact", "portfolio"])
@pytest.mark.parametrize("limit", [1e-9, 0.05])
def test_at_the_time_limit_there_is_an_answer_and_a_bound(hard, method, limit):
    best = densest_subgraph(hard, 40, method=method, time_limit=limit)
    assert is_group(hard, best.nodes, 40)
    assert not best.optimal
    assert best.weight < best.upper_bound <= math.comb(40, 2)
    assert best.verdict.startswith("within ")


def test_a_search_that_would_never_end_can_be_stopped(hard):
    stop = threading.Event()
    threading.Timer(0.2, stop.set).start()
    with pytest.raises(KeyboardInterrupt):
        solve(as_graph(hard, None), Search(k=40, method="exact"), stop)


@pytest.mark.usefixtures("search_only")
def test_the_whole_portfolio_runs_when_no_bound_shows_its_guarantee(monkeypatch):
    """Heavy edges too far apart to join: the answer is under 2/k of the load bound."""
    monkeypatch.setattr(paper, "run_paper", lambda state, method: asked.append(method))
    monkeypatch.setattr(paper, "paper_ratio", lambda *_: 1.5)
    asked = []
    path = igraph.Graph.Ring(60, circular=False)
    densest_subgraph(path, 6, weights=[edge % 10 == 0 for edge in range(59)])
    assert asked == ["portfolio"]
