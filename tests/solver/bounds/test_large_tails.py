"""The bounds that make a large graph affordable, against every subset of a small one."""

import random

import igraph
import numpy as np
import pytest

from dcks_neo4j import densest_subgraph
from dcks_neo4j.solver.bounds.capped_peeling import CappedPeeling
from dcks_neo4j.solver.bounds.lean_shares import LeanShares
from dcks_neo4j.solver.bounds.loads import fineness
from dcks_neo4j.solver.driver import relaxing, rounds
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.structures.csr import Part
from dcks_neo4j.solver.structures.peeling import peel
from tests.solver.graphs import whole_number_csr
from tests.solver.subsets import all_subsets

NODES = 11


def weighted_rows(seed, heaviest):
    random.seed(seed)
    edges = igraph.Graph.Erdos_Renyi(NODES, random.uniform(0.3, 0.9)).get_edgelist()
    return whole_number_csr(NODES, {edge: random.randint(1, heaviest) for edge in edges})


@pytest.mark.parametrize("heaviest", [1, 9, 2**33, 2**53])
def test_lean_shares_split_each_edge_exactly_and_even_out(heaviest):
    lowered = 0
    for seed in range(30):
        csr = weighted_rows(seed, heaviest)
        peeling, fine = peel(csr), fineness(csr)
        shares = LeanShares(csr, peeling, peeling.tail(NODES - seed % 4), fine)
        load, (chosen, weights) = peeling.forward * fine, all_subsets(csr)
        load[shares.nodes] = shares.balance(1 + seed % 7, Workers(1))
        assert sum(load.tolist()) == csr.total_weight() * fine
        assert (chosen @ load >= weights * fine).all()
        lowered += load.max() < peeling.forward.max() * fine
    assert lowered >= 15


@pytest.mark.parametrize("heaviest", [9, 2**53])
def test_what_peeled_nodes_carry_covers_every_set_of_up_to_k(heaviest):
    partly_peeled = 0
    for seed in range(60):
        csr, k = weighted_rows(seed, heaviest), 2 + seed % 4
        order, (chosen, weights) = peel(csr), all_subsets(csr)
        peeling = CappedPeeling(csr, order, order.tail(NODES - seed % 3), k)
        for _ in range(2):
            peeling.peel(int(heaviest * (k - 1) * 0.6))
        left = peeling.left
        among_left = weights[(chosen & left) @ (1 << np.arange(NODES))]
        bounds = (chosen & ~left) @ peeling.carried + among_left
        assert (bounds >= weights)[chosen.sum(axis=1) <= k].all()
        assert peeling.edge_ends >= 2 * Part.whole(csr).keep(left).csr.edge_count
        partly_peeled += 0 < left.sum() < NODES - 2
    assert partly_peeled >= 10


def test_a_light_crowd_does_not_use_up_the_relaxation(monkeypatch):
    """The crowd is the dense end, and the relaxation can afford only a part of it."""
    monkeypatch.setattr(relaxing, "_STEPS_AN_EDGE", 20_000)
    monkeypatch.setattr(rounds, "_looks_closable", lambda state: False)
    random.seed(0)
    crowd, club = igraph.Graph.Erdos_Renyi(900, 0.6), igraph.Graph.Erdos_Renyi(60, 0.9)
    graph = crowd + club + igraph.Graph.Ring(500)  # the cycle's heavy edges defeat counting

    def closeness():
        group = densest_subgraph(graph, 30, discount_hubs=True)
        assert set(group.nodes) <= set(range(900, 960))
        return group.objective_value / group.upper_bound

    assert closeness() > 0.9
    monkeypatch.setattr(relaxing, "_PEELED_SHARE", 0)
    assert closeness() < 0.7
