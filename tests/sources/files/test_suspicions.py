"""A file that is easy to misread is read rightly, or gets a note."""

import pandas as pd
import pytest

from tests.sources.files.support import PAID, PAYMENTS, cases, edges, lines, notes

FRAME = pd.DataFrame(PAYMENTS, columns=["payer", "payee", "amount"])
CROSSED = pd.crosstab(FRAME.payer, FRAME.payee)


@pytest.mark.parametrize(
    "content",
    **cases(
        counts=CROSSED.to_csv(),
        totals=pd.crosstab(FRAME.payer, FRAME.payee, margins=True).to_csv(),
        gaps=FRAME.pivot_table("amount", "payer", "payee").to_csv(),
    ),
)
def test_a_cross_table(read, content):
    graph = read(content)
    assert edges(graph) == set(PAID)
    assert "read as a cross table" in notes(graph)


@pytest.mark.parametrize(
    "content",
    **cases(
        tabs=lines("{n}\t{0}\t{1}\t{2}", "payer\tpayee\tamount"),
        spaces=lines("{n} {0} {1}", "V1 V2"),
        matrix=CROSSED.reindex(sorted({*FRAME.payer, *FRAME.payee}), fill_value=0)
        .pipe(lambda rows: rows.reindex(columns=rows.index, fill_value=0))
        .to_csv(sep="\t", index_label=False),
    ),
)
def test_row_names_that_r_wrote_without_quotes(read, content):
    assert edges(read(content)) == set(PAID)


def test_a_header_that_lacks_its_last_word_has_no_row_names(refusal):
    assert "has 3 columns" in refusal("source target\n1 2 5\n2 3 7\n3 1 2\n")


def test_pairs_with_a_count_of_zero_are_pointed_out(read):
    content = CROSSED.stack().reset_index(name="Freq").to_csv()
    assert "pass weight='Freq' and min_weight=1" in notes(read(content))
    graph = read(content, weight="Freq", min_weight=1)
    assert set(edges(graph)) == set(PAID)
    assert "Many rows" not in notes(graph)


@pytest.mark.parametrize("cell", ['"b@x, c@x"', "b@x;c@x;", "\"['b@x', 'c@x']\""])
def test_each_recipient_gets_an_edge(read, cell):
    content = f"from,to,kb,day\nd@x,a@x,9,1\nd@x,a@x,1,2\na@x,{cell},2,3\nb@x,c@x,4,4\n"
    graph = read(content, weight="kb", time="day", since=2)
    assert edges(graph) == {
        ("a@x", "d@x"): 1,
        ("a@x", "b@x"): 2,
        ("a@x", "c@x"): 2,
        ("b@x", "c@x"): 4,
    }
    assert list(graph.timeline.direct.time) == [2, 3, 3, 4]
    assert "list several addresses" in notes(graph)


def test_other_lists_are_pointed_out(read):
    assert "such as 'bo|cy'" in notes(read("from,to\nal,bo|cy\nbo,cy\n"))
    assert not read('from,to\n"Lee, Al",Lee\nLee,bo\n').notes


@pytest.mark.parametrize("options", [{}, {"source": "from", "via": "to"}])
def test_ids_that_a_spreadsheet_rounded_are_pointed_out(read, options):
    assert "rounded" in notes(read("from,to\na,4.00022E+15\nb,4.00022E+15\n", **options))


def test_an_id_in_two_data_sets_is_pointed_out(read):
    content = "source_dataset_l,source_dataset_r,unique_id_l,unique_id_r\nx,{0},1,2\nx,{0},2,3\n"
    assert "comes with both 'x' and 'y'" in notes(read(content.format("y")))
    assert not read(content.format("x")).notes


def test_a_time_of_day_in_another_column_is_pointed_out(read):
    graph = read("from,to,day,clock\na,b,2024-03-01,10:30\n", time="day")
    assert "not the times of day in 'clock'" in notes(graph)
