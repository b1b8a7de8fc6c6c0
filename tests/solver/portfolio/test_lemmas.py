"""The inequalities of docs/internals/guarantee.md, on graphs where a poor answer fails them."""

import math
import random
from fractions import Fraction
from itertools import combinations

import igraph
import numpy as np
import pytest

from dcks_neo4j import densest_subgraph
from dcks_neo4j.solver.portfolio import alg4_walks, centers, run_algorithm
from dcks_neo4j.solver.portfolio.alg1_peeling import delete_removable, procedure_2, removable
from dcks_neo4j.solver.portfolio.alg3_degrees import highest_degrees
from dcks_neo4j.solver.portfolio.attachment import attach, procedure_1
from dcks_neo4j.solver.portfolio.guarantee import paper_ratio
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.structures.csr import Part
from tests.solver.graphs import chain, csr_of, density, exact_weight, is_group, lumpy_graph

WORKERS = Workers(1)
A_TREE = 2  # any connected answer comes near this density, so a lemma must promise more


def halves(k):
    return k // 2, k - k // 2


def among_hubs(dense, hubs, seed=0, joined=True):
    """`dense`, with a path of stars hung on it whose centres outrank its nodes; shuffled."""
    graph, leaves = dense.copy(), dense.maxdegree() + 2
    for at in range(hubs):
        graph += igraph.Graph.Star(leaves + 1)
        if at or joined:
            graph.add_edge(graph.vcount() - leaves - 2, graph.vcount() - 1)
    order = random.Random(seed).sample(range(graph.vcount()), graph.vcount())
    return graph.permute_vertices(order)


def some_pairs(pairs, share, seed):
    rng = random.Random(seed)
    return igraph.Graph([pair for pair in pairs if rng.random() < share])


def test_the_reported_ratios():
    assert paper_ratio("alg1", 100, 50, weighted=False) == 48
    assert paper_ratio("alg1", 100, 25, weighted=True) == 192
    assert paper_ratio("alg2", 100, 10, weighted=False) == 40
    assert paper_ratio("alg2", 100, 3, weighted=False) == 150
    assert paper_ratio("portfolio", 100_000, 11, weighted=False) == pytest.approx(700)
    assert paper_ratio("portfolio", 100_000, 10, weighted=True) == 5
    assert paper_ratio("alg4", 100, 10, weighted=False) is None


@pytest.mark.parametrize("k", [6, 7, 10])
def test_lemma_2_1_one_node_fewer_costs_the_optimum_under_two_in_density(k):
    graph = among_hubs(igraph.Graph.Full(k), hubs=k)
    best, smaller = (densest_subgraph(graph, size, method="exact") for size in (k, k - 1))
    assert best.density == k - 1
    assert smaller.density > best.density - 2 > A_TREE
    # The lemma's proof, without its rounding: the node of least degree has at most 2/k.
    assert smaller.weight * k >= best.weight * (k - 2)


@pytest.mark.parametrize("weighted", [False, True])
def test_inequality_1_procedure_1_keeps_its_share_of_the_density(weighted):
    """With weights, only a matching has any: a half must be given its own partners."""
    graph = igraph.Graph.Full_Bipartite(30, 30)
    if weighted:
        graph.es["w"] = [int(v - u == 30) for u, v in graph.get_edgelist()]
    assert not removable(csr_of(graph)).any()
    for k in range(2, 60):
        nodes, (a, b) = procedure_1(csr_of(graph), k), halves(k)
        assert is_group(graph, nodes, k)
        assert density(graph, nodes) >= Fraction(a * b, 60 * k) * density(graph)


