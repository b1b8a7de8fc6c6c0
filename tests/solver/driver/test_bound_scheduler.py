"""The bounds as the scheduler drives them, against brute force and branch and bound."""

import logging
import random
import threading
import time

import igraph
import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from dcks_neo4j import densest_subgraph
from dcks_neo4j.solver.driver import relaxing, rounds
from dcks_neo4j.solver.driver.bound_scheduler import BoundScheduler
from dcks_neo4j.solver.exact.prover import Prover
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.search.analysis import Analysis
from dcks_neo4j.solver.search.budget import Budget
from dcks_neo4j.solver.search.state import SearchState
from dcks_neo4j.solver.structures.csr import NO_NODES
from dcks_neo4j.solver.structures.group import expand
from tests.solver.graphs import WEIGHTS, brute_force, connected_graph, reduced_of
from tests.solver.subsets import all_subsets, paley

K = 7


def mid_sized(seed, kind):
    """An analysis and the pinned nodes."""
    random.seed(seed)
    graph = igraph.Graph.Static_Power_Law(70, 260, 2.3).connected_components().giant()
    degree = np.array(graph.degree()) + K
    if kind == "weighted":
        graph.es["w"] = [random.expovariate(1) for _ in graph.es]
    if kind == "discounted":
        graph.es["w"] = degree[graph.get_edgelist()].prod(axis=1) ** -0.5
    analysis = reduced_of(graph).analysis
    if kind == "later rank":
        analysis = analysis.restricted(analysis.csr.has_room_for(K, analysis.peeling.order[-K:]))
    return analysis, analysis.peeling.order[5:6] if kind == "included" else NO_NODES


def greedy_state(analysis: Analysis, k, pinned=NO_NODES):
    state = SearchState(analysis, k, pinned, Workers(1), Budget())
    state.offer(expand(analysis.csr, pinned if len(pinned) else analysis.peeling.order[-1:], k))
    state.tighten_bound(analysis.loads.bound(k))
    return state


def slow_bounds(state, steps):
    scheduler = BoundScheduler(state)
    scheduler.start_slow_bounds(steps)
    return scheduler


def proved_weight(state, certificate=None):
    prover = Prover(state, 10**6)
    prover.presolve_with(certificate)
    prover.advance(10**10)
    assert state.proved
    return state.weight


@pytest.mark.parametrize("kind", ["plain", "weighted", "discounted", "included", "later rank"])
def test_each_bound_holds_the_optimum_and_the_presolve_keeps_it(kind):
    for seed in range(2):
        analysis, pinned = mid_sized(seed, kind)
        optimum = proved_weight(greedy_state(analysis, K, pinned))
        state = greedy_state(analysis, K, pinned)
        bounds = slow_bounds(state, None)
        bounds.advance(6_000_000)
        assert optimum <= bounds.slow_bound <= 1.25 * optimum < state.bound
        assert proved_weight(state, bounds.certificate) == optimum


@pytest.mark.parametrize("weights", WEIGHTS)
def test_no_bound_is_under_brute_force_however_little_of_the_graph_is_relaxed(monkeypatch, weights):
    monkeypatch.setattr(relaxing, "_SEMIDEFINITE_SIZES", (4, 8))
    for seed in range(8):
        analysis = reduced_of(connected_graph(seed, weights, nodes=(10, 13))).analysis
        state = greedy_state(analysis, min(4 + seed % 4, analysis.csr.node_count))
        members, weight = all_subsets(analysis.csr)
        bounds = slow_bounds(state, 1_500 if seed % 2 else None)
        bounds.advance(3_000_000)
        assert bounds.slow_bound >= weight[members.sum(axis=1) == state.k].max()


@pytest.mark.parametrize("weights", ["none", "integers with zeros", "floats"])
def test_the_quick_bounds_hold_when_there_is_no_answer_to_hide_them(weights):
    for seed in range(20):
        analysis = reduced_of(connected_graph(seed, weights, nodes=(10, 13))).analysis
        members, weight = all_subsets(analysis.csr)
        for k in range(2, analysis.csr.node_count + 1):
            state = SearchState(analysis, k, NO_NODES, Workers(1), Budget())
            scheduler = BoundScheduler(state)
            scheduler.run_quick_bounds()
            optimum = weight[members.sum(axis=1) == k].max()
            assert min(state.bound, scheduler.simple_bound) >= optimum


