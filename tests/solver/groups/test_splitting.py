"""Groups that merely touch are told apart, and a small one is not padded to the least size."""

import pytest

from dcks_neo4j import dense_groups
from tests.solver.planted import even_edges, graph_with, ring_edges

pytestmark = pytest.mark.usefixtures("loose_bounds")

ONE, OTHER = list(range(1000, 1008)), list(range(1008, 1016))


@pytest.mark.parametrize("bridges", [1, 2])
def test_two_cliques_with_an_edge_or_two_between_them_are_two_groups(bridges):
    between = list(zip(ONE, OTHER, strict=True))[:bridges]
    graph = graph_with(even_edges(0), ring_edges(0, ONE), ring_edges(0, OTHER), between)
    assert sorted(group.nodes for group in dense_groups(graph)) == [ONE, OTHER]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("size", "least"), [(4, 5), (6, 7), (6, 9)])
def test_a_small_clique_is_not_padded_with_bystanders(size, least, seed):
    clique = ONE[:size]
    out = [(member, 10 * seed + at) for at, member in enumerate(clique[:3])]
    graph = graph_with(even_edges(seed), ring_edges(0, clique), out)
    assert dense_groups(graph, sizes=(least, 200)) == []
    assert [group.nodes for group in dense_groups(graph, sizes=(size, 200))] == [clique]
