from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pytest

from dcks_neo4j import InputError
from dcks_neo4j.model.timeline import time_of
from dcks_neo4j.sources.rules.times import read_times

NOON = datetime(2024, 3, 13, 13, 5, tzinfo=UTC)
EPOCH = int(NOON.timestamp())
MIDNIGHT = datetime(2024, 3, 13)


def read(cells, time_format=None):
    column = cells if isinstance(cells, pa.Array | pa.ChunkedArray) else pa.array(cells)
    return read_times(column, "when", time_format, lambda row: f"Row {row + 1}")


@pytest.mark.parametrize(
    "cell",
    [
        *["2024-03-13T13:05:00Z", "2024-03-13 13:05", " 2024-03-13T14:05+01:00 "],
        *["2024-03-13T14:05:00.000000000+01:00[Europe/Paris]", "2024-03-13T14:05[Europe/Paris]"],
        *["2024-03-13 13:05:00 UTC", "2024-03-13 08:05:00-05", "2024-03-13 18:35:00 +0530"],
        *["2024/03/13 13:05", "13/03/2024 13:05", "3/13/2024 1:05:00 PM", "13.3.2024, 13.05"],
        *["3/13/24 13:05", "Mar 13, 2024 1:05 PM", "March 13th, 2024 at 1:05\u202fp.m."],
        *["Wed, 13 Mar 2024 06:05:00 -0700 (PDT)", "13 Mar 2024 08:05 EST", "13-MAR-24 13:05"],
        *["Wed Mar 13 13:05:00 +0000 2024", "Wed Mar 13 13:05:00 2024", "20240313T130500Z"],
        *["[13/Mar/2024:13:05:00 +0000]", "13MAR2024:13:05:00", "2024-03-13 13:05:00,000"],
        "Wed Mar 13 2024 14:05:00 GMT+0100 (Central European Standard Time)",
        *[EPOCH, float(EPOCH), EPOCH * 10**3, EPOCH * 10**6, EPOCH * 10**9, Decimal(EPOCH)],
        *[str(EPOCH), f"{EPOCH},0", 202403131305, "20240313130500", NOON],
    ],
    ids=repr,
)
def test_a_spelling_gives_its_time(cell):
    stamps = read([cell, None, cell])
    assert stamps.calendar
    np.testing.assert_array_equal(stamps.times, [time_of(NOON), np.nan, time_of(NOON)])


@pytest.mark.parametrize("cell", [date(2024, 3, 13), 20240313, "2024-03-13", "13 March 2024"])
def test_a_date_is_midnight_in_utc_and_a_note_says_so(cell):
    stamps = read([cell])
    assert list(stamps.times) == [time_of(MIDNIGHT)]
    assert "taken as UTC" in stamps.notes[-1]


def test_only_what_was_assumed_is_noted():
    assert read(["2024-03-13T13:05Z"]).notes == read([NOON]).notes == ()
    assert read([EPOCH], "seconds").notes == read([3], "steps").notes == ()
    assert "milliseconds since 1970" in read([EPOCH * 1000]).notes[0]
    assert "day first, so '01/02/2024' is 2024-02-01" in read(["01/02/2024", "13/02/2024"]).notes[0]


def test_small_numbers_are_steps():
    stamps = read(["0", "7", "", "2.5", "NULL"])
    assert not stamps.calendar
    np.testing.assert_array_equal(stamps.times, [0, 7, np.nan, 2.5, np.nan])
    assert read([7], "seconds").times[0] == 7e6
    assert read([timedelta(minutes=2)]).times[0] == 120


@pytest.mark.parametrize("cell", ["2024-03-13", "13.3.2024", str(EPOCH)])
def test_blank_cells_have_no_time(cell):
    blanks = ["", " ", "NA", "null", "\\N", "NaT", "-", "0000-00-00 00:00:00"]
    assert list(np.isnan(read([cell, *blanks]).times)) == [False] + [True] * len(blanks)
    assert np.isnan(read(blanks).times).all()


@pytest.mark.parametrize("cell", ["13/03/2024 13:05:00", "3/13/2024 1:05 PM", "13.3.24 13:5"])
def test_a_column_in_which_every_cell_has_a_day_and_a_clock(cell):
    assert list(read([cell, cell]).times) == [time_of(NOON)] * 2


