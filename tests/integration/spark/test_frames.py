"""A DataFrame is read as the same table is in memory."""

from decimal import Decimal

import numpy as np
import pyarrow as pa
import pytest

from dcks_neo4j import InputError, dense_bursts, dense_groups, densest_subgraph, densest_subgraphs
from dcks_neo4j.model.subgraph import graph_of
from dcks_neo4j.spark import limits
from tests.integration.spark.support import table_of
from tests.pages import blocks
from tests.solver.planted import hub_edges, ring_edges

ENDS = np.vstack([hub_edges(0), ring_edges(0, range(700, 712))])
AMOUNTS = np.random.default_rng(0).lognormal(3, 1, len(ENDS))


def counts_of(groups):
    graph = graph_of(groups[0])
    return graph.node_count, graph.self_loops_dropped, graph.parallel_edges_merged, groups.ungrouped


def test_text_ids_with_nulls_and_weights(spark, caplog):
    names = np.char.add("é", ENDS.astype(str)).astype(object)
    names[5, 0], names[900, 1], names[7] = None, "", ("only here", None)
    table = table_of(names, amount=AMOUNTS)
    found = dense_groups(spark.createDataFrame(table).repartition(3), weights="amount")
    assert "was skipped (such rows: 3 of 6,066)" in caplog.text
    expected = dense_groups(table, weights="amount")
    assert found[0].nodes == [f"é{node}" for node in range(700, 712)]
    assert (found, counts_of(found)) == (expected, counts_of(expected))


def test_nodes_and_edges_are_left_out_as_in_memory(spark, caplog):
    table = table_of(ENDS * 10**12 - 5, amount=AMOUNTS).rename_columns(["src", "dst", "a.b"])
    asked = {"weights": "a.b", "exclude": 700 * 10**12 - 5, "max_degree": 90, "min_weight": 4}
    expected = densest_subgraph(table, 11, **asked)
    notes = caplog.messages
    caplog.clear()
    assert densest_subgraph(spark.createDataFrame(table), 11, **asked) == expected
    assert len(notes) == 3
    assert caplog.messages == notes


def test_the_manuals_example_runs(spark):
    [example] = blocks("docs/guide/spark.md", "python")
    exec(example, {"spark": spark})


def test_decimal_ids_come_back_as_decimals(spark):
    frame = spark.createDataFrame(table_of(ENDS))
    frame = frame.select([frame[name].cast("decimal(20,0)") for name in frame.columns])
    nodes = dense_groups(frame)[0].nodes
    assert (nodes, type(nodes[0])) == (list(range(700, 712)), Decimal)


@pytest.mark.parametrize(
    ("rows", "weights", "complaint"),
    [
        ([], None, "There are no edges"),
        ([(1, None, 1.0), (None, 2, 1.0)], None, "so it is with every row"),
        ([(1, 2, 1.0), (2, 3, None)], "w", "1 of the 2 weights is missing"),
        ([(1, 2, 1.0), (2, 3, -1.0)], "w", "1 of the 2 weights is negative"),
        ([(1, 2, 1.0)], "amount", "weights='amount'|no column 'amount'"),
        ([(1, 2, 1.0)], [1.0], "weights must be the name of a column"),
    ],
)
def test_a_bad_table_is_refused(spark, rows, weights, complaint):
    schema = pa.schema({"source": pa.int64(), "target": pa.int64(), "w": pa.float64()})
    table = pa.Table.from_pylist([dict(zip(schema.names, r, strict=True)) for r in rows], schema)
    with pytest.raises(InputError, match=complaint):
        dense_groups(spark.createDataFrame(table), weights=weights)


def test_ends_of_different_types_are_refused(spark):
    frame = spark.createDataFrame(pa.table({"source": [1], "target": ["1"]}))
    with pytest.raises(InputError, match="'source' is bigint and 'target' is string"):
        dense_groups(frame)


@pytest.mark.parametrize(
    ("search", "options", "name"),
    [
        (dense_groups, {"around": 1}, "around"),
        (dense_groups, {"time_limit": 5}, "time_limit"),
        (dense_groups, {"method": "exact"}, "method='exact'"),
        (dense_groups, {"discount_hubs": False}, "discount_hubs=False"),
        (densest_subgraph, {"k": 5, "include": 1}, "include"),
        (densest_subgraph, {"k": 5, "discount_hubs": True}, "discount_hubs=True"),
        (densest_subgraph, {"k": 5000}, "k above 2,000"),
        (densest_subgraphs, {"k": 5, "top": 2}, "top"),
        (dense_bursts, {}, "bursts"),
    ],
)
def test_an_option_is_refused_by_name_before_any_work(spark, passes, search, options, name):
    with pytest.raises(InputError, match=name):
        search(spark.range(5).selectExpr("id AS source", "id + 1 AS target"), **options)
    assert passes() == []


def test_more_nodes_than_the_driver_can_hold_are_refused(spark, monkeypatch):
    monkeypatch.setattr(limits, "memory_bytes", lambda: 100 * limits._BYTES_A_NODE)
    with pytest.raises(InputError, match=r"nodes, and the limit is 100, .* more memory"):
        dense_groups(spark.createDataFrame(table_of(ENDS)))
