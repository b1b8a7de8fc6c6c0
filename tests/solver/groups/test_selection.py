"""What holds for every answer at free sizes, on ordinary graphs and on awkward ones."""

import math
import random
from itertools import pairwise

import igraph
import numpy as np
import pytest

from benchmarks.recipes import IDENTIFIERS, planted_partition, ring_among_crowds, sharing
from dcks_neo4j import InputError, NoSubgraphError, dense_groups
from tests.solver.graphs import WEIGHTS, lumpy_graph, random_graph
from tests.solver.planted import even_edges, graph_with, ring_edges

pytestmark = [
    pytest.mark.usefixtures("loose_bounds"),
    pytest.mark.filterwarnings("error::RuntimeWarning"),
]

CLIQUES = [list(range(100 * size + 500, 101 * size + 500)) for size in (12, 9, 7, 5)]
AWKWARD_WEIGHTS = {
    **WEIGHTS,
    "zero": lambda rng: 0.0,
    "nearly all zero": lambda rng: float(rng.random() < 0.1),
    "equal": lambda rng: 0.1,
    "1e-300": lambda rng: 1e-300 * (1 + rng.random()),
    "1e-200 to 1e200": lambda rng: 10 ** rng.uniform(-200, 200),
}


@pytest.fixture(scope="module")
def cliques():
    return graph_with(even_edges(0), *(ring_edges(0, clique) for clique in CLIQUES))


def check(groups, sizes, min_surprise=0, top=10, without=()):
    everyone = [node for group in groups for node in group.nodes]
    assert len({*everyone, *without}) == len(everyone) + len(without)
    assert [group.rank for group in groups] == list(range(1, len(groups) + 1))
    assert all(one.rank_score >= other.rank_score for one, other in pairwise(groups))
    assert len(groups) <= top
    assert groups.complete
    for group in groups:
        assert sizes[0] <= len(group.nodes) <= sizes[1]
        assert group.to_igraph().is_connected()
        assert min_surprise < group.surprise < math.inf
        assert 0 <= group.rank_score < math.inf
        assert group.objective_value <= group.upper_bound < math.inf
    return len(groups)


def some_options(rng):
    least = rng.choice([1, 2, 3, 5])
    return {
        "sizes": (least, least + rng.choice([0, 2, 6, 100])),
        "min_surprise": rng.choice([0, -3, -100]),
        "top": rng.choice([1, 3, 10]),
    }


@pytest.mark.parametrize(
    ("mixing", "sizes", "discount_hubs"),
    [(0.3, (5, 200), True), (0.1, (5, 200), False), (0.2, (10, 20), True)],
)
def test_groups_are_ranked_disjoint_connected_and_within_the_sizes(mixing, sizes, discount_hubs):
    graph, _ = planted_partition(mixing, 8)
    groups = dense_groups(graph, sizes=sizes, top=20, discount_hubs=discount_hubs)
    assert check(groups, sizes, top=20) == 20


def test_of_several_cliques_the_largest_comes_first(cliques):
    assert [group.nodes for group in dense_groups(cliques)] == CLIQUES


def test_min_surprise_keeps_exactly_the_groups_above_it(cliques):
    levels = [group.surprise for group in dense_groups(cliques)]
    assert len(levels) == len(CLIQUES)
    for above, level in enumerate(levels):
        for threshold, count in ((level, above), (level - 0.01, above + 1)):
            groups = dense_groups(cliques, min_surprise=threshold)
            assert [group.nodes for group in groups] == CLIQUES[:count]


def test_a_negative_min_surprise_adds_groups_that_chance_explains():
    graph = graph_with(even_edges(0, 100, 300))
    assert dense_groups(graph) == []
    groups = dense_groups(graph, min_surprise=-50)
    assert check(groups, (5, 200), -50)
    assert all(group.surprise <= 0 for group in groups)


