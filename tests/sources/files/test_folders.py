"""A table that was written as a folder of parts is read as that table."""

import gzip
import uuid

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from dcks_neo4j import InputError, read_graph
from tests.sources.files.support import PAID, PAYMENTS, cases, edges, lines, names, notes

FRAME = pd.DataFrame(PAYMENTS, columns=["payer", "payee", "amount"])
THIRDS = [PAYMENTS[:4], PAYMENTS[4:8], PAYMENTS[8:]]


def parquet(rows, columns=FRAME.columns):
    return pd.DataFrame(rows, columns=FRAME.columns)[list(columns)].to_parquet()


def csv(rows, header="payer,payee,amount"):
    return lines("{0},{1},{2}", header, rows).encode()


@pytest.fixture
def folder(tmp_path):
    def folder(files):
        beside = {"_SUCCESS": b"", ".part-0.crc": b"crc\0", "_committed_1": b"{}"}
        for name, content in (files | beside).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content)
        return tmp_path

    return folder


def parts(name, write):
    return {name.format(at): write(rows) for at, rows in enumerate([[], *THIRDS])}


@pytest.mark.parametrize(
    "files",
    **cases(
        spark_parquet=parts("part-0000{}-1f2e-c000.snappy.parquet", parquet),
        hive=parts("year=2024/month={}/000000_0", parquet),
        reordered={
            "a.parquet": parquet(PAYMENTS[:5]),
            "b.parquet": parquet(PAYMENTS[5:], FRAME.columns[::-1]),
        },
        spark_csv=parts("part-0000{}-1f2e-c000.csv", csv),
        headerless=parts("part-0000{}", lambda rows: csv(rows, None).strip()),
        gzip=parts("day={}/part-0.csv.gz", lambda rows: gzip.compress(csv(rows))),
        utf16=parts("{}.tsv", lambda rows: csv(rows).decode().replace(",", "\t").encode("utf-16")),
        header_only_once={"part-0": csv(PAYMENTS[:5]), "part-1": csv(PAYMENTS[5:], None)},
        one_part={"part-0.csv": csv(PAYMENTS)},
    ),
)
def test_parts_are_one_table(folder, files):
    graph = read_graph(folder(files), weight=3)
    assert (edges(graph), graph.notes) == (PAID, ())


@pytest.mark.parametrize("write", ["to_parquet", "to_csv"])
def test_partition_folders_are_columns(folder, write):
    files = {}
    for at, (payer, rows) in enumerate(FRAME.assign(memo='a "b"\nc').groupby("payer")):
        content = getattr(rows.drop(columns="payer"), write)(index=False)
        name = f"at=2024-03-0{at + 1} 10%3A00/payer={payer}/part-0"
        files[name] = content.encode() if write == "to_csv" else content
    assert edges(read_graph(folder(files), weight="amount")) == PAID
    late = read_graph(folder(files), time="at", since="2024-03-05T10:00")
    assert edges(late) == {pair for pair in PAID if pair[0] in ("eli", "hal")}


@pytest.mark.parametrize(
    ("files", "expected"),
    **cases(
        nothing=({"picture.png": b"x"}, "holds no Parquet, Arrow or CSV"),
        two_tables=(
            {"edges.csv": csv(PAYMENTS), "nodes.csv": b"wer,ort,alter\nana,x,3\n"},
            "not seem to be parts of one table",
        ),
        other_order=(
            {"1.csv": csv(PAYMENTS), "2.csv": csv(PAYMENTS, "amount,payer,payee")},
            "not seem to be parts of one table",
        ),
        unknown_words=(
            {"1.csv": csv(PAYMENTS, "wer,wem,amount"), "2.csv": csv(PAYMENTS, "amount,wer,wem")},
            "not seem to be parts of one table",
        ),
        two_parquet_tables=(
            {"a.parquet": parquet(PAYMENTS), "b.parquet": parquet(PAYMENTS, ["payer", "amount"])},
            "b.parquet: This part has no column 'payee'",
        ),
        two_forms=({"a.csv": csv(PAYMENTS), "b.parquet": parquet(PAYMENTS)}, "holds text too"),
        cut_short=(
            {"a.parquet": parquet(PAYMENTS), "b.parquet": parquet(PAYMENTS)[:-9]},
            "b.parquet: The Parquet file is damaged",
        ),
        delta=({"a.parquet": parquet(PAYMENTS), "_delta_log/0.json": b"{}"}, "Delta Lake"),
        bad_line=(
            {"1.csv": csv(PAYMENTS), "2.csv": csv([PAYMENTS[0], ("a", "b", -1)])},
            r"Line 3 of 2.csv \('a,b,-1'\)",
        ),
        bad_row=(
            {"1.pq": parquet(PAYMENTS), "2.pq": parquet([PAYMENTS[0], ("a", "b", -1)])},
            "Row 2 of 2.pq",
        ),
    ),
)
def test_mistakes(folder, files, expected):
    with pytest.raises(InputError, match=expected):
        read_graph(folder(files), weight="amount")


def test_quotes_within_cells(folder):
    spark, usual = rb'"say \"hi\", Al",b', rb'"C:\",b'
    files = {f"day={at}/part-0": b"src,dst\n" + row for at, row in enumerate([spark, usual])}
    assert names(read_graph(folder(files), time="day")) == ["C:\\", "b", 'say "hi", Al']


def test_notes_name_what_was_skipped(folder):
    files = {"1.csv": csv(PAYMENTS), "2.csv": csv([("a", "b", "")]), "notes.md": b"x"}
    said = notes(read_graph(folder(files), weight="amount", default_weight=1))
    assert "'notes.md'" in said
    assert "Line 2 of 2.csv" in said


@pytest.mark.parametrize(
    ("kind", "spell"),
    **cases(
        uuid=(pa.uuid(), str),
        sixteen_bytes=(pa.binary(16), str),
        binary=(pa.binary(), lambda name: name.hex),
    ),
)
def test_binary_ids_are_spelled_out(tmp_path, kind, spell):
    ids = {name: uuid.uuid5(uuid.NAMESPACE_DNS, name) for pair in PAID for name in pair}
    ends = {
        end: pa.array([ids[name].bytes for name in FRAME[end]], kind) for end in FRAME.columns[:2]
    }
    pq.write_table(pa.table(ends | {"amount": FRAME.amount}), tmp_path / "edges")
    expected = {tuple(sorted(spell(ids[name]) for name in pair)) for pair in PAID}
    assert edges(read_graph(tmp_path / "edges")) == expected
    assert read_graph(pa.table(ends | {"amount": FRAME.amount})).edge_count == len(PAID)


def test_text_that_is_stored_as_bytes_stays_text(tmp_path):
    table = pa.table({"a": [b"ana", "zo\xeb".encode()], "b": [b"ben", b"ben"]})
    with pa.ipc.new_stream(tmp_path / "edges", table.schema) as stream:
        stream.write(table)
    assert names(read_graph(tmp_path / "edges")) == ["ana", "ben", "zo\xeb"]
