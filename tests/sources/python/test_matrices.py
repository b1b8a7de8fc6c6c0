"""A matrix is never taken for a list of edges, nor the other way round."""

import igraph
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

from dcks_neo4j import InputError, read_graph
from dcks_neo4j.sources.python import as_graph
from tests.sources.files.support import PAID, cases, edges, notes


def directed(size):
    """A weighted ring with one self-loop."""
    cells = np.roll(np.diag(np.arange(1, size + 1)), 1, axis=1)
    cells[0, 0] = 9
    return cells


@pytest.mark.parametrize("size", [3, 4, 30])
@pytest.mark.parametrize(
    "kind",
    **cases(
        array=np.array,
        floats=lambda cells: cells.astype("f4"),
        objects=lambda cells: cells.astype(object),
        lists=np.ndarray.tolist,
        igraph=lambda cells: igraph.Matrix(cells.tolist()),
        frame=pd.DataFrame,
        masked=lambda cells: np.ma.masked_equal(cells + 77 * (cells == 0), 77),
    ),
)
def test_a_square_array_is_a_matrix(kind, size):
    ring = {tuple(sorted((at, (at + 1) % size))): at + 1 for at in range(size)}
    assert edges(as_graph(kind(directed(size)), True)) == ring


@pytest.mark.parametrize("diagonal", [0, 1])
@pytest.mark.parametrize("kind", [np.array, pd.DataFrame, pl.DataFrame, scipy.sparse.csr_array])
def test_symmetry_up_to_rounding(kind, diagonal):
    cells = abs(np.corrcoef(np.random.default_rng(0).normal(size=(9, 50))))
    np.fill_diagonal(cells, diagonal)
    cells[0, 1] = np.nextafter(cells[1, 0], 2)
    graph = as_graph(kind(cells), True)
    assert graph.weight == pytest.approx(cells[np.triu_indices(9, 1)])


def test_a_large_square_of_digits_is_a_matrix():
    assert edges(as_graph(directed(9).astype(str), True)) == edges(as_graph(directed(9), True))


def test_two_directions_that_differ_add_up():
    cells = np.full((5, 5), 1e6)
    cells[0, 1] += 1
    assert as_graph(cells, True).weight[0] == 2e6 + 1


@pytest.mark.parametrize(
    "rows",
    [
        [[0, 1], [2, 0]],
        [[0, 1, 5], [1, 2, 7], [2, 0, 9]],
        [[0, 1, 2], [1, 2, 3], [2, 3, 4]],
        [(0, 1, 5, 1), (1, 2, 7, 1), (2, 3, 9, 1), (3, 0, 2, 1)],
    ],
)
def test_a_few_edges_stay_edges(rows):
    expected = {tuple(sorted(row[:2])) for row in rows}
    assert edges(as_graph(rows, None)) == expected
    assert edges(read_graph(np.array(rows), source=1, target=2)) == expected
    if len(rows) < 4:
        assert edges(as_graph(np.array(rows), None)) == expected


def test_a_crosstab_joins_its_rows_to_its_columns():
    frame = pd.DataFrame(list(PAID), columns=["payer", "payee"])
    graph = as_graph(pd.crosstab(frame.payer, frame.payee, margins=True), True)
    assert edges(graph) == dict.fromkeys(PAID, 1)
    assert "'All' hold totals" in notes(graph)


def test_a_tall_array_of_flags_has_two_sides():
    graph = as_graph(np.eye(6, 4, dtype=int), None)
    assert edges(graph) == {(f"column:{at}", f"row:{at}") for at in range(4)}


def test_read_graph_takes_a_matrix():
    assert edges(read_graph(directed(5), weight="value", min_weight=5)) == {(0, 4): 5}
    with pytest.raises(InputError, match="A matrix"):
        as_graph(directed(5), None, "time")