@pytest.mark.parametrize("weighted", [False, True])
def test_inequality_2_procedure_2_keeps_its_share_of_the_density(weighted):
    checked = 0
    for seed, graph in enumerate(
        [chain(5, 10, 5), chain(30, 30, 30), *map(lumpy_graph, range(20))]
    ):
        if weighted:
            graph.es["w"] = random.Random(seed).choices([0, 3, 4], [1, 5, 5], k=graph.ecount())
        part, sides = delete_removable(Part.whole(csr_of(graph)), 4, WORKERS)
        left = graph.induced_subgraph(part.nodes.tolist())
        n, whole = left.vcount(), density(left)
        for k in range(sides.size.max() + 1, n) if sides else ():
            nodes, (a, b) = procedure_2(part.csr, k, sides), halves(k)
            assert is_group(left, nodes, k)
            assert density(left, nodes) >= Fraction(a * b, 2 * n * k) * whole
            checked += 1
    assert checked > 50


@pytest.mark.parametrize("k", [15, 24, 25, 36])
def test_inequality_3_algorithm_2_grows_or_cuts_the_densest_subgraph(k):
    graph, (a, b) = among_hubs(igraph.Graph.Full(25), hubs=18), halves(k)
    promised = 24 / math.sqrt(k) if k >= 25 else Fraction(a * b * 24, 25 * k)
    assert density(graph, run_algorithm("alg2", csr_of(graph), k, WORKERS)) >= promised > A_TREE


@pytest.mark.parametrize("k", [20, 21, 30])
def test_inequality_4_algorithm_3_keeps_what_the_hubs_share(k):
    graph, (a, b) = igraph.Graph.Full_Bipartite(15, 40), halves(k)
    graph += igraph.Graph.Ring(30, circular=False)
    graph.add_edge(54, 55)
    csr = csr_of(graph)
    hubs = highest_degrees(csr, k)
    attached = density(graph, attach(csr, hubs, b))
    assert sorted(graph.degree(hubs.tolist())) == sorted(graph.degree())[-a:]
    assert attached >= Fraction(2 * b * sum(graph.degree(hubs.tolist())), graph.vcount() * k)
    promised = attached / math.sqrt(k)
    assert density(graph, run_algorithm("alg3", csr, k, WORKERS)) >= promised > A_TREE


@pytest.mark.parametrize("k", [30, 31, 44, 45])
def test_inequality_5_algorithm_4_finds_what_hubs_hide_from_algorithm_3(k):
    dense, (a, b) = some_pairs(combinations(range(k), 2), 0.9, seed=k), halves(k)
    graph = among_hubs(dense, hubs=a, seed=k, joined=False)  # so growth cannot stray into it
    csr = csr_of(graph)
    hubs = highest_degrees(csr, k)
    mean_degree = Fraction(sum(graph.degree(hubs.tolist())), a)
    excess = density(dense) - 2 * density(graph, attach(csr, hubs, b))
    promised = excess**2 * Fraction(b - 1, k - 1) * min(1, a / mean_degree) / k
    assert excess > 0
    assert promised >= excess**2 / (3 * max(k, 2 * mean_degree))
    assert density(graph, run_algorithm("alg4", csr, k, WORKERS)) >= promised > 2 * A_TREE
    assert density(graph, run_algorithm("alg3", csr, k, WORKERS)) < promised


@pytest.mark.parametrize("k", [5, 8, 9, 14])
def test_algorithm_4_keeps_its_share_of_common_neighbours_around_every_node(k):
    """Before any growth, which could make up for a poor choice. No edge counts twice here."""
    a, b = halves(k)
    for seed in range(10):
        graph = some_pairs(igraph.Graph.Full_Bipartite(12, 12).get_edgelist(), 0.4, seed)
        csr, table = csr_of(graph), np.array(graph.get_adjacency().data)
        scratch, weight = centers._new_scratch(csr), np.zeros(graph.vcount(), np.int64)
        for center, degree in enumerate(graph.degree()):
            size = alg4_walks._build_sets(csr, np.array([center], np.int32), k, scratch, weight)
            nodes = scratch.members[:size]
            common = np.sort(np.delete(table @ table[center], center))[::-1]
            count = degree + common[: b - 1].sum()
            assert is_group(graph, nodes, size)
            assert center in nodes
            assert size <= k
            assert exact_weight(graph, nodes) * max(degree, a) >= count * a
            assert weight[center] == exact_weight(graph, nodes) + k - size
