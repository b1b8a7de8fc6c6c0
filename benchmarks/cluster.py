"""The search on Spark against the same search in memory. It needs the `spark` and `dev` extras.

python benchmarks/cluster.py large [EDGES[:NODES]...] [--cap 4] [--csv] [--show-passes]
python benchmarks/cluster.py agreement GRAPHS

Spark has two executor processes on this machine, each with one processor and a 1 GB heap.

`large` writes a power-law graph with a hidden ring of 25 as a folder of parts, by default with a
node for every ten edges. It searches that in memory, in memory again with each process capped at so
many GB, and on Spark under the same cap. Every run is a new process, and its time is the whole.

`agreement` compares the groups on real graphs whose edges the driver may not collect.
"""

import argparse
import json
import logging
import os
import resource
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet
from planting import RINGS, rank_of, read_numbered, with_ring
from pyspark.sql import SparkSession
from speed import memory, power_law_edges

from dcks_neo4j import dense_groups, densest_subgraph
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.subgraph import graph_of
from dcks_neo4j.solver import warm_up
from dcks_neo4j.spark.session import context_at

MASTER = "local-cluster[2,1,1024]"
PART_ROWS = 5_000_000
# `dcks`, with the time of each stage on stderr.
PROGRAM = """
import logging
from dcks_neo4j.cli import main
logging.basicConfig(format="stage %(relativeCreated)d %(message)s")
main()
"""
ROLES = {
    "pyspark.daemon": "executor's Python",
    "CoarseGrainedExecutorBackend": "executor's JVM",
    "SparkSubmit": "driver's JVM",
    "dcks_neo4j.cli": "Python",
}