def test_steps_that_may_be_a_spreadsheets_dates_are_pointed_out():
    assert "'excel'" in read([45352, 45353]).notes[0]
    assert "'excel'" not in read([7, 45353]).notes[0]


def test_a_zero_among_dates_is_no_time():
    stamps = read([0, 0, EPOCH])
    assert list(np.isnan(stamps.times)) == [True, True, False]
    assert "A 0 was taken for no time" in stamps.notes[0]


@pytest.mark.parametrize(("last", "month"), [("13/02/2024", 2), ("02/13/2024", 1)])
def test_a_late_batch_decides_the_order_of_an_early_one(last, month):
    column = pa.chunked_array([["01/02/2024"], ["2024-05-06"], [last]])
    expected = [datetime(2024, month, 3 - month), datetime(2024, 5, 6), datetime(2024, 2, 13)]
    assert list(read(column).times) == list(map(time_of, expected))


@pytest.mark.parametrize(
    ("cell", "time_format", "expected"),
    [
        ("01/02/2024", "day-first", datetime(2024, 2, 1)),
        ("01/02/2024 12:30 am", "month-first", datetime(2024, 1, 2, 0, 30)),
        ("24-02-01", "year-first", datetime(2024, 2, 1)),
        ("1.2.2024 13h05", "%d.%m.%Y %Hh%M", datetime(2024, 2, 1, 13, 5)),
        (1022024, "%d%m%Y", datetime(2024, 2, 1)),
        ("00:00:01.25", "%H:%M:%S.%f", datetime(1970, 1, 1, 0, 0, 1, 250_000)),
        (45352.5451388889, "excel", datetime(2024, 3, 1, 13, 5)),
        (2024, "%Y", datetime(2024, 1, 1)),
    ],
)
def test_a_format_settles_the_reading(cell, time_format, expected):
    assert list(read([cell], time_format).times) == [time_of(expected)]


@pytest.mark.parametrize(
    ("cells", "time_format", "message"),
    [
        (["1/1/2024", "1/2/2024"], None, "Row 2 .* 2024-02-01 or 2024-01-02. .*'day-first' or"),
        (["24-03-01", "24-03-20"], None, "'day-first' or --time-format 'year-first'"),
        (["13/01/2024", "01/13/2024"], None, "Row 2 .* month first. Row 1 has '13/01/2024'"),
        (["2024-03-01", "soon"], None, "Row 2 has 'soon' in 'when', which is neither"),
        (["2024-02-28", "2024-02-30"], None, "Row 2 has '2024-02-30'"),
        (["13/01/2024", "14/01/2024 25:00"], None, "Row 2"),
        (["2024-03-01 10:00 XYZ"], None, "Row 1"),
        (["13:05:00"], None, "Row 1"),
        (["2024-03-01", "7"], None, "Row 2 has '7' in 'when', which is a bare number"),
        ([EPOCH, EPOCH, EPOCH * 1000], None, "Row 3 .* the other numbers are seconds"),
        ([20240301] * 20 + [20240231], None, "Row 21 has '20240231'"),
        ([EPOCH * 1000], "seconds", "Row 1 .* outside the years"),
        ([1.0, 2.0, float("inf")], None, "Row 3"),
        (["2024-03-01"], "seconds", "does not fit --time-format 'seconds'"),
        (["01/13/2024"], "day-first", "does not fit --time-format 'day-first'"),
        (["31.02.2024"], "%d.%m.%Y", "does not fit"),
        (["2024-03-01"], "dayfirst", "Did you mean 'day-first'"),
        (["2024-03-01"], "yyyy-MM-dd", "or a pattern such as"),
        (["2024-03-01"], "%Y-%Q", "has '%Q'"),
        (["2024-03-01"], "%Y-%m-%d %H:%m", "%M the minute"),
        ([[1]], None, "which are no times"),
    ],
)
def test_what_cannot_be_read_is_refused(cells, time_format, message):
    with pytest.raises(InputError, match=message):
        read(cells, time_format)


def test_sliced_encoded_and_empty_columns():
    column = pa.array(["x", "2024-03-13", None]).dictionary_encode()[1:]
    np.testing.assert_array_equal(read(column).times, [time_of(MIDNIGHT), np.nan])
    assert len(read(pa.array([], pa.string())).times) == 0
    assert np.isnan(read([None]).times).all()