@pytest.mark.parametrize(
    "make",
    [lambda: planted_partition(0.2, 5)[0], lambda: ring_among_crowds(0, 5, people=1500)[0]],
    ids=["edges", "shared values"],
)
def test_threads_do_not_change_the_answer(make):
    graph = make()
    alone = dense_groups(graph, threads=1)
    assert len(alone) == 10
    assert dense_groups(graph, threads=4) == alone


@pytest.mark.parametrize("factor", [2.0**-900, 2.0**-20, 2.0**900])
def test_the_unit_of_the_weights_does_not_change_the_groups(cliques, factor):
    graph, weights = cliques.to_igraph(), 1 + np.random.default_rng(0).random(cliques.edge_count)
    usual, scaled = (dense_groups(graph, weights=weights * each) for each in (1, factor))
    assert [group.nodes for group in scaled] == [group.nodes for group in usual] == CLIQUES
    assert [one.surprise for one in scaled] == pytest.approx([one.surprise for one in usual])


@pytest.mark.parametrize(
    "graph",
    [
        igraph.Graph(1),
        igraph.Graph(30),
        igraph.Graph.Full(2) * 20,
        igraph.Graph.Star(300),
        igraph.Graph.Star(10) * 10,
        igraph.Graph.Tree(300, 3),
        igraph.Graph.Ring(50, circular=False),
        igraph.Graph.Ring(8) * 30,
    ],
    ids=["a node", "no edges", "pairs", "star", "stars", "tree", "path", "cycles"],
)
def test_trees_and_single_cycles_are_no_groups_at_any_threshold(graph):
    assert dense_groups(graph, min_surprise=-1000) == []


@pytest.mark.parametrize("size", [5, 6, 30])
def test_nothing_stands_out_in_a_complete_graph(size):
    graph = igraph.Graph.Full(size)
    assert dense_groups(graph) == []
    assert dense_groups(graph, weights=[3.5] * graph.ecount()) == []


def test_a_graph_without_nodes_is_refused():
    with pytest.raises(InputError, match="no nodes"):
        dense_groups(igraph.Graph())


def test_a_ring_whose_edges_weigh_nothing_is_no_group():
    assert dense_groups(graph_with(even_edges(0), ring_edges(0, CLIQUES[0]), weights=(1, 0))) == []


@pytest.mark.parametrize("weights", AWKWARD_WEIGHTS)
def test_awkward_graphs_give_valid_groups(weights):
    found, draw = 0, AWKWARD_WEIGHTS[weights]
    for seed in range(8):
        rng = random.Random(f"{weights} {seed}")
        graph = random_graph(seed) + rng.choice([lumpy_graph(seed), igraph.Graph.Full(8)])
        options, without = some_options(rng), rng.sample(range(graph.vcount()), rng.randint(0, 3))
        groups = dense_groups(
            graph,
            weights=draw and [draw(rng) for _ in graph.es],
            exclude=without,
            discount_hubs=rng.random() < 0.7,
            **options,
        )
        found += check(groups, without=without, **options)
    assert bool(found) == (weights != "zero")


@pytest.mark.parametrize("min_weight", [None, 2, 3])
def test_awkward_tables_give_valid_groups(min_weight):
    found = 0
    for seed in range(16):
        rng, draws = random.Random(seed), np.random.default_rng(seed)
        people = rng.randint(6, 40)
        table = {
            name: draws.integers(0, rng.choice([1, 3, 10, 100]), people) for name in IDENTIFIERS
        }
        for column in table.values():  # so that some edges are heavy enough
            column[-3:] = -1
        graph = sharing(table, max_shared=rng.choice([5, 100]))
        options, without = some_options(rng), rng.sample(range(people), seed % 2)
        try:
            groups = dense_groups(graph, exclude=without, min_weight=min_weight, **options)
        except NoSubgraphError:  # too few nodes are still connected
            continue
        found += check(groups, without=without, **options)
    assert found
