"""Branch and bound by itself, from no answer at all: the search cannot cover for a wrong rule."""

import random

import numpy as np
import pytest

from dcks_neo4j.solver.bounds.loads import fineness, split_evenly
from dcks_neo4j.solver.exact import tree as trees
from dcks_neo4j.solver.exact.prover import Prover
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.structures.group import expand
from tests.solver.graphs import (
    WEIGHTS,
    brute_force,
    connected_graph,
    exact_weight,
    is_group,
    random_graph,
    reduced_of,
    state_on,
)

WORKERS = Workers(1)


def start_tree(reduced, k, connected=True, pinned=(), cutoff=-1, size_bounds=None):
    csr = reduced.analysis.csr
    fine, total = fineness(csr), int(csr.strengths().sum()) // 2
    size_bounds = np.array(size_bounds or [total] * (k + 1), np.int64) * fine
    edges, _ = split_evenly(csr, fine)
    return trees.Tree(
        reduced.nodes, edges, fine, csr.mask(list(pinned)), k, cutoff, size_bounds, connected
    )


def finish(tree, steps=10**6):
    bounds = []
    while not tree.finished:
        tree.advance(steps, WORKERS)
        bounds.append(tree.bound)
    return bounds


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("connected", [True, False])
def test_a_tree_finds_the_optimum_or_shows_there_is_none(weights, connected):
    for seed in range(60):
        graph, rng = random_graph(seed, weights, nodes=(8, 14)), random.Random(seed)
        k = rng.randint(2, graph.vcount() - 1)
        pinned = rng.sample(range(graph.vcount()), min(k, rng.choice([0, 0, 1, 3])))
        tree = start_tree(reduced_of(graph), k, connected, pinned)
        finish(tree)
        optimum = brute_force(graph, k, pinned, connected=connected)
        if optimum is None:
            assert tree.incumbent is None
        else:
            assert set(pinned) <= set(tree.incumbent)
            assert is_group(graph, tree.incumbent, k) or not connected
            assert float(exact_weight(graph, tree.incumbent)) == pytest.approx(
                optimum, rel=1e-15, abs=0
            )


@pytest.mark.parametrize("weights", ["none", "integers with zeros"])
def test_the_tightest_size_bounds_and_cutoff_lose_nothing(weights):
    """With no slack anywhere, a rule that is off by one cuts the optimum away."""
    for seed in range(60):
        graph = connected_graph(seed, weights, nodes=(10, 14))
        reduced, sizes = reduced_of(graph), range(2, min(graph.vcount(), 9))
        unit = reduced.scale.unit
        size_bounds = [0, 0, *(int(brute_force(graph, j, connected=False) / unit) for j in sizes)]
        for k in sizes:
            optimum = int(brute_force(graph, k) / unit)
            tree = start_tree(reduced, k, cutoff=optimum - 1, size_bounds=size_bounds[: k + 1])
            finish(tree)
            assert tree.cutoff == optimum


def test_the_bound_holds_after_every_round_while_queue_split_and_grow(monkeypatch):
    roomy = trees.Tree._new_stack

    def cramped(self, nodes, free, tied, bound):
        stack = roomy(self, nodes, free, tied, bound)
        return stack._replace(nodes=stack.nodes[: len(nodes)], free=stack.free[: len(free)])

    monkeypatch.setattr(trees.Tree, "_new_stack", cramped)
    rounds = 0
    for seed in range(20):
        graph = random_graph(seed, nodes=(15, 16))
        bounds = finish(start_tree(reduced_of(graph), 7), steps=300)
        optimum = brute_force(graph, 7)
        assert bounds == sorted(bounds, reverse=True)
        assert bounds[-1] == (-1 if optimum is None else optimum)
        rounds += len(bounds)
    assert rounds > 200


@pytest.mark.parametrize("weights", ["none", "integers with zeros", "decimals"])
@pytest.mark.parametrize("strategy", ["direct", "russian doll", "trial cutoffs"])
def test_each_strategy_alone_keeps_the_bound_true(weights, strategy):
    proved = 0
    for seed in range(30):
        graph = connected_graph(seed, weights, nodes=(12, 15))
        reduced, k = reduced_of(graph), max(2, graph.vcount() // 2)
        state = state_on(reduced, k)
        state.offer(expand(state.csr, np.zeros(1, np.int32), k))
        state.tighten_bound(2 * reduced.analysis.loads.bound(k))
        first_bound, prover = state.bound, Prover(state, 1000)
        prover._strategies = {strategy: prover._strategies[strategy]}
        prover.advance(10**9)
        assert state.weight <= round(brute_force(graph, k) / reduced.scale.unit) <= state.bound
        proved += state.bound < first_bound
    assert proved > 20


def test_a_tree_that_outgrows_its_memory_stops_with_a_true_bound(monkeypatch):
    monkeypatch.setattr(trees, "_MOST_BYTES", 0)
    graph = connected_graph(3, nodes=(14, 14))
    tree = start_tree(reduced_of(graph), 6)
    tree._queue[0] = tree._queue[0]._replace(nodes=tree._queue[0].nodes[: graph.vcount()])
    tree.advance(10**6, WORKERS)
    assert tree.out_of_memory
    assert not tree.finished
    assert tree.bound >= brute_force(graph, 6)
