"""Graphs whose edges the driver may not collect."""

from contextlib import suppress

import numpy as np
import psutil
import pytest

from dcks_neo4j import dense_groups, densest_subgraph, read_graph
from dcks_neo4j.model.subgraph import graph_of
from dcks_neo4j.options import Projection
from dcks_neo4j.solver.groups.communities import potts_communities
from dcks_neo4j.solver.groups.community_starts import first_partitions
from dcks_neo4j.solver.groups.evidence import Evidence
from dcks_neo4j.solver.groups.terrain import Terrain
from dcks_neo4j.solver.objectives.discount import usual_weight
from dcks_neo4j.solver.runtime.threads import Workers
from dcks_neo4j.spark import cluster, shuffling
from dcks_neo4j.spark.communities import find_partitions
from dcks_neo4j.spark.frames import hold_frame
from dcks_neo4j.spark.survey import Survey
from tests.integration.spark.support import (
    BLOCK,
    BUDGET,
    BUSY_CLIQUE,
    RING,
    SPARSE_RING,
    on_pass,
    planted_table,
    table_of,
)
from tests.solver.planted import even_edges, ring_edges

pytestmark = pytest.mark.usefixtures("small_budget")
TABLE = planted_table()


def assert_same_groups(found, expected):
    assert [group.nodes for group in found] == [group.nodes for group in expected]
    for one, other in zip(found, expected, strict=True):
        assert (one.edge_count, one.weight) == (other.edge_count, other.weight)
        for figure in ("surprise", "rank_score", "objective_value", "expected_edges"):
            assert getattr(one, figure) == pytest.approx(getattr(other, figure))
        assert one.upper_bound >= one.objective_value
    assert graph_of(found[0]).edge_count <= BUDGET < TABLE.num_rows / 3


def test_the_passes_give_what_they_give_in_memory(spark):
    terrain = Terrain(Evidence(graph := read_graph(TABLE, weight="amount")))
    partitions = first_partitions(graph, graph.degrees, terrain.tie_rows.total_weight(), 7)
    with Workers() as workers:
        potts_communities(terrain.tie_rows, partitions, 7, workers)
    with cluster.Cluster(spark.sparkContext) as running:
        held = hold_frame(running, spark.createDataFrame(TABLE), "amount", Projection())
        survey = Survey(held)
        found = find_partitions(held, survey, 7)
        assert np.array_equal(survey.tied, terrain.tied)
        assert survey.usual_weight == usual_weight(graph.weight)
        assert np.array_equal(survey.sampled_weights, graph.weight[::2])
    assert np.array_equal(found, [each.place["community"] for each in partitions])


@pytest.mark.parametrize(("weights", "parts", "entries"), [("amount", 1, 10**7), (None, 7, 60_000)])
def test_the_groups_are_those_found_in_memory(spark, monkeypatch, passes, weights, parts, entries):
    monkeypatch.setattr(shuffling, "_BLOCK_ENTRIES", entries)
    monkeypatch.setattr(cluster, "_FAN_IN", 5)  # so that seven results are merged in two steps
    found = dense_groups(spark.createDataFrame(TABLE).repartition(parts), weights=weights)
    assert_same_groups(found, dense_groups(TABLE, weights=weights))
    for hidden in (RING, BUSY_CLIQUE, SPARSE_RING, BLOCK):
        assert any(len(set(hidden) ^ set(group.nodes)) < len(hidden) / 2 for group in found)
    assert [int(message.split()[1]) for message in passes()] == list(range(1, len(passes()) + 1))
    assert sum("moving nodes" in message for message in passes()) > 4


@pytest.mark.parametrize("k", [12, 30])
def test_one_size_finds_a_clique_that_peeling_loses(spark, k):
    crowd = even_edges(0, 3000, 120_000)  # each has 80 neighbours, and the clique's nodes have 12
    tails = np.column_stack([np.arange(12), np.arange(5000, 5012)])
    table = table_of(np.vstack([crowd, ring_edges(0, range(5000, 5012)), tails]))
    found, in_memory = densest_subgraph(spark.createDataFrame(table), k), densest_subgraph(table, k)
    assert (len(found.nodes), found.to_igraph().is_connected()) == (k, True)
    assert found.to_igraph().ecount() == found.edge_count >= 0.9 * in_memory.edge_count
    assert found.upper_bound >= in_memory.edge_count
    assert found.optimal == (k == 12) == (found.nodes == list(range(5000, 5012)))
    assert graph_of(found).edge_count < table.num_rows * 0.7


def test_an_executor_may_die_in_mid_search(spark, passes):
    def executors():
        for child in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):  # it has just ended
                if "CoarseGrainedExecutorBackend" in " ".join(child.cmdline()):
                    yield child

    def kill_one():
        killed.append(next(executors()))
        killed[0].kill()

    killed = []
    with on_pass("Pass 10 ", kill_one):
        found = dense_groups(spark.createDataFrame(TABLE).repartition(4))
    assert "moving nodes" in passes()[9]
    assert killed[0] not in executors()
    assert_same_groups(found, dense_groups(TABLE))
