"""Several groups, groups around given nodes, and one group for each size."""

import random
from dataclasses import replace

import igraph
import numpy as np
import pytest

from dcks_neo4j import (
    InputError,
    NoSubgraphError,
    densest_subgraph,
    densest_subgraphs,
    density_profile,
)
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.solver.driver import rounds
from dcks_neo4j.solver.driver.series import heaviest_first
from tests.solver.graphs import WEIGHTS, brute_force, chain, is_group, random_graph, weights_of


def close_to(optimum):
    return pytest.approx(float(optimum), rel=1e-15, abs=0)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("method", ["auto", "alg3"])
def test_each_group_is_bounded_within_what_the_earlier_ones_leave(weights, method):
    for seed in range(20):
        graph, k, taken = random_graph(seed, weights, nodes=(10, 14)), 2 + seed % 3, []
        if brute_force(graph, k) is None:
            continue
        groups = densest_subgraphs(graph, k, top=9, weights=weights_of(graph), method=method)
        for rank, group in enumerate(groups, 1):
            optimum = brute_force(graph, k, without=taken)
            assert group.rank == rank
            assert is_group(graph, group.nodes, k)
            assert not set(group.nodes) & set(taken)
            assert group.upper_bound >= optimum * (1 - 1e-15)
            assert not group.optimal or group.weight == close_to(optimum)
            assert group.optimal or method != "auto"
            taken += group.nodes
        assert brute_force(graph, k, without=taken) is None
        assert [g.weight for g in groups] == sorted((g.weight for g in groups), reverse=True)


def test_a_heavier_group_found_late_moves_up_and_takes_that_places_bound():
    found = densest_subgraph(igraph.Graph.Full(3), 3)
    early = replace(found, weight=5, upper_bound=9, optimal=False)
    late = replace(found, weight=7, upper_bound=7, optimal=True)
    ranked = [(g.weight, g.upper_bound, g.optimal) for g in heaviest_first([early, late], 99)]
    assert ranked == [(7, 9, False), (5, 9, False)]


def test_ten_planted_groups_are_recovered_from_100_000_nodes():
    rng = np.random.default_rng(0)
    planted = rng.choice(100_000, (10, 30), replace=False)
    pairs = np.array(igraph.Graph.Full(30).get_edgelist())
    dense = [group[pairs[rng.random(len(pairs)) < 0.7]] for group in planted]
    edges = np.vstack([rng.integers(0, 100_000, (400_000, 2)), *dense])
    groups = densest_subgraphs(Graph.from_edges(100_000, *edges.T), 30, top=10)
    assert sorted(group.nodes for group in groups) == sorted(np.sort(planted).tolist())


@pytest.mark.parametrize("weights", WEIGHTS)
def test_included_nodes_against_brute_force(weights):
    outcomes = set()
    for seed in range(60):
        graph, rng = random_graph(seed, weights, nodes=(7, 13)), random.Random(seed)
        include = rng.sample(range(graph.vcount()), rng.randint(1, 3))
        k = rng.randint(len(include), 7)
        optimum = brute_force(graph, k, include)
        outcomes.add(optimum is None)
        if optimum is None:
            with pytest.raises(NoSubgraphError) as refusal:
                densest_subgraph(graph, k, weights=weights_of(graph), include=include)
            assert "may exist" not in str(refusal.value)
            continue
        best = densest_subgraph(graph, k, weights=weights_of(graph), include=include)
        assert is_group(graph, best.nodes, k)
        assert set(include) <= set(best.nodes)
        assert best.upper_bound >= optimum * (1 - 1e-15)
        assert not best.optimal or best.weight == close_to(optimum)
        assert best.optimal or weights == "1e-9 to 1e12"
    assert outcomes == {True, False}


SPIDER = igraph.Graph([(0, 1), (1, 2), (0, 3), (3, 4), (0, 5), (5, 6), (7, 8)])


@pytest.mark.parametrize(
    ("include", "k", "error", "words"),
    [
        ([99], 3, InputError, "Cannot include 99: the graph has no such node"),
        ([-1], 3, InputError, "no such node"),
        ([0, 1, 2], 2, InputError, "3 nodes are to be included, but k is 2"),
        ([0, 7], 3, NoSubgraphError, "0 and 7 are in different components"),
        ([7], 3, NoSubgraphError, "its component has 2"),
        ([2, 4], 4, NoSubgraphError, "shortest path from 2 to 4 has 5"),
        ([2, 4, 6], 6, NoSubgraphError, "cannot be joined within 6 nodes"),
    ],
)
def test_each_way_that_including_fails_has_its_own_message(include, k, error, words):
    with pytest.raises(error, match=words):
        densest_subgraph(SPIDER, k, include=include)


def test_impossibility_is_not_claimed_without_a_proof(monkeypatch):
    monkeypatch.setattr(rounds, "_looks_closable", lambda state: False)
    with pytest.raises(NoSubgraphError, match="though one may exist"):
        densest_subgraph(SPIDER, 6, include=[2, 4, 6])


def test_included_nodes_bind_the_first_group_only():
    groups = densest_subgraphs(chain(6, 1, gap=9), 4, top=2, include=[15])
    assert [(g.rank, g.weight) for g in groups] == [(1, 3), (2, 6)]


def test_the_papers_algorithms_refuse_included_nodes():
    with pytest.raises(InputError, match="Use 'auto' or 'exact'"):
        densest_subgraph(SPIDER, 3, include=[0], method="portfolio")


@pytest.mark.parametrize("weights", ["none", "decimals", "1e-9 to 1e12"])
@pytest.mark.parametrize("include", [(), (0, 1)])
def test_a_profile_has_the_optimum_of_every_size_that_has_one(weights, include):
    for seed in range(15):
        graph = random_graph(seed, weights, nodes=(8, 12))
        optima = {k: brute_force(graph, k, include) for k in range(2, 9)}
        expected = {k: optimum for k, optimum in optima.items() if optimum is not None}
        if expected:
            groups = density_profile(
                graph, range(8, 1, -1), weights=weights_of(graph), include=include
            )
            assert [len(group.nodes) for group in groups] == list(expected)
            for group, optimum in zip(groups, expected.values(), strict=True):
                assert group.upper_bound >= optimum * (1 - 1e-15)
                assert group.weight == close_to(optimum) or (include and not group.optimal)
