"""Node elimination by itself: it never proves a false limit, and it sees what loads cannot."""

import random

import igraph
import numpy as np
import pytest

from dcks_neo4j.solver.bounds import counting
from dcks_neo4j.solver.bounds.elimination import Elimination, Limits
from tests.solver.graphs import WEIGHTS, random_graph, reduced_of
from tests.solver.subsets import all_subsets


def eliminate(analysis, k, target):
    limits = Limits.up_to(target, counting.heaviest_by_size(analysis.csr, k))
    elimination = Elimination.within(10**9, analysis.csr, analysis.peeling, limits)
    list(elimination.delete_nodes())
    return elimination


@pytest.mark.parametrize("weights", WEIGHTS)
def test_deleted_nodes_add_nothing_to_the_worst_excess_over_the_limits(weights):
    """Also while the target rises. With no node left, that says that all the limits are true."""
    deleted = 0
    for seed in range(60):
        analysis = reduced_of(random_graph(seed, weights, nodes=(8, 12))).analysis
        k = random.Random(seed).randint(4, 8)
        members, weight = all_subsets(analysis.csr)
        small = members.sum(axis=1) <= k
        members, weight, size = members[small], weight[small], members[small].sum(axis=1)
        best = int(weight.max())
        elimination = eliminate(analysis, k, max(best - 1 - best * (seed % 3) // 8, 0))
        for target in (best, best + best // 10, best + best // 4):
            excess = weight - elimination.limits.weight[size]
            gone = ~analysis.csr.mask(elimination.left.nodes)
            assert excess.max() == excess[~members[:, gone].any(axis=1)].max()
            elimination = elimination.raised_to(target)
            list(elimination.delete_nodes())
        assert elimination.limits.weight[k] == target
        deleted += gone.mean()
    assert deleted > 20


def test_a_sparse_random_graph_falls_away_from_a_planted_group():
    random.seed(0)
    graph = igraph.Graph.Erdos_Renyi(6_000, m=36_000)
    graph.add_edges(igraph.Graph.Erdos_Renyi(20, m=76).get_edgelist())
    analysis = reduced_of(graph.simplify()).analysis
    assert len(eliminate(analysis, 20, 95).left.nodes) == 0
    assert set(eliminate(analysis, 20, 75).left.nodes) <= set(range(20))
    assert len(eliminate(analysis, 20, 75).left.nodes) >= 10


def test_limits_start_with_what_is_known_and_end_at_the_target():
    limits = Limits.up_to(20, [0, 0, 1, 3, 6, 10, 15, 21, 28])
    assert limits.weight.tolist() == [0, 0, 1, 3, 6, 9, 12, 16, 20]
    assert (limits.known, limits.least_gain) == (4, 3)
    assert (np.diff(limits.raised_to(23).weight - limits.weight) >= 0).all()
