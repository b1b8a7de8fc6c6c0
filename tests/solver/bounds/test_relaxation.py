"""The relaxation by itself: true after any number of iterations, and tight where it should be."""

import random
from fractions import Fraction

import igraph
import numpy as np
import pytest

from dcks_neo4j.solver.bounds.relaxation import Relaxation
from dcks_neo4j.solver.structures.csr import NO_NODES
from tests.solver.graphs import WEIGHTS, random_graph, reduced_of
from tests.solver.subsets import all_subsets, paley


def relaxation_of(analysis, k, tail=None, pinned=NO_NODES):
    peeling = analysis.peeling
    tail = peeling.tail(tail or analysis.csr.node_count)
    return Relaxation(analysis.csr, peeling.forward, tail, k, pinned, peeling.order[-k:])


def iterated(relaxation, count, semidefinite=0):
    if semidefinite:
        relaxation.grow_semidefinite_block(semidefinite)
    for _ in range(count):
        relaxation.iterate()
    return relaxation.certificate()


def assert_covers_every_set(certificate, csr, k):
    members, weights = all_subsets(csr)
    small = members.sum(axis=1) <= k
    totals = members[small].astype(object) @ certificate.values.astype(object)
    numerator, denominator = (Fraction(2) ** certificate.shift).as_integer_ratio()
    bounds = (totals + certificate.constant) * numerator
    assert (bounds >= weights[small].astype(object) * denominator).all()


@pytest.mark.parametrize("weights", WEIGHTS)
def test_a_certificate_covers_every_set_at_every_stage(weights):
    for seed in range(15):
        rng = random.Random(seed)
        analysis = reduced_of(random_graph(seed, weights, nodes=(7, 10))).analysis
        count = analysis.csr.node_count
        k = rng.randint(2, count)
        relaxation = relaxation_of(analysis, k, tail=rng.randint(count // 2, count))
        for iterations, semidefinite in ((rng.randint(0, 15), 0), (rng.randint(1, 9), 3), (30, 7)):
            assert_covers_every_set(iterated(relaxation, iterations, semidefinite), analysis.csr, k)


@pytest.mark.parametrize("weights", ["none", "floats", "integers with zeros"])
def test_bounds_and_possible_members_heed_pinned_nodes(weights):
    lowered = ruled_out = 0
    for seed in range(20):
        rng = random.Random(seed)
        analysis = reduced_of(random_graph(seed, weights, nodes=(8, 11))).analysis
        k, pinned = rng.randint(3, 6), np.array(sorted(rng.sample(range(8), seed % 4)), np.int32)
        certificate = iterated(
            relaxation_of(analysis, k, pinned=pinned), 40, semidefinite=seed % 2 * 8
        )
        members, weight = all_subsets(analysis.csr)
        fits = members.sum(axis=1) == k
        allowed = fits & members[:, pinned].all(axis=1)
        best = int(weight[allowed].max())
        assert certificate.bound(k, pinned) >= best
        lowered += certificate.bound(k, pinned) < weight[fits].max()
        possible = certificate.possible_members(k, pinned, best) | analysis.csr.mask(pinned)
        assert possible[members[allowed & (weight == best)].any(axis=0)].all()
        ruled_out += not possible.all()
    assert min(lowered, ruled_out) >= 3


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("size", [1, 1e6, 1e30])
def test_a_certificate_is_true_even_if_the_floats_have_gone_astray(size):
    rng = np.random.default_rng(0)
    analysis = reduced_of(igraph.Graph.Famous("Petersen")).analysis
    relaxation = relaxation_of(analysis, 5)
    iterated(relaxation, 5, semidefinite=6)
    for floats in (relaxation._rows.offer, relaxation._semidefinite._reflected):
        floats[...] = size * rng.normal(size=floats.shape)
    relaxation._rows.offer[::7] = np.nan
    assert_covers_every_set(relaxation.certificate(), analysis.csr, 5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("place", ["edges", "semidefinite block", "members"])
def test_iterating_on_from_a_float_that_is_not_finite_keeps_certificates_true(place, value):
    analysis = reduced_of(igraph.Graph.Famous("Petersen")).analysis
    relaxation = relaxation_of(analysis, 5)
    iterated(relaxation, 5, semidefinite=6)
    assert not relaxation.broken_down
    floats = {
        "edges": relaxation._rows.offer,
        "semidefinite block": relaxation._semidefinite.offer,
        "members": relaxation._rows.row["member"],
    }
    floats[place][...] = value
    for count, semidefinite in ((0, 0), (1, 0), (5, 4)):
        assert_covers_every_set(iterated(relaxation, count, semidefinite), analysis.csr, 5)
    assert relaxation.broken_down


def test_the_cap_sees_that_a_hub_has_few_places():
    analysis = reduced_of(igraph.Graph.Full_Bipartite(3, 200)).analysis
    assert analysis.loads.bound(4) >= 11
    assert iterated(relaxation_of(analysis, 4), 60).bound(4) == 6


def test_the_semidefinite_block_finds_the_eigenvalue_bound_of_a_graph_without_structure():
    n, k, degree, second = 101, 25, 50, (101**0.5 - 1) / 2
    relaxation = relaxation_of(reduced_of(paley(n)).analysis, k)
    assert iterated(relaxation, 20).bound(k) >= 300
    mixing_lemma = (degree * k * k / n + second * k * (1 - k / n)) / 2
    assert iterated(relaxation, 80, semidefinite=n).bound(k) == int(mixing_lemma)


def test_a_semidefinite_block_of_low_rank_converges_on_a_planted_clique():
    random.seed(1)
    graph = igraph.Graph.Erdos_Renyi(150, 0.3)
    graph.add_edges(igraph.Graph.Full(25).get_edgelist())
    analysis = reduced_of(graph.simplify()).analysis
    certificate = iterated(relaxation_of(analysis, 25), 100, semidefinite=150)
    assert certificate.bound(25) == 300
    assert np.flatnonzero(certificate.possible_members(25, NO_NODES, 300))[:25].max() == 24
