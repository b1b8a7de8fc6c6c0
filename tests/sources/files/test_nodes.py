import random

import numpy as np
import pytest

from tests.sources.files.support import cases, edges, names, notes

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


@pytest.mark.parametrize(
    ("one", "other"),
    [("102", "102.0"), ("7", "007"), ("100000", "1e+05"), ("'al'", "al"), ("Al", "al")],
)
def test_two_spellings_of_a_name_are_pointed_out(read, one, other):
    graph = read(f"from,to\n{one},x\n{other},y\n")
    assert graph.node_count == 4
    assert all(words in notes(graph) for words in ("look alike", repr(one), repr(other)))


def test_a_column_that_pandas_made_floats_is_mended(read):
    graph = read("source,target\n100,101.0\n101,102.0\n102,100.0\n")
    assert names(graph) == ["100", "101", "102"]
    assert "'101.0' was read as '101'" in notes(graph)


def test_quotes_around_every_name_are_removed(read):
    graph = read('a.name,b.name\n"""al""","""bo"""\n"""bo""","""cy"""\n')
    assert names(graph) == ["al", "bo", "cy"]
    assert graph.nodes.index_of('"bo"') == 1


@pytest.mark.parametrize("placeholder", ["NA", "null", "\\N", "unknown", "-1"])
def test_a_placeholder_is_pointed_out_until_it_is_left_out(read, placeholder):
    content = f"from,to\n1,2\n1,{placeholder}\n2,{placeholder}\n"
    assert f"exclude={placeholder!r}" in notes(read(content))
    graph = read(content, exclude=placeholder)
    assert edges(graph) == {("1", "2")}
    assert "Placeholders" not in notes(graph)


@pytest.mark.parametrize("header", ["user_id,item_id", "userId,movieId", "customer,product"])
def test_two_kinds_of_id_are_pointed_out_and_can_be_kept_apart(read, header):
    content = f"{header}\n1,1\n1,2\n3,2\n"
    assert "bipartite=True" in notes(read(content))
    graph = read(content, bipartite=True)
    left, right = header.split(",")
    assert graph.edge_count == 3
    assert "bipartite" not in notes(graph)
    assert set(names(graph)) == {f"{left}:1", f"{left}:3", f"{right}:1", f"{right}:2"}
    assert graph.nodes.index_of(3) == graph.nodes.index_of(f"{left}:3") is not None
    assert graph.nodes.index_of(1) is None


@pytest.mark.parametrize(
    "header", ["user_id,friend_id", "from_id,to_id", "user1,user2", "rater_id,ratee_id"]
)
def test_one_kind_of_id_needs_no_warning(read, header):
    assert "bipartite" not in notes(read(f"{header}\n1,2\n2,3\n"))


@pytest.mark.parametrize("row", ["Total,,3", ",9,3", '7," ",oops'])
def test_a_row_with_a_blank_end_is_skipped(read, row):
    graph = read(f"from,to,amount\n1,2,1\n{row}\n2,10,2\n", weight="amount")
    assert edges(graph) == {("1", "2"): 1, ("10", "2"): 2}
    assert names(graph) == ["1", "2", "10"]
    assert f"Line 3 ({row!r}) has no node at one end, and was skipped" in notes(graph)


def test_letter_case_can_be_folded(read):
    content = "from,to\n0xAB,\xc9mile\n0xab,al\n\xe9mile,AL\n"
    assert "fold_case=True" in notes(read(content))
    graph = read(content, fold_case=True)
    assert (names(graph), graph.edge_count, graph.notes) == (["0xab", "al", "\xe9mile"], 3, ())
    assert graph.nodes.index_of("0XaB") == 0
    sided = read("User,Tag\nAl,Go\nal,AL\n", header=True, bipartite=True, fold_case=True)
    assert names(sided)[sided.nodes.index_of("User:AL")] == "User:al"
