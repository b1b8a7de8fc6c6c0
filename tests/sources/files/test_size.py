"""Reading in blocks, and the limits."""

import gzip
import tracemalloc

import pyarrow as pa
import pyarrow.parquet
import pytest

from dcks_neo4j import InputError, read_graph
from tests.sources.files.support import cases, edges, lines, names

CHAIN = [(at, at + 1, at % 7 + 0.5) for at in range(600)]


@pytest.fixture
def small_blocks(monkeypatch):
    def shrink():
        monkeypatch.setattr("dcks_neo4j.sources.files.storage.FIRST_CHUNK_BYTES", 601)
        monkeypatch.setattr("dcks_neo4j.sources.files.storage.CHUNK_BYTES", 997)
        monkeypatch.setattr("dcks_neo4j.sources.tables.coding._WAITING_BYTES", 500)

    return shrink


@pytest.mark.parametrize(
    "content",
    **cases(
        integers=lines("{0} {1} {2}", rows=CHAIN),
        crlf=lines("n{0},n{1},{2}", "from,to,w", CHAIN).replace("\n", "\r\n"),
        utf16=lines("\xe9{0},\xe9{1},{2}", "from,to,w", CHAIN).encode("utf-16"),
        gzip=gzip.compress(lines("{0}000000000000,{1}000000000000,{2}", rows=CHAIN).encode()),
        a_late_word=lines("{0},{1},{2}", rows=[*CHAIN, ("x", 0, 1)]),
        cells_over_lines=lines('{0},{1},{2},"a\n# b\n\nc"', "from,to,w,note", CHAIN),
        comments=lines("{0} {1} {2}\n# remark {n}", rows=CHAIN),
        headers=lines("from,to,w\n{0},{1},{2}", rows=CHAIN),
        a_late_decimal_mark=lines("{0};{1};1.234", rows=CHAIN) + "0;9;2,5\n",
        networkx=lines("{0} {1} {{'w': {2}}}", rows=CHAIN),
        matrix_market="%%MatrixMarket\n601 601 599\n" + lines("{0} {1} {2}", rows=CHAIN[1:]),
    ),
)
def test_the_size_of_a_block_changes_nothing(read, small_blocks, content):
    weight = "w" if isinstance(content, str) and "'w'" in content else 3
    whole = read(content, weight=weight)
    small_blocks()
    parts = read(content, weight=weight)
    assert whole.edge_count >= 599
    assert (names(parts), edges(parts), parts.notes) == (names(whole), edges(whole), whole.notes)


@pytest.mark.parametrize("bad", ["1,2,?", "1,2,-3", "1,2,3,4", '1,"2,3', "Zo\xeb,2,3", "\0"])
def test_a_late_error_names_its_line(refusal, small_blocks, bad):
    rows = lines("{0},{1},{2}", "from,to,w", CHAIN).splitlines()
    rows.insert(499, bad)
    small_blocks()
    assert "Line 500 " in refusal("\r\n".join(rows).encode("cp1252"), weight="w")


def test_the_limit_is_on_rows_and_can_be_raised(read, refusal):
    content = lines("{0},{1}", "from,to", CHAIN)
    assert read(content, max_relationships=600).edge_count == 600
    assert "more than 599 rows" in refusal(content, max_relationships=599)
    assert "raise max_relationships" in refusal(content, max_relationships=599)


@pytest.mark.parametrize(
    ("text", "expected"),
    **cases(
        short_rows=(b"1 2\n", "more than 1,000,000 rows"),
        long_rows=(b"1 2" + b" " * 1020 + b"\n", "expands to over 100 times"),
        one_row=(b"1", "expands to over 100 times"),
    ),
)
def test_an_archive_that_explodes_is_refused_in_little_memory(refusal, text, expected):
    archive = gzip.compress(text * (2**22 // len(text))) * 1000
    tracemalloc.start()
    message = refusal(archive, max_relationships=1_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert expected in message
    assert peak < 100e6


def test_a_line_cannot_be_endless(refusal):
    assert "Line 3 is longer than 4 MB" in refusal(b"1 2\n2 3\n" + b"4" * 2**23)


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 2000000000\n*Edges\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2\n",
    ],
)
def test_a_declared_count_is_checked_before_it_is_allocated(refusal, content):
    assert "declares 2,000,000,000 nodes" in refusal(content)


def test_parquet_declares_its_rows(tmp_path):
    pyarrow.parquet.write_table(pa.table({"a": range(9), "b": range(9)}), tmp_path / "edges")
    with pytest.raises(InputError, match="more than 8 rows"):
        read_graph(tmp_path / "edges", max_relationships=8)
