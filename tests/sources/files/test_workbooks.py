import io
from datetime import UTC, date, datetime

import openpyxl
import pandas as pd
import pytest

from tests.sources.files.support import PAID, PAYMENTS, cases, edges, names, notes

TABLE = [("payer", "payee", "amount"), *PAYMENTS]
PEOPLE = [("name", "town"), ("ana", "Oslo"), ("ben", "Rome")]


def workbook(hidden=(), **sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def pivoted():
    content = io.BytesIO()
    pd.DataFrame(PAYMENTS, columns=TABLE[0]).groupby(["payer", "payee"]).sum().to_excel(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    **cases(
        plain=workbook(one=TABLE),
        titles=workbook(one=[["Payments, March"], ["Printed", date(2024, 4, 1)], [], *TABLE]),
        unknown_headings=workbook(
            one=[["Report"], ["Printed", date(2024, 4, 1)], [], ("wer", "wem", "amount"), *PAYMENTS]
        ),
        margins=workbook(one=[[], *((None, None, *row) for row in TABLE)]),
        total=workbook(one=[*TABLE, [], ["Total", None, 37.5]]),
        merged_cells=pivoted(),
    ),
)
def test_a_sheet_is_a_table(read, content):
    assert edges(read(content)) == set(PAID)
    assert edges(read(content, weight="amount")) == PAID


def test_a_header_may_be_shorter_than_the_rows(read):
    assert edges(read(workbook(one=[("payer", "payee"), *PAYMENTS]), weight=3)) == PAID


def test_the_sheet_is_named_or_asked_for(read, refusal):
    both = workbook(people=PEOPLE, paid=TABLE)
    assert "'people' (3 rows), 'paid' (12 rows)" in refusal(both)
    assert "sheet='paid'" in refusal(both)
    assert edges(read(both, sheet="PAID")) == edges(read(both, sheet="2")) == set(PAID)
    assert "Did you mean 'paid'?" in refusal(both, sheet="payd")
    assert "is for a workbook" in refusal("a,b\nb,c\n", sheet="paid")
    for graph in (
        read(both, source="payer", target="payee"),
        read(workbook(about=[["Made in March"]], empty=[], paid=TABLE)),
        read(workbook(["people"], people=PEOPLE, paid=TABLE)),
    ):
        assert edges(graph) == set(PAID)
        assert "The sheet 'paid' was read" in notes(graph)
    assert edges(read(workbook(Nodes=PEOPLE, Edges=TABLE))) == set(PAID)


def test_ids_keep_their_digits(read):
    rows = [("from", "to"), (1001, "1002"), (1002, "007"), ("#4", 400022123456789)]
    graph = read(workbook(one=rows))
    assert set(names(graph)) == {"1001", "1002", "007", "#4", "400022123456789"}
    assert not graph.notes
    cards = [("from", "to", "ref"), *((4000221234567890 + 10 * at, "shop", 1e18) for at in (0, 1))]
    graph = read(workbook(one=cards))
    assert "4000221234567900" in names(graph)
    assert notes(graph).count("only 15 digits") == 1


def test_dates_are_times(read):
    rows = [("from", "to", "at"), ("a", "b", date(2024, 3, 2)), ("b", "c", datetime(2024, 3, 2, 9))]
    timeline = read(workbook(one=rows), time="at").timeline
    moments = list(map(timeline.period.moment, timeline.direct.time))
    assert moments == [datetime(2024, 3, 2, hour, tzinfo=UTC) for hour in (0, 9)]


def test_mistakes(refusal):
    rows = [[], *TABLE[:2], ("two\nlines", "b", 1), ("a", "b", "lots")]
    assert "Row 5 of 'one' ('a,b,lots')" in refusal(workbook(one=rows), weight="amount")
    assert "No visible sheet has two columns" in refusal(workbook(one=[]))
    assert "damaged workbook" in refusal(workbook(one=TABLE)[:-100])
    assert "workbook cannot be read" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))
