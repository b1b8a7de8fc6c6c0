"""The components of the cores, against igraph's."""

import random
from itertools import islice

import igraph
import numpy as np
import pytest

from dcks_neo4j.solver.groups.cores import core_components
from dcks_neo4j.solver.structures.peeling import peel
from tests.solver.graphs import csr_of, lumpy_graph, whole_number_csr


def by_igraph(graph, least_core, most):
    coreness, found = np.array(graph.coreness()), set()
    for level in range(least_core, coreness.max() + 1):
        core = np.flatnonzero(coreness >= level)
        pieces = graph.induced_subgraph(core).connected_components()
        found |= {tuple(core[piece].tolist()) for piece in pieces if 1 < len(piece) <= most}
    return found


def components(csr, least_core, most, count):
    peeling = peel(csr)
    pieces = islice(core_components(csr, peeling, peeling.core(least_core), most), count)
    return [tuple(sorted(piece.tolist())) for piece in pieces]


@pytest.mark.parametrize(("least_core", "most"), [(1, 100), (2, 100), (2, 9)])
def test_each_component_of_each_core_comes_once_and_the_densest_first(least_core, most):
    for seed in range(20):
        random.seed(seed)
        graph = lumpy_graph(seed) + igraph.Graph.GRG(40, 0.16)
        csr = whole_number_csr(graph.vcount(), dict.fromkeys(graph.get_edgelist(), 1))
        found = components(csr, least_core, most, 1000)
        assert sorted(found) == sorted(by_igraph(graph, least_core, most))
        densities = [graph.induced_subgraph(piece).ecount() / len(piece) for piece in found]
        assert densities == sorted(densities, reverse=True)


def test_the_count_keeps_the_densest():
    csr = csr_of(igraph.Graph.Full(4) + igraph.Graph.Full(6) + igraph.Graph.Full(5))
    assert components(csr, 2, 100, 2) == [tuple(range(4, 10)), tuple(range(10, 15))]


def test_a_tree_has_no_core():
    assert components(csr_of(igraph.Graph.Tree(30, 3)), 2, 100, 10) == []
