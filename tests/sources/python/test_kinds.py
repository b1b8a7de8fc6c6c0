"""Every way to hold a graph gives the same edges, in the caller's own names."""

import subprocess
import sys
from collections import namedtuple
from datetime import date
from decimal import Decimal
from operator import neg

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

from dcks_neo4j import InputError, densest_subgraph, read_graph
from dcks_neo4j.sources.python import as_graph
from tests.sources.files.support import PAID, PAYMENTS, RING, cases, edges, names, notes

COLUMNS = ["payer", "payee", "weight"]
FRAME = pd.DataFrame(PAYMENTS, columns=COLUMNS)
NETWORK = nx.Graph([(one, other, {"weight": amount}) for one, other, amount in PAYMENTS])
NUMBER = {name: at for at, name in enumerate(NETWORK)}
NUMBERED = {(NUMBER[one], NUMBER[other]): amount for one, other, amount in PAYMENTS}
ARRAY = np.array([(*pair, amount) for pair, amount in NUMBERED.items()])
Payment = namedtuple("Payment", COLUMNS)


@pytest.mark.parametrize(
    "graph",
    **cases(
        networkx=NETWORK,
        directed=nx.DiGraph(list(NETWORK.edges(data=True))),
        multigraph=nx.MultiGraph(NETWORK),
        edge_view=NETWORK.edges(data=True),
        triples=PAYMENTS,
        named_tuples=[Payment(*row) for row in PAYMENTS],
        records=FRAME.to_dict("records"),
        object_array=FRAME.to_numpy(),
        record_array=FRAME.to_records(index=False),
        pandas=FRAME,
        pandas_objects=FRAME.astype(object),
        pandas_categories=FRAME.astype("category"),
        pandas_shuffled=FRAME.assign(id=range(len(FRAME))).iloc[::-1, ::-1],
        pandas_text=FRAME.assign(weight=FRAME.weight.map("${:.2f}".format)),
        pandas_decimals=FRAME.assign(weight=FRAME.weight.map(Decimal)),
        pandas_grouped=FRAME.groupby(["payer", "payee"]).weight.sum(),
        pandas_matrix=nx.to_pandas_adjacency(NETWORK),
        polars=pl.DataFrame(FRAME),
        polars_lazy=pl.DataFrame(FRAME).cast({"payer": pl.Categorical}).lazy(),
        arrow=pa.table(FRAME),
        arrow_structs=pa.array(FRAME.to_dict("records")),
        arrow_batch=pa.record_batch(FRAME),
    ),
)
def test_names_and_weights(graph):
    assert edges(as_graph(graph, None)) == set(PAID)
    assert edges(as_graph(graph, "weight")) == edges(as_graph(graph, True)) == PAID


@pytest.mark.parametrize(
    "graph",
    **cases(
        array=ARRAY,
        frame=pd.DataFrame(ARRAY).astype({0: "int8", 1: "Int64"}),
        sparse=nx.to_scipy_sparse_array(NETWORK),
        triangle=scipy.sparse.triu(nx.to_scipy_sparse_array(NETWORK)),
        old_matrix=scipy.sparse.lil_matrix(nx.to_numpy_array(NETWORK)),
        dense=nx.to_numpy_array(NETWORK),
    ),
)
def test_numbers_stay_integers(graph):
    assert edges(as_graph(graph, None)) == set(NUMBERED)
    converted = as_graph(graph, True)
    assert edges(converted) == NUMBERED
    assert set(map(type, names(converted))) == {int}


@pytest.mark.parametrize("graph", [NETWORK, list(PAID), FRAME[["payer", "payee"]]])
def test_one_weight_for_each_edge(graph):
    assert edges(as_graph(graph, list(PAID.values()))) == PAID
    with pytest.raises(InputError, match="11 edges but 2 weights"):
        as_graph(graph, [1, 2])


