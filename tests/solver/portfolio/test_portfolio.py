"""Each step's invariant and each branch: the headline ratios are too loose to test."""

import math
from fractions import Fraction
from itertools import pairwise

import igraph
import numpy as np
import pytest

from dcks_neo4j import densest_subgraph
from dcks_neo4j.solver.portfolio import alg1_peeling, run_algorithm
from dcks_neo4j.solver.portfolio.alg1_peeling import candidate_sets, delete_removable, removable
from dcks_neo4j.solver.portfolio.alg2_densest import densest_connected_part
from dcks_neo4j.solver.portfolio.attachment import attach, procedure_1
from dcks_neo4j.solver.portfolio.blocks import densest_sides
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.structures.csr import Part
from dcks_neo4j.solver.structures.group import expand
from tests.solver.graphs import (
    brute_force,
    chain,
    connected_graph,
    csr_of,
    density,
    exact_weight,
    is_group,
    lumpy_graph,
    random_graph,
    weights_of,
)

WORKERS = Workers(1)
ALGORITHMS = ["alg1", "alg2", "alg3", "alg4", "alg5"]


def best_density(graph, k):
    return Fraction(2 * brute_force(graph, k, connected=False)) / k


def samples(count=60, weights="none"):
    graphs = (connected_graph(seed, weights) for seed in range(count))
    return [graph for graph in graphs if graph.vcount() >= 5]


def even_sizes(graph):
    return range(4, graph.vcount(), 2)


def nodes_of(*values):
    return np.array(values, np.int32)


@pytest.mark.parametrize("method", [*ALGORITHMS, "portfolio"])
@pytest.mark.parametrize("weights", ["none", "integers with zeros"])
def test_every_k_gets_connected_nodes_under_a_true_bound(method, weights):
    for seed in range(25):
        graph = random_graph(seed, weights)
        for k in range(1, max(graph.connected_components().sizes()) + 1):
            best = densest_subgraph(graph, k, weights=weights_of(graph), method=method)
            optimum = brute_force(graph, k)
            assert is_group(graph, best.nodes, k)
            assert exact_weight(graph, best.nodes) == best.weight <= optimum <= best.upper_bound
            assert best.guarantee is None or best.weight * best.guarantee >= optimum


@pytest.mark.parametrize("method", ["auto", "portfolio", "alg1"])
def test_the_ratio_covers_only_components_with_room(method):
    """The example in guarantee.md."""
    graph = igraph.Graph.Full(39) + igraph.Graph.Ring(40, circular=False)
    best = densest_subgraph(graph, 40, method=method)
    assert (best.nodes, best.weight, best.guarantee) == (list(range(39, 79)), 39, 12)
    assert exact_weight(graph, range(40)) == 19 * best.weight


def test_the_portfolio_takes_the_best_of_what_each_algorithm_scores_alone():
    graph = igraph.Graph.Famous("Zachary")
    alone = {name: densest_subgraph(graph, 9, method=name).weight for name in ALGORITHMS[:4]}
    best = densest_subgraph(graph, 9, method="portfolio")
    assert len(set(alone.values())) > 1
    assert (best.scores, best.weight) == (alone, max(alone.values()))
    weighted = densest_subgraph(graph, 9, weights=range(78), method="portfolio")
    assert list(weighted.scores) == ["alg1", "alg5"]


@pytest.mark.parametrize("weights", ["none", "integers with zeros"])
def test_lemma_2_3_a_node_is_removable_exactly_when_its_loss_raises_the_density(weights):
    for graph in samples(weights=weights):
        everyone = range(graph.vcount())
        raises = [
            density(graph, [u for u in everyone if u != v]) > density(graph) for v in everyone
        ]
        assert removable(csr_of(graph)).tolist() == raises


def test_lemma_2_4_expansion_adds_an_edge_a_node_and_loses_at_most_root_k():
    graph = chain(6, 1, gap=60)
    for k in (6, 7, 20, 60):
        grown = expand(csr_of(graph), nodes_of(*range(6)), k)
        assert is_group(graph, grown, k)
        assert exact_weight(graph, grown) == 15 + k - 6
        assert density(graph, grown) >= 5 / math.sqrt(k)


