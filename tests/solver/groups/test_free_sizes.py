"""Groups at their own sizes."""

import random
from itertools import combinations

import igraph
import numpy as np
import pytest

from dcks_neo4j import InputError, NoSubgraphError, dense_groups, densest_subgraph
from tests.rings import NO_TIME
from tests.solver.graphs import (
    WEIGHTS,
    brute_force,
    chain,
    exact_weight,
    is_group,
    random_graph,
    weights_of,
)
from tests.solver.objectives.test_discount import by_the_formula, check_bound
from tests.solver.planted import block_edges, graph_with, hub_edges, ring_edges

LARGE, SMALL = list(range(1000, 1030)), list(range(1100, 1108))
USERS, PRODUCTS = list(range(1200, 1215)), list(range(1500, 1515))


@pytest.fixture(scope="module")
def hidden():
    rings = ring_edges(0, LARGE, 0.6), ring_edges(0, SMALL)
    return graph_with(hub_edges(0), *rings, block_edges(0, USERS, PRODUCTS, 0.6))


def test_it_finds_each_hidden_group_whole_and_nothing_else(hidden):
    groups = dense_groups(hidden)
    assert sorted(group.nodes for group in groups) == [LARGE, SMALL, USERS + PRODUCTS]
    assert groups[0].nodes == LARGE
    assert [(group.rank, group.objective) for group in groups] == [
        (rank, "discounted") for rank in (1, 2, 3)
    ]
    assert dense_groups(hidden, threads=1) == groups


def test_sizes_and_top_limit_the_groups(hidden):
    groups = dense_groups(hidden, sizes=(10, 12), top=2)
    assert [10 <= len(group.nodes) <= 12 for group in groups] == [True, True]
    assert not set(groups[0].nodes) & set(groups[1].nodes)


@pytest.mark.parametrize("seed", range(4))
def test_chance_yields_no_group(seed, caplog):
    random.seed(seed)
    for nodes, edges in ((20, 40), (60, 900), (500, 600), (500, 3000)):
        graph = igraph.Graph.Erdos_Renyi(nodes, m=edges)
        assert dense_groups(graph) == []
        assert dense_groups(graph, weights=[random.expovariate(1) for _ in range(edges)]) == []
    assert dense_groups(graph_with(hub_edges(seed))) == []
    assert "chance explains" in caplog.text


@pytest.mark.parametrize("missing", [0, 5])
def test_a_heavy_block_stands_out_in_a_complete_graph(missing):
    pairs, rng = np.array(list(combinations(range(80), 2))), np.random.default_rng(0)
    pairs = pairs[: len(pairs) - missing]
    weights = rng.random(len(pairs)) + 2 * (pairs.max(axis=1) < 12)
    groups = dense_groups(igraph.Graph(pairs.tolist()), weights=weights)
    assert [group.nodes for group in groups] == [list(range(12))]


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("discount_hubs", [True, False])
@pytest.mark.parametrize("weighted", [False, True])
def test_each_bound_holds_for_its_size_in_what_is_left(weighted, discount_hubs, method):
    for seed in range(3):
        rng, graph = random.Random(seed), chain(5, 6, 5, gap=0)
        graph.delete_edges(rng.sample(graph.incident(7), 1))
        if weighted:
            graph.es["w"] = [1 + rng.random() for _ in graph.es]
        options = {"weights": weights_of(graph), "discount_hubs": discount_hubs, "method": method}
        groups, taken = dense_groups(graph, sizes=(4, 7), **options), []
        assert len(groups) >= 2
        for group in groups:
            assert is_group(graph, group.nodes, len(group.nodes))
            assert not set(taken) & set(group.nodes)
            best = check_bound(group, by_the_formula(graph, 20) if discount_hubs else graph, taken)
            assert group.upper_bound == pytest.approx(best)
            taken += group.nodes


@pytest.mark.parametrize("discount_hubs", [True, False])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_no_connected_set_beats_the_bound_of_a_group_in_a_random_graph(weights, discount_hubs):
    checked = 0
    for seed in range(6):
        graph, taken = random_graph(seed, weights, nodes=(11, 14)), []
        if max(graph.connected_components().sizes()) < 4:
            continue
        options = {"weights": weights_of(graph), "discount_hubs": discount_hubs}
        worth = by_the_formula(graph, 20) if discount_hubs else graph
        for group in dense_groups(graph, sizes=(4, 6), min_surprise=-100, **options):
            best = float(brute_force(worth, len(group.nodes), without=taken))
            value, slack = float(exact_weight(worth, group.nodes)), 1e-11 * max(best, discount_hubs)
            assert group.objective_value == pytest.approx(value, abs=slack)
            assert group.upper_bound >= best - slack
            assert not group.optimal or value >= best - slack
            taken += group.nodes
            checked += 1
    assert checked >= 3


def test_a_heavier_group_elsewhere_keeps_a_group_from_being_called_optimal():
    hubs, ring = list(range(12)), list(range(1000, 1012))
    graph = graph_with(hub_edges(0), ring_edges(0, hubs), ring_edges(0, ring, 0.8))
    [group] = dense_groups(graph, sizes=(12, 12), discount_hubs=False)
    assert (group.nodes, group.optimal, group.upper_bound) == (ring, False, 66)


def test_a_time_limit_that_has_passed_still_gives_valid_groups(hidden):
    groups = dense_groups(hidden, time_limit=NO_TIME)
    assert groups
    assert not groups.complete
    for group in groups:
        assert group.to_igraph().is_connected()
        assert group.upper_bound >= group.objective_value > 0


@pytest.mark.parametrize(
    ("options", "error", "phrase"),
    [
        ({"sizes": 10}, InputError, "the least and the greatest size"),
        ({"sizes": (9, 6)}, InputError, "runs backwards"),
        ({"method": "alg1"}, InputError, "need one size"),
        ({"sizes": (50, 60)}, NoSubgraphError, "largest component has 11"),
    ],
)
def test_mistakes(options, error, phrase):
    with pytest.raises(error, match=phrase):
        dense_groups(chain(5, 5), **options)


@pytest.mark.parametrize("k", [None, (3, 5), "3..5"])
def test_a_search_for_one_size_takes_no_range(k):
    with pytest.raises(InputError, match="k must be a positive integer"):
        densest_subgraph(chain(5, 5), k)


@pytest.mark.parametrize("graph", [igraph.Graph(3), igraph.Graph.Full(4) * 3])
def test_a_graph_too_small_for_the_usual_sizes_has_no_groups(graph):
    assert dense_groups(graph) == []


def test_large_amounts_between_hubs_do_not_stand_out():
    edges = hub_edges(0), ring_edges(0, range(8)), ring_edges(0, SMALL)
    assert [group.nodes for group in dense_groups(graph_with(*edges, weights=(1, 20, 1)))] == [
        SMALL
    ]