@pytest.mark.parametrize("kind", [list, nx.Graph, pd.DataFrame])
@pytest.mark.parametrize(
    "nodes",
    [
        [(0, 0), (0, 1), (1, 1)],
        [1, "1", 2.5],
        [-5, 2**70, 0],
        [" a", "a", "007"],
        [b"a", b"\xff", "\udc80"],
        [date(2024, 1, day) for day in (1, 2, 3)],
    ],
)
def test_any_hashable_name(kind, nodes):
    graph = as_graph(kind(list(zip(nodes, nodes[1:] + nodes[:1], strict=True))), None)
    assert sorted(map(repr, names(graph))) == sorted(map(repr, nodes))
    assert graph.nodes.identities(graph.find(nodes, "include")) == nodes
    assert graph.edge_count == 3


def test_a_search_answers_in_those_names():
    assert sorted(densest_subgraph(FRAME, 4, weights="weight").nodes) == RING
    assert "ivy" in densest_subgraph(NETWORK, 4, include="ivy").nodes
    assert (2, 2) in densest_subgraph(nx.grid_2d_graph(3, 3), 4, include=[(2, 2)]).nodes
    corner = densest_subgraph(nx.grid_2d_graph(2, 4), 4, around=(0, 3), exclude=(0, 0))
    assert sorted(corner.nodes) == [(0, 2), (0, 3), (1, 2), (1, 3)]


def test_columns_are_judged_as_in_a_file(caplog):
    triples = [(one, "PAID", other) for one, other in PAID]
    assert edges(as_graph(triples, None)) == set(PAID)
    with pytest.raises(InputError, match=r"source='wer' target='wem'.* read_graph takes a table"):
        densest_subgraph(FRAME.set_axis(["wer", "wem", "x"], axis=1).reset_index(), 3)
    as_graph(pd.DataFrame({"user_id": [1, 2], "item_id": [2, 3]}), None)
    assert "bipartite=True" in caplog.text
    as_graph(FRAME.set_axis(["wer", "wem", "x"], axis=1), None)
    assert "from the columns 'wer' and 'wem'" in caplog.text


def test_read_graph_gives_a_table_the_options_of_a_file():
    logins = pl.DataFrame({"user": [1, 2, 3, 4], "device": [7, 7, None, None]})
    assert edges(read_graph(logins, source="user", via="device")) == {(1, 2): 1}
    assert edges(read_graph([(1, 1)], bipartite=True)) == {("left:1", "right:1")}
    gaps = FRAME.assign(weight=FRAME.weight.where(FRAME.weight == 5))
    assert edges(read_graph(gaps, weight="weight", default_weight=1.5)) == PAID


def test_ignored_values_and_doubled_pairs_are_logged(caplog):
    as_graph(nx.to_scipy_sparse_array(NETWORK), None)
    as_graph(PAYMENTS, None)
    assert caplog.text.count("pass weights=True") == 2
    assert as_graph(NETWORK.to_directed(), "weight").weight.max() == 10
    assert "Every pair came twice" in caplog.text


def test_a_matrix_that_is_not_square_has_two_sides():
    matrix = scipy.sparse.csr_array(([1, 0, 1], ([0, 0, 1], [0, 1, 2])))
    assert edges(as_graph(matrix, None)) == {("column:0", "row:0"), ("column:2", "row:1")}
    assert matrix.nnz == 3


@pytest.mark.parametrize(
    ("graph", "weights", "expected"),
    **cases(
        path=("edges.csv", None, "read_graph"),
        number=(5, None, "not int"),
        empty=([], None, "no edges"),
        no_pairs=(["ab", "bc"], None, "edge 0 is 'ab'"),
        unhashable=([([1], [2])], None, "hashable"),
        transposed=(np.arange(20).reshape(2, 10), None, "transpose"),
        two_lists=(np.nonzero(nx.to_numpy_array(NETWORK)), None, r"zip\(sources, targets\)"),
        neighbours=([[1] * n for n in (2, 3, 4, 5)], None, "lists of neighbours"),
        masked=(nx.path_graph(3), np.ma.array([1, 2], mask=[0, 1]), "NaN"),
        inexact=(np.array([[2.0**60, 1], [1, 2]]), None, "too large to be exact"),
        typo=(NETWORK, "wieght", "Did you mean 'weight'"),
        column_typo=(FRAME, "wieght", "Did you mean 'weight'"),
        some_weights=(nx.Graph([(1, 2), (2, 3, {"w": 1})]), "w", "missing on 1 of the 2"),
        negative=(-nx.to_scipy_sparse_array(NETWORK), True, "negative"),
    ),
)
def test_mistakes(graph, weights, expected):
    with pytest.raises(InputError, match=expected):
        as_graph(graph, weights)


