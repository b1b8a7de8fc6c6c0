"""The bounds and the prover against HiGHS, on graphs too large for brute force.

The local search is off, and each run is given an answer that is not optimal. A bound under the
optimum would otherwise go unseen, since a bound is never aimed below the answer in hand.
"""

import random
from functools import cache
from itertools import combinations

import igraph
import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from dcks_neo4j.solver.driver import methods, rounds
from dcks_neo4j.solver.driver.eliminating import EliminationRun
from dcks_neo4j.solver.search.population import Population
from dcks_neo4j.solver.search.state import NO_BOUND
from tests.solver.graphs import exact_weight, reduced_of, state_on

SEEDS = range(12)
PINNED_SEEDS = range(4)


def planted_graph(seed):
    """A sparse connected graph with a dense group of about k nodes, and k. Odd seeds weigh it."""
    rng = random.Random(seed)
    n, k = rng.randint(50, 70), rng.randint(7, 11)
    edges = {(rng.randrange(node), node) for node in range(1, n)}
    edges |= {pair for pair in combinations(range(n), 2) if rng.random() < 1.5 / n}
    group = sorted(rng.sample(range(n), k + (0, -1, 3)[seed % 3]))
    edges |= {pair for pair in combinations(group, 2) if rng.random() < 0.7}
    graph = igraph.Graph(n, sorted(edges))
    if seed % 2:
        graph.es["w"] = [rng.randint(1, 9) for _ in graph.es]
    return graph, k


def heaviest_set(graph, k, pinned):
    """The heaviest k nodes, connected or not. An edge counts only if both its ends are chosen."""
    n, m = graph.vcount(), graph.ecount()
    ends = [
        sparse.eye_array(n).tocsr()[list(end)] for end in zip(*graph.get_edgelist(), strict=True)
    ]
    weight = graph.es["w"] if "w" in graph.edge_attributes() else np.ones(m)
    is_node = np.arange(n + m) < n
    result = milp(
        -np.concatenate((np.zeros(n), weight)),
        integrality=is_node,
        bounds=Bounds(np.isin(np.arange(n + m), pinned), 1),
        constraints=[
            LinearConstraint(is_node, k, k),
            *(LinearConstraint(sparse.hstack((-end, sparse.eye_array(m))), ub=0) for end in ends),
        ],
        options={"mip_rel_gap": 0},
    )
    assert result.success
    return np.flatnonzero(result.x[:n] > 0.5).tolist()


@cache
def solved(seed, pinning):
    """The graph, k, the pinned nodes and an optimal answer."""
    graph, k = planted_graph(seed)
    pinned = []
    if pinning:  # a node next to the best group, so that it costs weight but is easily joined
        best = solved(seed, False)[-1]
        pinned = [max(set().union(*graph.neighborhood(best)) - set(best))]
    return graph, k, pinned, heaviest_set(graph, k, pinned)


def poor_states(seed, pinning=False):
    """Searches with answers from far under the optimum to just under it, and that optimum."""
    graph, k, pinned, best = solved(seed, pinning)
    optimum, rng, answers = int(exact_weight(graph, best)), random.Random(seed), {}
    for attempt in range(60):
        nodes = set(pinned or [rng.choice(best)])
        while len(nodes) < k:
            near = set().union(*graph.neighborhood(nodes)) - nodes
            good = near & set(best) if rng.random() < attempt / 50 else None
            nodes.add(rng.choice(sorted(good or near)))
        answers[exact_weight(graph, nodes)] = np.array(sorted(nodes), np.int32)
    weights = sorted(weight for weight in answers if weight < optimum)
    states = [state_on(reduced_of(graph), k, pinned) for _ in range(3)]
    for state, at in zip(states, (0, len(weights) // 2, -1), strict=True):
        state.offer(answers[weights[at]])
    return states, optimum


@pytest.fixture
def no_search(monkeypatch):
    """Leaves only the prover able to find a better answer."""
    monkeypatch.setattr(Population, "advance", lambda self, steps: 8 * steps)
    for name in ("run_portfolio_where_dense", "_start_from_pinned", "secure_guarantee"):
        monkeypatch.setattr(methods, name, lambda *_: None)


def test_node_elimination_proves_no_target_under_the_optimum():
    close = 0
    for seed in SEEDS:
        states, optimum = poor_states(seed)
        for state in states:
            state.tighten_bound(2 * optimum)
            run = EliminationRun(state, other_bound=lambda: NO_BOUND)
            list(run.work(10**9))
            assert run.bound >= optimum
            close += run.bound <= 1.1 * optimum
    assert close >= len(SEEDS)


@pytest.mark.usefixtures("no_search")
@pytest.mark.parametrize("pinning", [False, True])
def test_the_scheduled_bounds_come_down_to_the_optimum_and_no_further(monkeypatch, pinning):
    monkeypatch.setattr(rounds, "_looks_closable", lambda state: False)
    met, seeds = 0, PINNED_SEEDS if pinning else SEEDS
    for seed in seeds:
        states, optimum = poor_states(seed, pinning)
        for state in states:
            methods.run_method(state, "auto", seed)
            assert state.weight < optimum <= state.bound
            met += state.bound == optimum
    assert met >= len(seeds)


@pytest.mark.usefixtures("no_search")
@pytest.mark.parametrize("pinning", [False, True])
def test_the_prover_finds_the_optimum_in_what_the_bounds_leave(pinning):
    connected, seeds = 0, PINNED_SEEDS if pinning else SEEDS
    for seed in seeds:
        graph, _, _, best = solved(seed, pinning)
        if graph.induced_subgraph(best).is_connected():  # or it would be no answer
            connected += 1
            states, optimum = poor_states(seed, pinning)
            for state in states:
                methods.run_method(state, "exact", seed)
                assert state.weight == optimum == state.bound
    assert connected >= 0.75 * len(seeds)
