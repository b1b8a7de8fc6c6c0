import random

import numpy as np
import pytest

from tests.files.support import cases, edges, names

ODD_NAMES = ["007", "7", "7.0", "+7", "-7", "0x7", "1e3", "NA", "null", "NaN", "true", "9" * 30]


def test_names_stay_strings(read):
    graph = read("from,to\n" + "".join(f"hub,{name}\n" for name in ODD_NAMES))
    assert sorted(names(graph)) == sorted([*ODD_NAMES, "hub"])


@pytest.mark.parametrize("odd", ODD_NAMES)
def test_one_odd_name_among_integers_is_kept(read, odd):
    assert set(names(read(f"1 7\n7 1000\n1 {odd}\n"))) == {"1", "7", "1000", odd}


@pytest.mark.parametrize(
    "ids",
    **cases(
        dense=[str(number) for number in range(30)],
        offset=[str(10**12 + number) for number in range(30)],
        sparse=[str(3**number) for number in range(30)],
        text=[f"n\xe9-{number}" for number in range(30)],
    ),
)
def test_numbering_ignores_the_order_of_rows_and_ends(read, ids):
    dice = random.Random(0)
    rows = [(dice.sample(ids, 2), dice.random()) for _ in range(300)]
    graphs = []
    for _ in range(2):
        dice.shuffle(rows)
        lines = (f"{','.join(dice.sample(ends, 2))},{weight}\n" for ends, weight in rows)
        graphs.append(read("".join(lines), weight=3))
    one, other = graphs
    assert set(edges(one)) == {tuple(sorted(ends)) for ends, _ in rows}
    assert names(one) == names(other)
    for part in ("source", "target", "weight"):
        np.testing.assert_array_equal(getattr(one, part), getattr(other, part))
    assert [one.nodes.index_of(name) for name in names(one)] == list(range(30))


def test_integers_are_numbered_in_their_own_order_even_when_padded(read):
    assert names(read("10,9\n9,100\n")) == names(read("10 ,9\n9,100\n")) == ["9", "10", "100"]


@pytest.mark.parametrize("content", ["7 8\n8 10\n", "7 8\n8 x\n"])
def test_only_the_exact_name_finds_a_node(read, content):
    nodes = read(content).nodes
    assert nodes.index_of("7") == nodes.index_of(7) == 0
    assert {nodes.index_of(name) for name in ("007", "9", "zz", "", "9" * 30, None, 7.5)} == {None}


def test_loops_and_parallel_edges_are_counted(read):
    graph = read("a,b\nb,a\na,b\na,a\nb,c\n")
    assert (graph.edge_count, graph.self_loops_dropped, graph.parallel_edges_merged) == (2, 1, 2)


def test_separate_id_spaces_stay_separate(read):
    assert edges(read(":START_ID(Person),:END_ID(Film)\n1,1\n")) == {("Film:1", "Person:1")}
    assert edges(read("% bip unweighted\n1 1\n")) == {("left:1", "right:1")}


def test_lookalike_names_stay_apart_with_a_warning(read, caplog):
    assert read("from,to\nJos\xe9,al\nJose\u0301,al\n").node_count == 3
    assert "look alike" in caplog.text
