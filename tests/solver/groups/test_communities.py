"""Communities found in passes over blocks of rows."""

import random

import igraph
import numpy as np
import pytest

from dcks_neo4j.solver.groups import communities
from dcks_neo4j.solver.groups.communities import Partition, potts_communities
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.structures import csr as rows
from tests.solver.graphs import whole_number_csr


def partition_of(graph, resolution=0.3, threads=1, weight=1):
    csr = whole_number_csr(graph.vcount(), dict.fromkeys(graph.get_edgelist(), weight))
    ties = np.random.default_rng(0).random(graph.vcount()) / 2
    partition = Partition.of_singles(resolution * weight, ties)
    with Workers(threads) as workers:
        potts_communities(csr, [partition], 0, workers)
    community = partition.place["community"]
    assert np.bincount(community, minlength=len(ties)).tolist() == partition.size.tolist()
    return community.tolist()


@pytest.fixture(params=["every round for all", "one round for all"])
def rounds(request, monkeypatch):
    if request.param == "one round for all":
        monkeypatch.setattr(communities, "_ENTRIES_IN_FULL_ROUNDS", 0)


@pytest.mark.usefixtures("rounds")
@pytest.mark.parametrize("weight", [1, 2**40])
def test_cliques_in_a_row_are_the_communities(weight):
    graph = igraph.Graph.Full(12) * 20
    graph.add_edges((12 * at, 12 * at + 13) for at in range(19))
    community = np.reshape(partition_of(graph, weight=weight), (20, 12))
    assert (community == community[:, :1]).all()
    assert len(set(community[:, 0])) == 20


@pytest.mark.usefixtures("rounds")
def test_a_two_sided_block_is_one_community_at_the_lower_resolution():
    assert len(set(partition_of(igraph.Graph.Full_Bipartite(15, 15), 0.15))) == 1


def test_a_hubs_neighbours_do_not_all_join_it():
    community = partition_of(igraph.Graph.Star(5000))
    assert community.count(community[0]) == 4  # a fourth leaf would gain 1 and pay 1.2


@pytest.mark.usefixtures("rounds")
def test_neither_the_blocks_nor_the_threads_change_the_communities(monkeypatch):
    random.seed(0)
    graph = igraph.Graph.Barabasi(3000, 4) | igraph.Graph.Erdos_Renyi(60, 0.5)
    in_one_block = partition_of(graph)
    assert 100 < len(set(in_one_block)) < 2000
    for entries, threads in ((5000, 1), (700, 2), (90, 5)):
        monkeypatch.setattr(rows, "_BLOCK_ENTRIES", entries)
        assert partition_of(graph, threads=threads) == in_one_block
