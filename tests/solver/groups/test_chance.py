"""Surprise means what it says, and chance alone gives no group."""

import random

import igraph
import numpy as np
import pytest

from benchmarks.recipes import planted_partition, rewired
from dcks_neo4j import dense_groups
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.solver.groups.chance import EdgeChance
from dcks_neo4j.solver.runtime.compiled import load_kernels
from dcks_neo4j.sources.python import as_graph
from tests.solver.planted import even_edges, graph_with, hub_edges, ring_edges

pytestmark = pytest.mark.usefixtures("loose_bounds")

RING = np.arange(1000, 1008, dtype=np.int32)


def surprise(graph, members=RING):
    load_kernels()
    return EdgeChance(graph).standing(members).surprise


@pytest.mark.parametrize("degrees", [[2] * 12, [3] * 12, [2] * 8 + [4] * 4, [3] * 10 + [7] * 2])
def test_random_graphs_have_no_more_sets_of_a_size_than_their_surprise_says(degrees):
    """Judges every set of nodes. Sets with the same degrees and as many edges are judged once."""
    random.seed(0)
    count, graphs, known, sets = len(degrees), 300, {}, {}
    inside = (np.arange(1 << count)[:, None] >> np.arange(count) & 1).astype(bool)
    inside = inside[inside.sum(axis=1) >= 3]
    kind = inside @ (100 * 16 ** np.unique(degrees, return_inverse=True)[1])
    drawn = igraph.Graph.Realize_Degree_Sequence(degrees)
    for _ in range(graphs):
        drawn.rewire(200)
        graph = Graph.from_edges(count, *np.array(drawn.get_edgelist()).T)
        keys = kind + (inside[:, graph.source] & inside[:, graph.target]).sum(axis=1)
        for key, first, alike in zip(*np.unique(keys, True, False, True), strict=True):
            if key not in known:
                members = np.flatnonzero(inside[first]).astype(np.int32)
                known[key] = len(members), surprise(graph, members)
            sets[key] = sets.get(key, 0) + alike
    for size, level in known.values():
        as_remarkable = sum(
            sets[key] for key, (its, other) in known.items() if its == size and other >= level
        )
        # Three sets are allowed for the luck of the draw.
        assert as_remarkable <= graphs * 10**-level + 3


def test_at_most_one_small_random_graph_in_twenty_has_a_group():
    rng, found = random.Random(0), []
    random.seed(0)
    for _ in range(100):
        nodes = rng.randint(10, 60)
        graph = igraph.Graph.Erdos_Renyi(nodes, m=int(nodes * rng.choice([1, 1.2, 1.5, 2, 3])))
        found += [group.surprise for group in dense_groups(graph, top=1)]
    assert len(found) <= 5
    assert max(found, default=0) < 3


@pytest.mark.parametrize("seed", range(2))
def test_rewiring_a_graph_takes_its_groups_away(seed):
    hubs = graph_with(hub_edges(seed, 1200, 3000), ring_edges(seed, range(1000, 1020), 0.6))
    karate = as_graph(igraph.Graph.Famous("Zachary") * 3, None)
    for graph in (hubs, karate, planted_partition(0.2, 4, seed)[0]):
        assert dense_groups(graph, top=1)
        assert dense_groups(rewired(graph, seed)) == []


def test_victims_do_not_lower_the_surprise_of_a_ring():
    edges = even_edges(0), ring_edges(0, RING)
    victims = [(RING[at % 8], 2000 + at) for at in range(400)]
    assert surprise(graph_with(*edges, victims)) == pytest.approx(surprise(graph_with(*edges)))


def test_a_ring_is_less_surprising_the_more_its_members_deal_with_others():
    def with_edges_out(each):
        out = [(RING[at % 8], at) for at in range(8 * each)]
        return surprise(graph_with(even_edges(0), ring_edges(0, RING), out))

    assert with_edges_out(1) > with_edges_out(10) > with_edges_out(100)


def test_heavy_edges_add_to_the_surprise_and_equal_weights_do_not():
    out = [(RING[at % 8], at) for at in range(80)]
    edges = np.unique(np.sort(even_edges(0)), axis=0), out, ring_edges(0, RING, 0.6)
    plain = surprise(graph_with(*edges))
    assert surprise(graph_with(*edges, weights=(7, 7, 7))) == pytest.approx(plain)
    assert surprise(graph_with(*edges, weights=(7, 7, 700))) > plain + 10
