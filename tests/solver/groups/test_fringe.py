"""Who belongs to a group that it only hangs on to."""

import igraph
import numpy as np
import pytest

from dcks_neo4j import dense_groups
from tests.solver.planted import even_edges, graph_with, ring_edges

pytestmark = pytest.mark.usefixtures("loose_bounds")

MIDDLE = list(range(1000, 1010))
# Ten nodes with 13 edges, in which everyone lies on a cycle.
SPARSE = 1000 + np.array([*igraph.Graph.Ring(10).get_edgelist(), (0, 5), (2, 7), (4, 9)])
DENSE = ring_edges(0, MIDDLE)


def leaves(count):
    return [(MIDDLE[at % 10], 1010 + at) for at in range(count)]


def first_group(*edges, **options):
    return dense_groups(graph_with(even_edges(0), *edges), **options)[0].nodes


@pytest.mark.parametrize("options", [{}, {"around": 1000}])
def test_one_edge_is_enough_to_belong_to_a_sparse_ring(options):
    assert first_group(SPARSE, leaves(4), **options) == list(range(1000, 1014))


def test_the_fringe_may_be_two_deep():
    assert first_group(SPARSE, leaves(1), [(1010, 1011)]) == list(range(1000, 1012))


def test_one_edge_is_not_enough_to_belong_to_a_dense_ring():
    assert first_group(DENSE, leaves(4)) == MIDDLE


def test_those_who_outnumber_a_ring_are_its_customers():
    assert first_group(SPARSE, leaves(30)) == MIDDLE


def test_a_node_that_mostly_deals_elsewhere_stays_outside():
    assert first_group(SPARSE, [(1000, 1010), *((1010, other) for other in range(5))]) == MIDDLE


def test_the_fringe_never_takes_a_group_past_the_largest_size():
    assert first_group(SPARSE, leaves(4), sizes=(5, 12)) == MIDDLE
