"""What runs in passes over blocks of rows, or on a spare thread, when the graph is large."""

import gc
import random
import weakref
from dataclasses import replace

import igraph
import numpy as np
import pytest

from dcks_neo4j import dense_groups, densest_subgraphs
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.solver.driver import bounding
from dcks_neo4j.solver.objectives.discount import Discount
from dcks_neo4j.solver.runtime import threads
from dcks_neo4j.solver.runtime.compiled import load_kernels
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.solver.search.analysis import Analysis
from dcks_neo4j.solver.search.cohesion import measure_cohesion
from dcks_neo4j.solver.structures import building, csr
from dcks_neo4j.solver.structures.csr import Part

pytestmark = pytest.mark.usefixtures("loose_bounds")


@pytest.fixture
def small_blocks(monkeypatch):
    load_kernels()
    monkeypatch.setattr(csr, "_BLOCK_ENTRIES", 300)
    monkeypatch.setattr(building, "_EDGES_A_THREAD", 100)
    monkeypatch.setattr(threads, "_WORTH_A_THREAD", 100)
    monkeypatch.setattr(bounding, "_LARGE", 100)


def with_rings_and_a_hub(weighted):
    """The hub has a fifth of the edges. The first and the last nodes have none."""
    rng, nodes = np.random.default_rng(0), 1500
    rings = rng.integers(5, nodes - 5, (4, 12))[:, np.column_stack(np.triu_indices(12, 1))]
    spokes = np.column_stack([np.full(1000, 700), np.arange(200, 1200)])
    ends = np.vstack([rings.reshape(-1, 2), spokes, rng.integers(5, nodes - 5, (3700, 2))])
    return Graph.from_edges(nodes, *ends.T, rng.lognormal(0, 1, len(ends)) if weighted else None)


def entries(rows):
    source = np.repeat(np.arange(rows.node_count), rows.degrees())
    return list(zip(source.tolist(), rows.indices.tolist(), rows.weight.tolist(), strict=True))


def both_ways(source, target, weight):
    one_way = list(zip(source.tolist(), target.tolist(), weight.tolist(), strict=True))
    return sorted(one_way + [(v, u, w) for u, v, w in one_way])


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize("count", [1, 2, 7])
@pytest.mark.parametrize("weighted", [False, True])
def test_the_rows_and_their_parts_hold_exactly_the_discounted_edges(weighted, count):
    objective = Discount(with_rings_and_a_hub(weighted)).objective(20)
    each_alone = np.arange(objective.weighted.edge_count).reshape(-1, 1)
    graph = replace(objective.weighted, weight=np.array([*map(objective.weight_of, each_alone)]))
    wanted = np.random.default_rng(1).random(1500) < 0.7
    induced = graph.induced(csr.positions(wanted))
    with Workers(count):
        rows = objective.in_whole_units()
        assert entries(rows) == both_ways(graph.source, graph.target, graph.weight)
        strengths = np.bincount(np.r_[graph.source, graph.target], np.tile(graph.weight, 2), 1500)
        assert rows.strengths().tolist() == strengths.tolist()
        expected = both_ways(induced.source, induced.target, induced.weight)
        assert entries(Part.whole(rows).keep(wanted).csr) == expected
        assert entries(objective.in_whole_numbers(objective.whole.keep(wanted))[0]) == expected
        assert rows.edges_among(wanted) == induced.edge_count


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize("weighted", [False, True])
def test_the_answer_and_its_bounds_are_the_same_on_any_number_of_threads(weighted):
    graph, answers = with_rings_and_a_hub(weighted), []
    for count in (1, 2, 5):
        groups = dense_groups(graph, threads=count)
        groups += densest_subgraphs(graph, 12, top=2, discount_hubs=True, threads=count)
        answers.append([(group.nodes, group.upper_bound) for group in groups])
    assert len(answers[0]) == 6
    assert answers[0] == answers[1] == answers[2]


def test_cohesion_is_that_of_a_plain_count():
    load_kernels()
    random.seed(0)
    shape = igraph.Graph.Erdos_Renyi(300, m=1200)
    rows = Discount(Graph.from_edges(300, *np.array(shape.get_edgelist()).T)).objective(20)
    cohesion, expected = np.zeros(300), []
    with Workers(1) as workers:
        measure_cohesion(rows.whole.csr, np.arange(300, dtype=np.int32), cohesion, workers)
    for center in range(300):
        near = shape.neighbors(center)
        met = near + [far for node in near for far in shape.neighbors(node) if far != center]
        expected.append((len(met) - len(set(met))) / (len(near) + 1))
    assert cohesion.tolist() == pytest.approx(expected)
    assert max(expected) > 1


def test_a_copy_of_the_graph_is_freed_as_soon_as_its_group_is_bounded(monkeypatch):
    """A cycle of references would keep one copy for each group until the collector runs."""
    copies, alive, real = [], [], Analysis.restricted

    def restricted(self, wanted):
        alive.append(sum(copy() is not None for copy in copies))
        copies.append(weakref.ref(smaller := real(self, wanted)))
        return smaller

    monkeypatch.setattr(Analysis, "restricted", restricted)
    gc.disable()
    try:
        dense_groups(with_rings_and_a_hub(weighted=False), threads=1)
    finally:
        gc.enable()
    assert len(alive) >= 3
    assert max(alive) == 0