@pytest.mark.parametrize("weights", ["none", "integers with zeros"])
def test_the_presolve_keeps_every_heaviest_set_of_every_size(weights):
    """Pinned nodes narrow the search for an answer, but not those for the size bounds."""
    ruled_out = 0
    for seed in range(20):
        analysis = reduced_of(connected_graph(seed, weights, nodes=(10, 13))).analysis
        k, (members, weight) = min(6, analysis.csr.node_count), all_subsets(analysis.csr)
        state = greedy_state(analysis, k, analysis.peeling.order[:1])
        scheduler, prover = slow_bounds(state, None), Prover(state, 10**6)
        scheduler.advance(1_000_000)
        prover.presolve_with(scheduler.certificate)
        for size in range(2, k + 1):
            fits = members.sum(axis=1) == size
            best = int(weight[fits].max())
            kept = prover._presolve(size, best - 1, connected=False)
            assert kept[members[fits & (weight == best)].any(axis=0)].all()
            ruled_out += not kept.all()
    assert ruled_out >= 20


def test_a_small_budget_leaves_a_large_graph_alone():
    state = greedy_state(reduced_of(paley(401)).analysis, 20)
    assert slow_bounds(state, 100_000).advance(100_000) == 0


def test_the_bound_is_the_same_on_any_number_of_threads(monkeypatch):
    monkeypatch.setattr(relaxing, "_SEMIDEFINITE_SIZES", (200,))
    random.seed(0)
    graph = igraph.Graph.Erdos_Renyi(200, 0.1)
    graph.es["w"] = [random.random() for _ in graph.es]
    analysis, bounds = reduced_of(graph).analysis, set()
    for threads in (1, 3):
        state = greedy_state(analysis, 40)
        state.workers = Workers(threads)
        with threadpool_limits(threads):
            (scheduler := slow_bounds(state, 10_000_000)).advance(10_000_000)
        bounds.add(scheduler.slow_bound)
    assert len(bounds) == 1
    assert bounds.pop() < 0.8 * state.bound


def test_blas_gets_one_thread_under_a_limit_of_the_callers_and_then_its_own_back(monkeypatch):
    def blas_threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    def watched(self, steps, open_ended):
        during.append(min(blas_threads()))
        yield 1

    monkeypatch.setattr(relaxing.RelaxationRun, "work", watched)
    state, during = greedy_state(reduced_of(paley(13)).analysis, 5), []
    with threadpool_limits(2):
        before = blas_threads()
        slow_bounds(state, 100).advance(100)
        assert (during, blas_threads()) == ([1], before)


def test_the_background_work_ends_with_the_search_and_leaves_it_its_bound():
    state = greedy_state(reduced_of(paley(101)).analysis, 25)
    state.workers = Workers(2)
    state.workers.deadline = time.monotonic() + 600
    scheduler = BoundScheduler(state)
    with scheduler.during_search():
        scheduler.after_round(state.budget.patience)
        while scheduler.slow_bound > 250 and not state.over:
            time.sleep(0.01)
    assert state.weight <= state.bound == scheduler.slow_bound <= 250
    both_free = threading.Barrier(2)
    assert sorted(state.workers.map(both_free.wait, [60, 60])) == [0, 1]


def fail_to_converge(matrix):
    raise np.linalg.LinAlgError


def give_nans(matrix):
    return np.full_like(matrix[0], np.nan), np.full_like(matrix, np.nan)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("fault", [fail_to_converge, give_nans])
@pytest.mark.parametrize("first_fault", [0, 1, 11, 12])
def test_a_search_outlives_failed_decompositions(monkeypatch, fault, first_fault):
    """The first decomposition is the spectrum's. The semidefinite block makes all the others."""
    calls, real = [], np.linalg.eigh

    def eigh(matrix):
        calls.append(len(matrix))
        return fault(matrix) if len(calls) > first_fault else real(matrix)

    monkeypatch.setattr(np.linalg, "eigh", eigh)
    monkeypatch.setattr(rounds, "_looks_closable", lambda state: False)
    graph = paley(17)
    graph.es["w"] = [1 + edge % 3 for edge in range(graph.ecount())]
    best = densest_subgraph(graph, 7, weights="w")
    assert best.weight == brute_force(graph, 7) <= best.upper_bound
    assert len(calls) > first_fault + 1


def test_the_relaxation_gives_up_once_it_has_broken_down(monkeypatch):
    sizes = []
    monkeypatch.setattr(np.linalg, "eigh", lambda m: sizes.append(len(m)) or give_nans(m))
    monkeypatch.setattr(relaxing, "_ALL_AT_ONCE", 0)
    run = relaxing.RelaxationRun(greedy_state(reduced_of(paley(401)).analysis, 20))
    list(run.work(10**9, open_ended=True))
    assert sizes == [101] * 33  # three batches, each of ten iterations and a certificate


def test_progress_shows_the_gap_closing(monkeypatch, caplog):
    monkeypatch.setattr(rounds, "_SECONDS_BETWEEN_REPORTS", 0)
    random.seed(0)
    with caplog.at_level(logging.INFO, "dcks_neo4j"):
        best = densest_subgraph(igraph.Graph.Erdos_Renyi(100, 0.1), 30)
    gaps = [float(each.args[0][:-1]) for each in caplog.records if "within" in each.msg]
    assert gaps[0] > gaps[-1] >= 100 * best.gap
