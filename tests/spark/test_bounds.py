"""The arithmetic of the bounds for a graph on a cluster, against brute force."""

from itertools import combinations

import numpy as np
import pytest

from dcks_neo4j.model.graph import Graph
from dcks_neo4j.solver.objectives.discount import FREE_OFFSET, Discount, usual_weight
from dcks_neo4j.solver.objectives.objective import whole_graph
from dcks_neo4j.spark.blocks import HeldBlock
from dcks_neo4j.spark.bounds import bound_beyond_core, greatest_values
from dcks_neo4j.spark.survey import Discounting

NODES = 10


def random_graph(seed):
    rng = np.random.default_rng(seed)
    ends = rng.integers(0, NODES, (2, rng.integers(8, 60)))
    scale = [None, 1.0, 1e-200, 1e200][seed % 4]
    return Graph.from_edges(NODES, *ends, scale and scale * rng.lognormal(0, 2, ends.shape[1]))


def as_matrix(graph, values):
    matrix = np.zeros((NODES, NODES))
    matrix[graph.source, graph.target] = 1 if values is None else values
    return matrix + matrix.T


def heaviest(matrix, sets):
    return max((matrix[np.ix_(nodes, nodes)].sum() / 2 for nodes in sets), default=0)


@pytest.mark.parametrize("seed", range(40))
def test_no_set_with_a_peeled_node_exceeds_the_bound(seed):
    graph, rng = random_graph(seed), np.random.default_rng(seed)
    matrix, went = as_matrix(graph, graph.weight), rng.integers(0, 3 + seed % 2 * 3, NODES)
    peeled = went < 2  # in two passes
    forward = (matrix * (went[None, :] >= went[:, None])).sum(axis=1)[peeled]
    core = graph.induced(np.flatnonzero(~peeled).astype(np.int32))
    for k in (1, 2, 3, 5, 8):
        sets = (nodes for nodes in combinations(range(NODES), k) if peeled[list(nodes)].any())
        bound = bound_beyond_core(core, forward, matrix.max(), k)
        assert heaviest(matrix, sets) <= bound <= matrix.max() * k * (k - 1) / 2 * 1.001


@pytest.mark.parametrize("seed", range(20))
def test_no_set_exceeds_the_discounted_bound(seed):
    graph = random_graph(seed)
    matrix, csr = as_matrix(graph, Discount(graph).values(FREE_OFFSET)), whole_graph(graph).csr
    weight = None if graph.weight is None else csr.weight.view(np.float64)
    discounting = Discounting(graph.degrees, 1.0 if weight is None else usual_weight(graph.weight))
    block = HeldBlock.of(0, csr.indptr, csr.indices, weight)
    for k, values in greatest_values(block, (discounting, {2, 4, 7, NODES})).items():
        assert heaviest(matrix, combinations(range(NODES), k)) <= values.sum() / 2 * (1 + 1e-12)
        assert values.sum() <= matrix.sum() * (1 + 1e-12)