def test_no_optional_library_is_needed(tmp_path):
    (tmp_path / "edges.csv").write_text("from,to,w\na,b,$1\nb,c,\n")
    program = f"""
import sys
class Absent:
    def find_spec(self, name, *_):
        if name in ("pandas", "polars", "networkx"):
            raise ModuleNotFoundError(name)
sys.meta_path.insert(0, Absent())
from dcks_neo4j import read_graph
assert read_graph([(1, "a"), (2, "a")]).edge_count == 2
assert read_graph({str(tmp_path / "edges.csv")!r}, weight="w", default_weight=1).edge_count == 2
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize("kind", [list, np.array, pd.DataFrame, pl.from_records])
def test_text_ids_stay_text(kind):
    rows = [("1001", "1002"), ("1002", "1003"), ("1003", "20")]
    table = kind(rows, orient="row") if kind is pl.from_records else kind(rows)
    assert set(densest_subgraph(table, 4, include="20").nodes) == {"1001", "1002", "1003", "20"}


@pytest.mark.parametrize(("users", "shops", "most"), [(300, 40, 500), (50, 200, 50), (900, 8, 9)])
def test_users_are_joined_to_shops_and_not_to_amounts(users, shops, most):
    drawn = np.random.default_rng(0).integers(1, [users, shops, most], (3000, 3)).tolist()
    rows = [(user, f"shop{shop}", amount) for user, shop, amount in drawn]
    expected = {name for row in rows for name in row[:2]}
    assert set(names(as_graph(rows, None))) == set(names(as_graph(rows, True))) == expected


def test_a_multigraphs_keys_are_neither_nodes_nor_weights():
    graph = nx.MultiGraph([(0, 1, {"weight": 2}), (0, 1, {"weight": 3}), (1, 5, {"weight": 4})])
    full = graph.edges(keys=True, data=True)
    for view in (graph.edges, full, list(full), graph.edges(keys=True, data="weight")):
        assert edges(as_graph(view, True)) == {(0, 1): 5, (1, 5): 4}
    assert edges(as_graph(list(graph.edges), None)) == {(0, 1), (1, 5)}


@pytest.mark.parametrize("first", [1, 2**100])
def test_integers_of_128_bits(first):
    columns = {"a": [first, 2], "b": [2, 3], "weight": [4, 5]}
    frame = pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.Int128))
    assert edges(as_graph(frame, True)) == {tuple(sorted((first, 2))): 4, (2, 3): 5}


@pytest.mark.parametrize("name", [int, str, lambda at: (at, "x"), lambda at: at + 0.5, neg])
def test_a_row_without_an_end_leaves_the_others_their_names(name):
    pairs = [(name(at), name(at + 1)) for at in range(1, 13)]
    rows = [(name(0), None), *pairs, (float("nan"), name(3))]
    for table in (rows, pd.DataFrame(rows)):
        graph = as_graph(table, None)
        assert edges(graph) == {tuple(sorted(pair)) for pair in pairs}
        assert set(map(type, names(graph))) == {type(name(0))}
        assert "skipped" in notes(graph)


def test_an_end_may_be_the_index():
    assert edges(as_graph(FRAME.set_index("payer"), True)) == PAID


def test_read_graph_takes_a_graph():
    graph = nx.Graph([(1, 2), (2, 3, {"w": 4})])
    assert edges(read_graph(graph, weight="w", default_weight=1)) == {(1, 2): 1, (2, 3): 4}


def test_an_object_may_be_excluded_though_the_period_left_it_out():
    rows = [(1, "a", 5), (2, "a", 6), (2, "b", 7), (None, "b", 7)]
    graph = read_graph(rows, source=1, target=2, time=3, since=6, exclude=[1])
    assert (names(graph), graph.edge_count) == ([2, "a", "b"], 2)
