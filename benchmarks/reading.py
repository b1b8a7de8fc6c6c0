"""Time reading an edge list against pyarrow parsing it and dictionary-encoding its two columns.

    python benchmarks/reading.py [--edges 10000000] [--nodes 1000000] [--repeats 2] [--only WORD]
    python benchmarks/reading.py --edges 100000000 --repeats 1 --only "Integers, spaces" --alone

The baseline reads names as text, which `007` requires. Both sides read the same file in turn, each
time in a new process, so that its peak memory is its own. A time is the best of its repeats.
"""

import argparse
import gzip
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from dcks_neo4j import read_graph

TARGET = 2.0
WRITTEN_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Case:
    title: str
    file: str
    delimiter: str = ","
    preamble: str = ""
    prefix: str = ""
    weighted: bool = False
    line_end: str = "\n"
    timed: bool = False


CASES = [
    Case("Integers, spaces", "edges.txt", " "),
    Case(
        "Integers, SNAP comments, gzip", "edges.txt.gz", "\t", "# Graph\n# FromNodeId\tToNodeId\n"
    ),
    Case("Integers, CSV, CRLF", "edges.csv", preamble="source,target\r\n", line_end="\r\n"),
    Case("Integers and weights, CSV", "edges.csv", preamble="from,to,amount\n", weighted=True),
    Case("Names, CSV", "edges.csv", preamble="source,target\n", prefix="account-"),
    Case("Names and weights, CSV", "edges.csv", ",", "from,to,amount\n", "account-", True),
    Case("Integers and ISO times, CSV", "edges.csv", preamble="from,to,at\n", timed=True),
]


def write(case, edges, nodes, path):
    """Two columns of ids, with a power-law spread of degrees, and one of weights or times."""
    random = np.random.default_rng(0)
    ids = random.permutation(nodes)
    with gzip.open(path, "wb", 1) if path.suffix == ".gz" else open(path, "wb") as file:
        file.write(case.preamble.encode())
        for first in range(0, edges, WRITTEN_AT_ONCE):
            count = min(WRITTEN_AT_ONCE, edges - first)
            ends = [ids[(nodes * random.random(count) ** 2).astype(np.int64)] for _ in range(2)]
            cells = [pc.binary_join_element_wise(case.prefix, text(end), "") for end in ends]
            if case.weighted:
                cells.append(text(random.integers(1, 100_000, count) / 100))
            if case.timed:
                seconds = pa.array(random.integers(16 * 10**8, 17 * 10**8, count))
                cells.append(text(seconds.cast(pa.timestamp("s", "UTC"))))
            rows = pc.binary_join_element_wise(*cells, case.delimiter)
            lines = pc.binary_join_element_wise(rows, "", case.line_end)
            file.write(lines.buffers()[2][: pc.sum(pc.binary_length(lines)).as_py()])


def text(numbers):
    return pa.array(numbers).cast(pa.string())


def baseline(case, path):
    names = ["source", "target", "value"][: 2 + case.weighted + case.timed]
    table = pyarrow.csv.read_csv(
        path,
        pyarrow.csv.ReadOptions(column_names=names, skip_rows=case.preamble.count("\n")),
        pyarrow.csv.ParseOptions(delimiter=case.delimiter),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names[:2], pa.string())),
    )
    return [table[name].dictionary_encode() for name in names[:2]]


def ours(case, path):
    timing = {"time": "at"} if case.timed else {}
    return read_graph(path, weight="amount" if case.weighted else None, **timing)


def measure(function, *arguments):
    """Seconds, CPU seconds, and the peak memory of the whole process in bytes."""
    started, cpu = time.perf_counter(), time.process_time()
    function(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - started, time.process_time() - cpu, peak * unit


def apart(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(measure, function, *arguments).result()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--edges", type=int, default=10_000_000)
    parser.add_argument("--nodes", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=2)
    parser.add_argument("--only", default="", help="run the cases with this in their title")
    parser.add_argument("--alone", action="store_true", help="leave out the baseline")
    options = parser.parse_args()
    print(
        f"| {options.edges:,} edges | File | `read_graph` | CPU | Peak memory | An edge "
        f"| Of pyarrow's time (target: {TARGET:g}) | Of its memory |"
    )
    print("|---" + "|--:" * 7 + "|")
    for case in (case for case in CASES if options.only in case.title):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, case.file)
            apart(write, case, options.edges, options.nodes, path)
            size, readers = path.stat().st_size, [ours] if options.alone else [ours, baseline]
            runs = [[apart(read, case, path) for read in readers] for _ in range(options.repeats)]
        (seconds, cpu, peak), *others = np.min(runs, axis=0)
        ratios = [f"{seconds / other[0]:.2f} | {peak / other[2]:.2f}" for other in others]
        print(
            f"| {case.title} | {size / 1e6:,.0f} MB | {seconds:.2f} s | {cpu:.2f} s "
            f"| {peak / 1e6:,.0f} MB | {peak / options.edges:.0f} B | {''.join(ratios) or '|'} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