def write_parts(folder, nodes, edges, as_csv):
    """The rows are in random order. Returns the ring."""
    graph, ring = with_ring(Graph.from_edges(nodes, *power_law_edges(nodes, edges)), RINGS[1], 0)
    order = np.random.default_rng(0).permutation(graph.edge_count)
    write = pyarrow.csv.write_csv if as_csv else pyarrow.parquet.write_table
    for at, rows in enumerate(np.array_split(order, max(edges // PART_ROWS, 2))):
        table = pa.table({"source": graph.source[rows], "target": graph.target[rows]})
        write(table, folder / f"part-{at}.{'csv' if as_csv else 'parquet'}")
    return list(map(str, ring))


def watch(process, scratch):
    """The peak bytes of each kind of process, and of Spark's files."""
    peaks = Counter()
    while process.poll() is None:
        for each in (process, *process.children(recursive=True)):
            with suppress(psutil.Error, OSError, StopIteration):  # it may have ended
                command = " ".join(each.cmdline())
                role = next(role for sign, role in ROLES.items() if sign in command)
                peaks[role] = max(peaks[role], memory("VmHWM", each.pid))
        with suppress(OSError):
            files = (path.stat().st_size for path in scratch.rglob("*") if path.is_file())
            peaks["Spark's files"] = max(peaks["Spark's files"], sum(files))
        with suppress(psutil.TimeoutExpired):
            process.wait(0.5)
    return +peaks


def run(title, folder, ring, cap=None, flags=(), show_passes=False):
    """Returns the seconds and the groups."""

    def limit():
        if cap:
            resource.setrlimit(resource.RLIMIT_DATA, (int(cap * 1e9), int(cap * 1e9)))

    command = [sys.executable, "-c", PROGRAM, "find", folder, "--json", *flags]
    with tempfile.TemporaryDirectory() as name:
        out, err, scratch = (Path(name, each) for each in ("out", "err", "spark"))
        scratch.mkdir()
        with out.open("w") as stdout, err.open("w") as stderr:
            started, environment = time.perf_counter(), os.environ | {"SPARK_LOCAL_DIRS": scratch}
            process = psutil.Popen(
                command, stdout=stdout, stderr=stderr, env=environment, preexec_fn=limit
            )
            peaks, seconds = watch(process, scratch), time.perf_counter() - started
        printed, lines = out.read_text(), err.read_text().splitlines()
    stages = [line for line in lines if line.startswith("stage ")]
    if show_passes:
        print(*stages, sep="\n")
    if not printed:
        print(f"  {title}: fails after {seconds:.0f} s. {lines[-1]}", flush=True)
        return seconds, None
    result = json.loads(printed)
    groups = [group["nodes"] for group in result["subgraphs"]]
    work = "{read:.1f} s to read and {solve:.1f} s to search".format(**result["seconds"])
    print(f"  {title}: {seconds:.1f} s, with {work}; the ring at rank {rank_of(ring, groups)}")
    print("    Peak GB:", ", ".join(f"{role} {peak / 1e9:.2f}" for role, peak in peaks.items()))
    if passes := sum("on Spark:" in line for line in stages):
        print(f"    {passes} passes", flush=True)
    return seconds, groups


def large(options):
    for case in options.cases:
        edges, nodes, *_ = *map(int, case.split(":")), int(case.partition(":")[0]) // 10
        print(f"{edges:,} edges and {nodes:,} nodes")
        with tempfile.TemporaryDirectory() as name:
            ring = write_parts(folder := Path(name), nodes, edges, options.csv)
            baseline, expected = run("In memory", folder, ring)
            run("In memory, capped", folder, ring, options.cap)
            on_spark = "On Spark, capped", folder, ring, options.cap, ["--spark", MASTER]
            seconds, groups = run(*on_spark, options.show_passes)
        print(f"  {seconds / baseline:.1f} times as long; the same groups: {groups == expected}")


def side_by_side(graphs):
    firsts = np.cumsum([0, *(graph.node_count for graph in graphs)])
    ends = [
        np.array([each.source, each.target]) + first
        for each, first in zip(graphs, firsts, strict=False)
    ]
    return Graph.from_edges(int(firsts[-1]), *np.hstack(ends))


def agreement(options):
    graphs = {path.name: read_numbered(path)[0] for path in sorted(options.graphs.glob("*.txt.gz"))}
    hosts = {"cnr-2000": graphs.pop("cnr-2000.txt.gz")}
    hosts["the others, side by side"] = side_by_side(list(graphs.values()))
    with context_at(MASTER) as context, tempfile.TemporaryDirectory() as folder:
        for name, graph in hosts.items():
            table = pa.table({"source": graph.source, "target": graph.target})
            pyarrow.parquet.write_table(table, path := f"{folder}/{graph.edge_count}.parquet")
            frame = SparkSession(context).read.parquet(path)
            found, expected = dense_groups(frame), dense_groups(table)
            sets = [group.nodes for group in found]
            same = sum(group.nodes in sets for group in expected)
            alike = sum(np.isfinite(rank_of(group.nodes, sets)) for group in expected)
            ratios = [np.mean([1 - group.gap for group in each]) for each in (found, expected)]
            print(
                f"{name}: {graph_of(found[0]).edge_count:,} of {graph.edge_count:,} edges "
                f"collected. Of {len(expected)} groups, {same} are the same, and {alike} are "
                f"found. Value over bound: {ratios[0]:.2f} against {ratios[1]:.2f}"
            )
            best, rival = densest_subgraph(frame, 100), densest_subgraph(table, 100)
            print(
                f"  k = 100: {best.weight} of at most {best.upper_bound}, against {rival.weight} "
                f"of at most {rival.upper_bound}",
                flush=True,
            )


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    commands = parser.add_subparsers(required=True)
    (command := commands.add_parser("large")).set_defaults(run=large)
    command.add_argument("cases", nargs="*", default=["10000000", "40000000:1000000", "100000000"])
    command.add_argument("--cap", type=float, default=4)
    command.add_argument("--csv", action="store_true")
    command.add_argument("--show-passes", action="store_true")
    (command := commands.add_parser("agreement")).set_defaults(run=agreement)
    command.add_argument("graphs", type=Path)
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    warm_up()
    options.run(options)


if __name__ == "__main__":
    main()
