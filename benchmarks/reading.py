"""Time reading an edge list against pyarrow parsing it and dictionary-encoding its two columns.

    python benchmarks/reading.py [--edges 10000000] [--nodes 1000000] [--repeats 2] [--only WORD]

The baseline reads names as text, which `007` requires. Both sides read the same file in turn, and
each figure is the best of its repeats.
"""

import argparse
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from dcks_neo4j import read_graph

TARGET = 2.0


@dataclass(frozen=True)
class Case:
    title: str
    file: str
    delimiter: str = ","
    preamble: str = ""
    prefix: str = ""
    weighted: bool = False
    line_end: str = "\n"


CASES = [
    Case("Integers, spaces", "edges.txt", " "),
    Case(
        "Integers, SNAP comments, gzip", "edges.txt.gz", "\t", "# Graph\n# FromNodeId\tToNodeId\n"
    ),
    Case("Integers, CSV, CRLF", "edges.csv", preamble="source,target\r\n", line_end="\r\n"),
    Case("Integers and weights, CSV", "edges.csv", preamble="from,to,amount\n", weighted=True),
    Case("Names, CSV", "edges.csv", preamble="source,target\n", prefix="account-"),
    Case("Names and weights, CSV", "edges.csv", ",", "from,to,amount\n", "account-", True),
]


def generate(edges, nodes):
    """Two columns of ids, with a power-law spread of degrees, and one of weights."""
    random = np.random.default_rng(0)
    ids = random.permutation(nodes)
    ends = [ids[(nodes * random.random(edges) ** 2).astype(np.int64)] for _ in range(2)]
    weights = random.integers(1, 100_000, edges) / 100
    return [pa.array(column).cast(pa.string()) for column in (*ends, weights)]


def write(case, columns, path):
    ends = [pc.binary_join_element_wise(case.prefix, end, "") for end in columns[:2]]
    rows = pc.binary_join_element_wise(*ends, *columns[2:] * case.weighted, case.delimiter)
    lines = pc.binary_join_element_wise(rows, "", case.line_end)
    text = lines.buffers()[2][: pc.sum(pc.binary_length(lines)).as_py()]
    content = case.preamble.encode() + text.to_pybytes()
    path.write_bytes(pa.Codec("gzip", 1).compress(content) if path.suffix == ".gz" else content)


def baseline(case, path):
    names = ["source", "target", "weight"][: 2 + case.weighted]
    table = pyarrow.csv.read_csv(
        path,
        pyarrow.csv.ReadOptions(column_names=names, skip_rows=case.preamble.count("\n")),
        pyarrow.csv.ParseOptions(delimiter=case.delimiter),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names[:2], pa.string())),
    )
    return [table[name].dictionary_encode() for name in names[:2]]


def ours(case, path):
    return read_graph(path, weight="amount" if case.weighted else None)


def seconds(function, *arguments):
    started = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - started


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--edges", type=int, default=10_000_000)
    parser.add_argument("--nodes", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=2)
    parser.add_argument("--only", default="", help="run the cases with this in their title")
    options = parser.parse_args()
    columns = generate(options.edges, options.nodes)
    print(f"| {options.edges:,} edges | `read_graph` | pyarrow | Ratio (target: {TARGET:g}) |")
    print("|---|---:|---:|---:|")
    for case in (case for case in CASES if options.only in case.title):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, case.file)
            write(case, columns, path)
            runs = [
                [seconds(read, case, path) for read in (ours, baseline)]
                for _ in range(options.repeats)
            ]
        mine, theirs = np.min(runs, axis=0)
        print(f"| {case.title} | {mine:.2f} s | {theirs:.2f} s | {mine / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
