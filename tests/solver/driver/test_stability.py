"""Stored groups are starting points, and win ties."""

from dataclasses import replace
from itertools import combinations

import igraph
import numpy as np
import pytest

from dcks_neo4j import dense_groups, densest_subgraph, densest_subgraphs
from dcks_neo4j.sources.python import as_graph
from tests.solver.graphs import chain, connected_graph, exact_weight, is_group, weights_of


def after(graph, *stored):
    groups = tuple(np.array(sorted(group), np.int32) for group in stored)
    return replace(as_graph(graph, weights_of(graph)), stored_groups=groups)


@pytest.mark.parametrize("method", ["auto", "exact", "portfolio"])
def test_stored_groups_win_ties_in_their_order(method):
    stored = [[12, 13, 14, 15], [1, 2, 3, 4], [6, 7, 9, 10]]
    groups = densest_subgraphs(after(chain(5, 5, 5), *stored), 4, 3, method=method)
    assert [group.nodes for group in groups] == stored


def test_a_heavier_group_still_replaces_the_stored_one():
    assert densest_subgraph(after(chain(4, 5), range(5)), 5).nodes == list(range(5, 10))


@pytest.mark.parametrize("weights", ["none", "integers with zeros", "decimals"])
def test_of_the_best_answers_it_takes_one_with_most_stored_members(weights):
    for seed in range(12):
        graph = connected_graph(seed, weights, nodes=(9, 12))
        k, rng = min(5, graph.vcount()), np.random.default_rng(seed)
        stored = set(rng.permutation(graph.vcount())[: k + seed % 3 - 1].tolist())

        def merit(nodes, graph=graph, stored=stored):
            return round(float(exact_weight(graph, nodes)), 9), len(stored & set(nodes))

        answers = (s for s in combinations(range(graph.vcount()), k) if is_group(graph, s, k))
        assert merit(densest_subgraph(after(graph, stored), k).nodes) == max(map(merit, answers))


def test_it_is_never_lighter_than_the_stored_group_even_without_time():
    graph = igraph.Graph.Lattice([40, 40], circular=False)
    square = [40 * row + column for row in range(20, 30) for column in range(5, 15)]
    assert densest_subgraph(after(graph, square), 100, time_limit=1e-6).nodes == square


def test_free_sizes_keep_their_members_and_order():
    stored = [list(range(20, 26)), list(range(1, 7)), list(range(12, 18))]
    graph = igraph.Graph.Full(9) * 3
    assert [group.nodes for group in dense_groups(after(graph, *stored), sizes=(5, 6))] == stored
