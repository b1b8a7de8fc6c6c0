"""Sparse rings come whole, and not as their denser middles."""

import numpy as np
import pytest

from benchmarks.planting import f1
from dcks_neo4j import dense_groups
from tests.solver.planted import even_edges, graph_with, sparse_ring_edges

pytestmark = pytest.mark.usefixtures("loose_bounds")


@pytest.mark.parametrize("size", [10, 20, 40, 80])
def test_a_sparse_ring_that_keeps_to_itself_is_the_first_group(size):
    ring, scores = list(range(1000, 1000 + size)), []
    for seed in range(3):
        graph = graph_with(even_edges(seed), sparse_ring_edges(seed, ring))
        scores.append(f1(dense_groups(graph, top=1)[0].nodes, ring))
    assert min(scores) >= 0.7
    assert np.mean(scores) >= 0.88


def test_several_sparse_rings_each_come_as_one_group():
    rings = [list(range(first, first + 25)) for first in range(1000, 1125, 25)]
    edges = [sparse_ring_edges(seed, ring) for seed, ring in enumerate(rings)]
    groups = dense_groups(graph_with(even_edges(0), *edges), top=5)
    for ring in rings:
        assert max(f1(group.nodes, ring) for group in groups) >= 0.85


def test_a_sparse_ring_is_whole_around_any_of_its_busier_members():
    ring = list(range(1000, 1040))
    graph = graph_with(even_edges(0), sparse_ring_edges(0, ring), [(1000, 0)])
    for suspect in ring[:4]:
        assert f1(dense_groups(graph, around=suspect)[0].nodes, ring) >= 0.85


@pytest.mark.parametrize("seed", range(3))
def test_a_large_sparse_ring_with_two_edges_to_the_rest_is_not_broken_up(seed):
    ring = list(range(1000, 1080))
    graph = graph_with(even_edges(seed), sparse_ring_edges(seed, ring), [(1000, 0), (1001, 1)])
    assert f1(dense_groups(graph)[0].nodes, ring) >= 0.85
