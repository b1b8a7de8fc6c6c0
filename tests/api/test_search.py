import doctest
import pickle
from dataclasses import replace

import igraph
import numpy as np
import pytest

from dcks_neo4j import InputError, NoSubgraphError, api, densest_subgraph, density_profile
from dcks_neo4j.model.graph import Graph

TRIANGLE = igraph.Graph.Full(3)


def test_directions_loops_and_parallel_edges_are_merged_and_the_graph_is_left_alone():
    edges = [(0, 1), (1, 0), (0, 1), (1, 1), (2, 1), (3, 2)]
    graph = igraph.Graph(edges, directed=True, edge_attrs={"w": [1, 2, 4, 100, 1, 5]})
    before = pickle.dumps(graph)
    weighted = densest_subgraph(graph, 3, weights="w")
    assert (weighted.nodes, weighted.edge_count, weighted.weight) == ([0, 1, 2], 2, 8)
    assert weighted.density == pytest.approx(16 / 3)
    assert densest_subgraph(graph, 4).weight == 3
    assert pickle.dumps(graph) == before


def test_vertices_can_be_included_by_name_and_k_may_be_numpys():
    graph = igraph.Graph.Formula("ann-bob-cy-ann, cy-dee-eve")
    assert densest_subgraph(graph, np.int64(3), include="eve").nodes == [2, 3, 4]
    assert densest_subgraph(graph, 3, include=np.array([4])).nodes == [2, 3, 4]


@pytest.mark.parametrize("k", [0, -1, 2.5, "3", True, None])
def test_k_must_be_a_positive_integer(k):
    with pytest.raises(InputError, match="k must be a positive integer"):
        densest_subgraph(TRIANGLE, k)
    with pytest.raises(InputError, match="k must be a positive integer"):
        density_profile(TRIANGLE, [2, k])


@pytest.mark.parametrize(
    ("weights", "words"),
    [
        ([1, -1, 1], "such as -1.0 between 0 and 2"),
        ([1, float("nan"), None], "2 of the weights are negative, NaN or infinite"),
        ([1, float("inf"), 1], "infinite"),
        ([1e308] * 3, "Scale them down"),
        ([1, "heavy", 1], "must be a number"),
        ([1, 2], "3 edges but 2 weights"),
        ("wieght", "Did you mean 'weight'"),
    ],
)
def test_bad_weights_are_explained(weights, words):
    with pytest.raises(InputError, match=words):
        densest_subgraph(
            igraph.Graph(TRIANGLE.get_edgelist(), edge_attrs={"weight": [1] * 3}),
            2,
            weights=weights,
        )


def test_too_large_a_k_names_the_largest_component():
    with pytest.raises(NoSubgraphError, match="largest component has 4"):
        densest_subgraph(TRIANGLE + igraph.Graph.Ring(4), 5)


@pytest.mark.parametrize(("graph", "words"), [(igraph.Graph(), "no nodes"), (7, "not int")])
def test_what_is_no_graph_is_refused(graph, words):
    with pytest.raises(InputError, match=words):
        densest_subgraph(graph, 1)


@pytest.mark.parametrize(
    ("weight", "verdict"),
    [(98.81, "within 1.2%"), (98.79, "within 1.3%"), (99.9999, "within 0.01%")],
)
def test_the_gap_in_words_is_rounded_up(weight, verdict):
    best = replace(densest_subgraph(TRIANGLE, 3), weight=weight, upper_bound=100, optimal=False)
    assert best.verdict == f"{verdict} of the best possible"


@pytest.mark.parametrize(
    ("aggregate", "merged"), [("sum", 0.1 + 0.2 + 0.3), ("max", 0.3), ("min", 0.1), ("count", 3)]
)
def test_merged_weights_do_not_depend_on_the_order_of_rows(aggregate, merged):
    source, target, weight = (
        np.array([0, 1, 0, 2]),
        np.array([1, 0, 1, 2]),
        np.array([0.1, 0.2, 0.3, 9]),
    )
    graphs = [
        Graph.from_edges(3, source[rows], target[rows], weight[rows], aggregate=aggregate)
        for rows in ([0, 1, 2, 3], [3, 2, 1, 0], [1, 3, 2, 0])
    ]
    assert len({float(graph.weight[0]) for graph in graphs}) == 1
    assert graphs[0].weight.tolist() == [pytest.approx(merged)]
    assert (graphs[0].self_loops_dropped, graphs[0].parallel_edges_merged) == (1, 2)


def test_the_docstring_example():
    results = doctest.testmod(api.searches)
    assert (results.failed, results.attempted) == (0, 16)


def test_all_groups_of_one_size_are_refused_with_the_cure():
    with pytest.raises(InputError, match=r"call dense_groups\(graph, top='all'\)"):
        api.densest_subgraphs([(0, 1)], 2, top="all")