@pytest.mark.parametrize("weights", ["none", "integers with zeros"])
def test_an_attachment_is_connected_and_takes_the_most_weight_there_is(weights):
    for graph in samples(weights=weights):
        csr, n = csr_of(graph), graph.vcount()
        start = expand(csr, nodes_of(0), 2)
        base = exact_weight(graph, start)
        pull = {v: exact_weight(graph, [*start, v]) - base for v in range(n) if v not in start}
        for j in range(1, n - 1):
            attached = attach(csr, start, j)
            taken = sum(pull.get(v, 0) for v in attached)
            assert is_group(graph, attached, 2 + j)
            assert taken == sum(sorted(pull.values())[-j:]) >= Fraction(j, n) * sum(pull.values())


def test_lemma_3_1_procedure_1_keeps_its_share_on_random_graphs():
    graphs = [graph for graph in samples(200) if not removable(csr_of(graph)).any()]
    assert len(graphs) > 20
    for graph in [*graphs, igraph.Graph.Full_Bipartite(20, 30)]:
        for k in even_sizes(graph):
            nodes = procedure_1(csr_of(graph), k)
            assert is_group(graph, nodes, k)
            assert density(graph, nodes) >= Fraction(k, 4 * graph.vcount()) * density(graph)


@pytest.mark.parametrize("weights", ["none", "integers with zeros"])
def test_each_cut_nodes_side_is_the_densest_component_without_it(weights):
    for graph in samples(150, weights) + [lumpy_graph(seed) for seed in range(20)]:
        cut = graph.articulation_points()
        if cut:
            sides = densest_sides(csr_of(graph), graph, nodes_of(*cut))
            assert sides.cut.tolist() == sorted(cut)
            for at, node in enumerate(sides.cut):
                rest = [v for v in range(graph.vcount()) if v != node]
                pieces = graph.induced_subgraph(rest).connected_components()
                pieces = [[rest[v] for v in piece] for piece in pieces]
                side = sorted(sides.members(at))
                assert side in pieces
                assert sides.size[at] == len(side)
                assert density(graph, side) == max(density(graph, piece) for piece in pieces)


def test_deletion_raises_the_density_and_ends_only_where_the_paper_does():
    for graph in samples() + [lumpy_graph(seed) for seed in range(30)]:
        part, sides = delete_removable(Part.whole(csr_of(graph)), 4, WORKERS)
        left = graph.induced_subgraph(part.nodes.tolist())
        weak = set(np.flatnonzero(removable(part.csr)))
        assert left.is_connected()
        assert density(left) >= density(graph)
        assert left.vcount() == 4 or weak <= set(left.articulation_points())
        assert (sides is not None) == (left.vcount() > 4 and bool(weak))


@pytest.mark.parametrize(
    ("graph", "k", "steps", "edges"),
    [
        pytest.param(chain(6, 1, gap=4), 6, [], 15, id="step 5"),
        pytest.param(igraph.Graph.Full(9), 4, ["procedure_1"], 6, id="step 6"),
        pytest.param(chain(7, 7), 10, ["procedure_2"], 24, id="step 7"),
        pytest.param(chain(7, 8), 8, ["stall"], 28, id="step 8, then 5"),
        pytest.param(chain(7, 9), 6, ["stall", "procedure_1"], 15, id="step 8, then 6"),
        pytest.param(chain(5, 10, 5), 17, ["stall", "procedure_2"], None, id="sides that overlap"),
    ],
)
def test_each_branch_of_algorithm_1(monkeypatch, graph, k, steps, edges):
    taken = []

    def watch(name, note):
        real = getattr(alg1_peeling, name)
        monkeypatch.setattr(alg1_peeling, name, lambda *a: taken.append(note) or real(*a))

    watch("procedure_1", "procedure_1")
    watch("procedure_2", "procedure_2")
    watch("delete_removable", "stall")
    nodes = run_algorithm("alg1", csr_of(graph), k, WORKERS)
    assert is_group(graph, nodes, k)
    if edges is None:
        assert taken == steps
    else:
        assert (taken[1:], exact_weight(graph, nodes)) == (steps, edges)


