"""`dcks find FOLDER --spark` gives what it gives without Spark."""

import gzip
import json
import subprocess

import numpy as np
import pyarrow.parquet
import pytest

from tests.cli.support import COMMAND, assert_refused, dcks, printed_json
from tests.integration.spark.support import MASTER, planted_table, table_of
from tests.solver.planted import hub_edges, ring_edges

pytestmark = pytest.mark.usefixtures("spark")
ENDS = np.vstack([hub_edges(0), ring_edges(0, range(700, 712))])


def answer(result):
    return {key: value for key, value in printed_json(result).items() if key != "seconds"}


def assert_as_in_memory(folder, *flags):
    found = answer(dcks("find", folder, "--json", "--spark", MASTER, *flags))
    assert found == answer(dcks("find", folder, "--json", *flags))
    assert len(found["subgraphs"][0]["nodes"]) == 12
    return found


@pytest.fixture
def parquet(tmp_path):
    for at, ends in enumerate([ENDS[:0], *np.array_split(ENDS, 3)]):
        pyarrow.parquet.write_table(table_of(ends), tmp_path / f"part-{at}.parquet")
    return tmp_path


def test_csv_parts_with_headers_and_untidy_cells(tmp_path):
    lines = [f'"AC{one}"; ac{other} ;{one % 3 + 1},5' for one, other in ENDS]
    for at, some in enumerate([[], lines[::2], ["# a comment", "ac1;;1", *lines[1::2]]]):
        text = "\r\n".join(["payer;payee;amount", *some, ""])
        (tmp_path / f"part-{at}.csv.gz").write_bytes(gzip.compress(text.encode()))
    found = assert_as_in_memory(tmp_path, "--weight", "amount", "--fold-case")
    assert "Line 3 of part-2.csv.gz ('ac1;;1') has no node at one end" in found["notes"][0]


def test_text_without_a_header_whose_rows_come_twice(tmp_path):
    for at, ends in enumerate([ENDS, ENDS[:, ::-1]]):
        np.savetxt(tmp_path / f"part-{at}.txt", ends, "%d")
    found = assert_as_in_memory(tmp_path, "--aggregate", "count", "--top", "1")
    assert "Every pair came twice" in found["notes"][0]


def test_parquet_parts(parquet):
    found = assert_as_in_memory(parquet)
    assert answer(dcks("find", parquet.as_uri(), "--json", "--spark", MASTER)) == found


def test_a_bad_line_is_named(tmp_path):
    (tmp_path / "part-0.csv").write_text("source,target\n" + "1,2\n2,3\n" * 300_000)
    (tmp_path / "part-1.csv").write_text("source,target\n4,5\n5,6,7\n")
    result = dcks("find", tmp_path, "--spark", MASTER)
    assert_refused(result, 2, "Line 3 of part-1.csv ('5,6,7') has 3 columns")


def test_the_reports_of_a_graph_that_stays_on_the_cluster(tmp_path, small_budget):
    (folder := tmp_path / "edges").mkdir()
    pyarrow.parquet.write_table(planted_table(), folder / "part-0.parquet")
    flags = ["--html", tmp_path / "page.html", "--csv", tmp_path / "members.csv", "--top", "all"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("dcks_neo4j.spark.limits._EDGES_FOR_ALL_GROUPS", 0)
        on_spark = dcks("find", folder, "--spark", MASTER, "--overlap", *flags)
    members = (tmp_path / "members.csv").read_text()
    in_memory = dcks("find", folder, "--overlap", *flags)
    assert on_spark.exit_code == 0, on_spark.stderr
    [graph_line] = [line for line in in_memory.stdout.splitlines() if "self-loops" in line]
    assert graph_line in on_spark.stdout
    assert (
        len(members.splitlines()) == len((tmp_path / "members.csv").read_text().splitlines()) > 80
    )


def test_the_command_starts_a_spark_of_its_own_and_prints_only_json(parquet):
    command = [*COMMAND, "find", parquet, "--json", "--spark", "local[1]"]
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    assert json.loads(printed)["subgraphs"] == answer(dcks("find", parquet, "--json"))["subgraphs"]
