import pytest

from tests.sources.files.support import edges, notes


def column(*cells, delimiter=","):
    rows = (f'hub{delimiter}n{at}{delimiter}"{cell}"\n' for at, cell in enumerate(cells))
    return delimiter.join(["from", "to", "w\n"]) + "".join(rows)


@pytest.mark.parametrize(
    ("cells", "delimiter", "expected"),
    [
        (["1", "1.5", "10.0", " 2 ", "+3", ".5", "0"], ",", [1, 1.5, 10, 2, 3, 0.5, 0]),
        (["1.234"], ",", [1.234]),
        (["1,234", "2.5"], ",", [1234, 2.5]),
        (["1,234", "2,5"], ";", [1.234, 2.5]),
        (["1.234", "2,5"], ";", [1234, 2.5]),
        (["1.234", "2.5"], ";", [1.234, 2.5]),
        (["0,125"], ";", [0.125]),
        (["1.5", "2,5"], ";", [1.5, 2.5]),
        (["1'234.5", "1,234,567"], ",", [1234.5, 1234567]),
    ],
)
def test_the_column_decides_the_decimal_mark(read, cells, delimiter, expected):
    assert read(column(*cells, delimiter=delimiter), weight="w").weight.tolist() == expected


@pytest.mark.parametrize(
    ("cell", "delimiter", "with_point", "with_comma"),
    [("1,234", ",", 1234, 1.234), ("1,234", ";", 1234, 1.234), ("1.234", ";", 1.234, 1234)],
)
def test_a_doubtful_mark_is_an_error(read, refusal, cell, delimiter, with_point, with_comma):
    content = column("7", cell, delimiter=delimiter)
    message = refusal(content, weight="w")
    assert "Line 3" in message
    assert "decimal=','" in message
    assert read(content, weight="w", decimal=".").weight[1] == with_point
    assert read(content, weight="w", decimal=",").weight[1] == with_comma


@pytest.mark.parametrize("cell", ["", "NA", "heavy", "5%", "1.2.3", "#DIV/0!", "5 kg"])
def test_unreadable_weights_are_counted_and_shown(read, refusal, cell):
    content = "# remark\n\n" + column("1", cell, "2", cell)
    message = refusal(content, weight="w")
    assert "2 of the 4 weights are missing or unreadable" in message
    assert f"Line 5 ('hub,n1,\"{cell}\"')" in message
    assert read(content, weight="w", default_weight=9).weight.tolist() == [1, 9, 2, 9]


def test_a_weight_in_a_code_page_is_unreadable(refusal):
    assert "1 of the 2 weights" in refusal(column("1", "\u20ac5").encode("cp1252"), weight="w")


def test_a_short_row_lacks_its_weight(read, refusal):
    content = "1 2 5\n2 3\n3 1 7\n"
    assert "Line 2 ('2 3')" in refusal(content, weight=3)
    assert edges(read(content, weight=3, default_weight=0))["2", "3"] == 0


def test_lines_are_counted_through_cells_that_span_them(refusal):
    assert "Line 5 (" in refusal('from,to,w,note\na,b,1,"x\n\ny"\nb,c,?,z\n', weight="w")


@pytest.mark.parametrize("cell", ["-1", "NaN", "inf", "1e999"])
@pytest.mark.parametrize("default", [None, 1])
def test_impossible_weights_are_always_refused(refusal, cell, default):
    message = refusal(column("1", cell), weight="w", default_weight=default)
    assert "negative, NaN or infinite. Line 3" in message


def test_a_default_does_not_cover_a_column_without_numbers(refusal):
    assert "No edge has a number" in refusal(column("", "x"), weight="w", default_weight=1)


@pytest.mark.parametrize(
    ("aggregate", "expected"), [(None, 9), ("sum", 9), ("max", 5), ("min", 1), ("count", 3)]
)
def test_parallel_edges_merge(read, aggregate, expected):
    graph = read("a b 1\nb a 5\na b 3\n", weight=3, aggregate=aggregate)
    assert edges(graph) == {("a", "b"): expected}


def test_counting_needs_no_weights(read):
    assert edges(read("a b\nb a\n", aggregate="count")) == {("a", "b"): 2}


def test_amounts_may_have_a_currency_sign(read, refusal):
    assert read(column("$2,000", "$5.50"), weight="w").weight.tolist() == [2000, 5.5]
    assert "several currencies" in refusal(column("$5", "\u20ac5"), weight="w")


def test_the_weights_that_the_default_replaced_are_counted(read):
    graph = read(column("1", "n/a", ""), weight="w", default_weight=0)
    assert "2 of the 3 weights are missing or unreadable, and default_weight=0" in notes(graph)


def test_pairs_that_all_come_twice_are_pointed_out(read):
    both_ways = "a b 1\nb a 1\nb c 2\nc b 2\n"
    assert "aggregate='max'" in notes(read(both_ways, weight=3))
    assert not read(both_ways, weight=3, aggregate="max").notes
    assert not read(both_ways).notes
    assert not read("a b 1\nb a 1\nb a 1\nb c 2\n", weight=3).notes


def test_one_stray_comma_does_not_multiply_the_other_weights(read):
    content = 'from,to,w\na,b,1.250\nb,c,2.500\nc,d,"3,5"\n'
    assert list(read(content, weight="w", default_weight=1).weight) == [1.25, 2.5, 1]