def wide_trunk():
    """One small clique hung on a large graph that is nearly as dense: V2 is the heavier."""
    graph = igraph.Graph.Full_Bipartite(4, 60) + igraph.Graph(1) + igraph.Graph.Full(9)
    graph.add_edges([(0, 64), (64, 65)])
    return graph


def test_procedure_2_builds_both_sets_within_their_limits_and_picks_the_heavier():
    winners = set()
    for graph in [chain(5, 10, 5), wide_trunk(), *map(lumpy_graph, range(40))]:
        part, sides = delete_removable(Part.whole(csr_of(graph)), 4, WORKERS)
        left = graph.induced_subgraph(part.nodes.tolist())
        for k in range(sides.size.max() + 1, left.vcount()) if sides else ():
            first, second = candidate_sets(part.csr, k, sides)
            assert k / 2 <= len(first) <= k
            assert len(second) <= k
            assert is_group(left, first, len(first))
            assert is_group(left, second, len(second))
            weights = exact_weight(left, first), exact_weight(left, second)
            winners.add(weights.index(max(weights)))
            answer = alg1_peeling.procedure_2(part.csr, k, sides)
            assert is_group(left, answer, k)
            assert set((first, second)[weights.index(max(weights))]) <= set(answer)
            assert density(left, answer) >= Fraction(k, 12 * left.vcount()) * density(left)
    assert winners == {0, 1}


def test_the_densest_subgraph_is_exact():
    for seed in range(80):
        graph = random_graph(seed, nodes=(6, 11))
        if graph.ecount():
            found = densest_connected_part(csr_of(graph), WORKERS).nodes
            sizes = range(2, graph.vcount() + 1)
            assert is_group(graph, found, len(found))
            assert density(graph, found) == max(best_density(graph, k) for k in sizes)


def test_the_densest_subgraph_is_found_where_peeling_misses_it():
    graph = igraph.Graph.Full_Bipartite(3, 40) + igraph.Graph.Full(5) * 30
    assert densest_connected_part(csr_of(graph), WORKERS).nodes.tolist() == list(range(43))


def test_algorithm_5_is_at_least_the_heaviest_star():
    for graph in samples(weights="integers with zeros"):
        for k in range(2, graph.vcount() + 1):
            star = max(sum(sorted(e["w"] for e in v.incident())[1 - k :]) for v in graph.vs)
            weight = exact_weight(graph, run_algorithm("alg5", csr_of(graph), k, WORKERS))
            assert weight >= star >= Fraction(2, k) * brute_force(graph, k, connected=False)


@pytest.mark.parametrize("method", ["portfolio", "auto"])
@pytest.mark.parametrize("size", [3, 4, 6])
def test_example_1a_cliques_too_far_apart_to_join(size, method):
    graph, k = chain(*[size] * size, gap=size**2), size**2
    best = densest_subgraph(graph, k, method=method)
    assert graph.vcount() == size**3
    assert best.weight == math.comb(size, 2) + k - size
    assert best.optimal or method == "portfolio"


@pytest.mark.parametrize("method", ["portfolio", "auto"])
@pytest.mark.parametrize("legs", [2, 3, 7])
def test_example_1b_heavy_ends_too_far_apart_to_join(legs, method):
    graph = igraph.Graph(legs * (legs + 1) + 1)
    for leg in range(legs):
        path = [0, *range(1 + leg * (legs + 1), 1 + (leg + 1) * (legs + 1))]
        graph.add_edges(pairwise(path), {"w": [0] * legs + [1]})
    best = densest_subgraph(graph, 2 * legs, weights="w", method=method)
    assert is_group(graph, best.nodes, 2 * legs)
    assert best.weight == 1
    assert best.optimal or method == "portfolio"
