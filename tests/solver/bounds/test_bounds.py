"""Every bound by itself against brute force, so that a tighter one cannot hide a wrong one."""

from fractions import Fraction

import igraph
import numpy as np
import pytest

from dcks_neo4j import densest_subgraph
from dcks_neo4j.solver.bounds import spectral
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.structures.weights import to_whole_numbers
from tests.solver.graphs import WEIGHTS, brute_force, random_graph, reduced_of

SLACK = 1 - Fraction(1, 10**15)  # 0.1 is read as a tenth, which its float is not quite


def bounds_of(analysis, k):
    yield analysis.counting_bound(k)
    yield analysis.loads.bound(k)
    yield analysis.spectrum.bound(k)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("covered", [5, 500])
def test_no_bound_is_under_the_heaviest_k_nodes(monkeypatch, weights, covered):
    monkeypatch.setattr(spectral, "MOST_NODES", covered)
    for seed in range(25):
        graph = random_graph(seed, weights, nodes=(6, 11))
        reduced = reduced_of(graph)
        analysis = reduced.analysis
        analysis.loads.widen(analysis.peeling.tail(covered))
        analysis.loads.balance(seed, Workers(1))
        for k in range(1, graph.vcount() + 1):
            optimum = brute_force(graph, k, connected=False)
            assert min(bounds_of(analysis, k)) * reduced.scale.unit >= optimum * SLACK


def test_what_is_carried_over_to_a_remainder_still_bounds_it(monkeypatch):
    monkeypatch.setattr("dcks_neo4j.solver.search.analysis._PEELED_AGAIN", 6)
    for seed in range(40):
        graph = random_graph(seed, nodes=(9, 13))
        wanted = np.arange(graph.vcount()) % 4 > 0
        analysis = reduced_of(graph).analysis.restricted(wanted)
        rest = graph.induced_subgraph(np.flatnonzero(wanted).tolist())
        assert sorted(analysis.peeling.order) == list(range(rest.vcount()))
        for k in range(2, rest.vcount()):
            assert min(bounds_of(analysis, k)) >= brute_force(rest, k, connected=False)


def test_a_core_holds_what_igraph_calls_that_core():
    graph = igraph.Graph.Famous("Zachary")
    for level in range(1, 6):
        core = reduced_of(graph).analysis.peeling.core(level)
        assert core.tolist() == [coreness >= level for coreness in graph.coreness()]


def test_the_spectrum_tightens_the_bound_on_a_graph_without_structure():
    squares = {x * x % 101 for x in range(1, 101)}
    paley = igraph.Graph([(u, v) for u in range(101) for v in range(u) if u - v in squares])
    assert densest_subgraph(paley, 50, method="alg3").upper_bound < 0.6 * 1225


@pytest.mark.parametrize(
    ("weights", "whole", "unit"),
    [([2, 4, 0], [1, 2, 0], 2), ([0.1 + 0.2, 1.25], [6, 25], Fraction(1, 20)), ([0, 0], [0, 0], 1)],
)
def test_decimal_weights_become_the_smallest_whole_numbers(weights, whole, unit):
    numbers, scale = to_whole_numbers(np.array(weights, float))
    assert (numbers.tolist(), scale.unit, scale.exact) == (whole, unit, True)


def test_other_weights_are_never_rounded_down():
    weights = [5e-324, 1e-9, 1 / 3, 1e12, 1e280]
    for count in range(1, 6):
        numbers, scale = to_whole_numbers(np.array(weights[:count]))
        assert all(
            int(n) * scale.unit >= Fraction(w) for n, w in zip(numbers, weights, strict=False)
        )
