"""No false proof: the integer range, bounds that fail, and weights that tie as floats."""

import igraph
import numpy as np
import pytest

from dcks_neo4j import densest_subgraph, densest_subgraphs
from dcks_neo4j.solver.bounds.loads import Loads, split_evenly
from dcks_neo4j.solver.exact.prover import Prover
from dcks_neo4j.solver.search.analysis import Analysis
from dcks_neo4j.solver.structures.csr import Part
from dcks_neo4j.solver.structures.group import expand
from dcks_neo4j.solver.structures.peeling import Peeling, peel
from dcks_neo4j.solver.structures.stripping import strip
from tests.solver.graphs import chain, csr_of, reduced_of, state_on, whole_number_csr

PETERSEN = igraph.Graph.Famous("Petersen")


def test_the_group_after_a_heavy_hub_is_not_bounded_by_an_overflow():
    n = 31000
    fan = igraph.Graph([(0, i) for i in range(1, n + 1)] + [(i, i + 1) for i in range(1, n)])
    along = np.random.default_rng(2).integers(1, 100, n - 1)
    first, second = densest_subgraphs(
        fan, 10, top=2, weights=np.r_[[1e11] * 30, [1] * (n - 30), along]
    )
    path = along.astype(float)
    for node in set(first.nodes) - {0}:
        path[max(node - 2, 0) : node] = -1e6
    assert second.weight == np.convolve(path, np.ones(9), "valid").max() == 768
    assert second.upper_bound >= 768


def test_thirds_that_tie_as_floats_do_not_stall_the_deletions():
    graph = igraph.Graph([(0, 1), (0, 2), (0, 4), (1, 2), (1, 3), (1, 5), (2, 5)])
    best = densest_subgraph(graph, 3, weights=[x / 3 for x in (2, 5, 3, 2, 3, 2, 1)])
    assert (best.nodes, best.optimal) == ([0, 1, 2], True)


@pytest.mark.parametrize("weak", [2, 3])
def test_a_removable_leaf_goes_even_if_its_float_ties_with_one_that_must_stay(weak):
    limit = 2**54
    weights = {(0, 1): 2 * limit + 1, (0, weak): limit - 1, (0, 5 - weak): limit}
    left = strip(Part.whole(whole_number_csr(4, weights)), 3, only_removable=True)
    assert weak not in left.nodes


@pytest.mark.parametrize("weights", [[2**59, 2**59], [2**62] * 4, [5, -1]])
def test_weights_out_of_range_are_refused_even_if_their_sum_wraps_into_it(weights):
    csr = whole_number_csr(5, {(at, at + 1): weight for at, weight in enumerate(weights)})
    with pytest.raises(OverflowError, match="range that proofs rely on"):
        Analysis(csr)


def test_loads_are_refused_if_they_would_leave_the_range():
    csr = whole_number_csr(3, {(0, 1): 2**59, (1, 2): 2**59 - 1})
    assert Analysis(csr).loads.bound(3) == 2**60 - 1
    with pytest.raises(OverflowError):
        split_evenly(csr, 4)
    light = whole_number_csr(3, {(0, 1): 1, (1, 2): 1})
    with pytest.raises(OverflowError):
        Loads(light, Peeling(peel(light).order, peel(csr).forward))


@pytest.mark.parametrize("method", ["auto", "exact", "portfolio"])
@pytest.mark.parametrize("false_bound", [-(2**62), 3])
def test_a_bound_under_an_answer_is_reported_and_replaced(
    monkeypatch, reported_bugs, method, false_bound
):
    monkeypatch.setattr(Analysis, "counting_bound", lambda self, k: false_bound)
    best = densest_subgraph(chain(5, 4), 5, method=method)
    assert (best.weight, best.upper_bound, best.optimal, best.guarantee) == (10, 18, False, None)
    assert "This is a bug" in reported_bugs.pop()


def test_after_a_false_bound_no_other_is_trusted(reported_bugs):
    state = state_on(reduced_of(PETERSEN), 10)
    state.offer(np.arange(10, dtype=np.int32))
    state.tighten_bound(14)
    state.tighten_bound(15)
    assert (state.bound, state.proved) == (15, False)
    assert "A bound of 14 came out under an answer of 15" in reported_bugs.pop()


def test_a_bound_under_the_answers_own_weight_is_reported_too(reported_bugs):
    reduced = reduced_of(PETERSEN)
    state = state_on(reduced, 2)
    state.offer(np.arange(2, dtype=np.int32))
    state.tighten_bound(1)
    assert reduced.bound_on(state, 1) == (1, True)
    assert reduced.bound_on(state, 2) == (15, False)
    assert reported_bugs.pop()


def test_a_proof_that_ends_in_the_last_round_is_reported():
    state = state_on(reduced_of(PETERSEN), 5)
    state.offer(expand(csr_of(PETERSEN), np.array([0, 1, 2, 6], np.int32), 5))
    state.tighten_bound(10)
    Prover(state, 1000).advance(1)
    assert (state.weight, state.bound, state.proved) == (5, 5, True)
