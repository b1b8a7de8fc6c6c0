"""The starts from triangles, against a count of every triangle."""

import random
from itertools import combinations, islice

import igraph
import numpy as np
import pytest

from dcks_neo4j.solver.groups.triangles import Triangles, later_rows
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.structures.peeling import peel
from tests.solver.graphs import whole_number_csr


def rows_of(graph):
    return whole_number_csr(graph.vcount(), dict.fromkeys(graph.get_edgelist(), 1))


def starts(graph, count, worth=None, covered=()):
    csr, nodes = rows_of(graph), np.arange(graph.vcount())
    worth = np.ones(len(nodes)) if worth is None else worth
    with Workers(1) as workers:
        triangles = Triangles(later_rows(csr, peel(csr)), worth, workers)
    return [
        sorted(start.tolist()) for start in islice(triangles.starts(np.isin(nodes, covered)), count)
    ]


def by_brute_force(graph, worth):
    """The start of each node that is the first of a triangle to be peeled, the densest first."""
    order, scored = peel(rows_of(graph)).order.tolist(), []
    for place, node in enumerate(order):
        later = set(graph.neighbors(node)) & set(order[place:])
        closing = [pair for pair in combinations(later, 2) if graph.are_adjacent(*pair)]
        support = {one: sum(one in pair for pair in closing) for one in later}
        if closing:
            density = sum(worth[u] * worth[v] for u, v in closing) / (1 + len({*sum(closing, ())}))
            best = [one for one in later if 2 * support[one] >= max(support.values())]
            scored.append((density, sorted([node, *best])))
    return [start for _, start in sorted(scored, reverse=True)]


@pytest.mark.parametrize("edges", [60, 120, 250])
def test_the_starts_are_those_of_a_plain_count(edges):
    for seed in range(6):
        random.seed(seed)
        graph = igraph.Graph.Erdos_Renyi(30, m=edges)
        worth = 0.5 + np.random.default_rng(seed).random(30)
        found, expected = starts(graph, 30, worth), by_brute_force(graph, worth)
        assert expected
        assert sorted(found) == sorted(expected)
        assert found[0] == expected[0]


def test_a_clique_is_the_first_start_even_outside_the_innermost_core():
    graph = igraph.Graph.Full(6) + igraph.Graph.Full_Bipartite(20, 20)
    graph.add_edges([(member, 6 + member) for member in range(6)])
    assert starts(graph, 1) == [list(range(6))]


def test_a_covered_clique_gives_no_start():
    graph = igraph.Graph.Full(8) + igraph.Graph.Full(5)
    assert starts(graph, 1) == [list(range(8))]
    assert starts(graph, 1, covered=range(8)) == [list(range(8, 13))]


def test_a_graph_without_triangles_gives_no_start():
    assert starts(igraph.Graph.Full_Bipartite(6, 6), 10) == []
