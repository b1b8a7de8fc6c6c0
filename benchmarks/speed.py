"""The solver's speed and memory, each beside a baseline from the same run.

python benchmarks/speed.py algorithms FILE   the paper's algorithms against Leiden
python benchmarks/speed.py large             1M nodes and 10M edges against Leiden
python benchmarks/speed.py growth [EDGES...] time and peak memory, starting from arrays
python benchmarks/speed.py series            ten groups, and twenty sizes, against one
python benchmarks/speed.py start FILE        the first compile, and `dcks find` after it
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from alternatives import run_leiden, to_igraph

from dcks_neo4j import densest_subgraph, densest_subgraphs, density_profile, read_graph
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.solver import warm_up


def timed(function, *arguments, **options):
    started = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - started, result


def power_law_edges(nodes, edges, exponent=2.5):
    """Chung and Lu's model: both ends are drawn in proportion to a power-law weight."""
    random = np.random.default_rng(0)
    names = random.permutation(nodes).astype(np.int32)
    ends = np.empty((2, edges), np.int32)
    for piece in np.array_split(ends.reshape(-1), edges // 100_000 + 1):
        position = random.random(len(piece)) ** ((exponent - 1) / (exponent - 2))
        piece[:] = names[(nodes * position).astype(np.int32)]
    return ends


def planted(nodes, edges, share):
    """Random edges, and ten groups of 30 that have this share of their pairs joined."""
    random = np.random.default_rng(0)
    groups = random.choice(nodes, (10, 30), replace=False)
    pairs = np.column_stack(np.triu_indices(30, 1))
    dense = [group[pairs[random.random(len(pairs)) < share]] for group in groups]
    ends = np.vstack([random.integers(0, nodes, (edges, 2)), *dense])
    return Graph.from_edges(nodes, *ends.T), np.sort(groups).tolist()


def algorithms(path):
    graph = to_igraph(read_graph(path))
    leiden, _ = timed(run_leiden, graph)
    print(f"{graph.ecount():,} edges, from an igraph.Graph. Leiden: {leiden:.2f} s")
    for method in ("alg1", "alg2", "alg3"):
        worst = max(timed(densest_subgraph, graph, k, method=method)[0] for k in (10, 100, 400))
        print(
            f"{method}, slowest of k = 10, 100, 400: {worst:.2f} s, {worst / leiden:.2f} of Leiden"
        )


def large():
    arrays = Graph.from_edges(10**6, *power_law_edges(10**6, 10**7))
    graph = to_igraph(arrays)
    leiden, _ = timed(run_leiden, graph)
    print(f"{graph.ecount():,} edges. Leiden: {leiden:.1f} s")
    for title, source in (("an igraph.Graph", graph), ("a projection or file", arrays)):
        seconds, best = timed(densest_subgraph, source, 100)
        print(f"From {title}: {seconds:.2f} s, 1/{leiden / seconds:.1f} of Leiden; {best.verdict}")


def memory(field, process="self"):
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    return next(int(line.split()[1]) * 1024 for line in lines if line.startswith(field))


def _solve_from_arrays(edges):
    warm_up()
    before = memory("VmRSS")
    ends = power_law_edges(edges // 10, edges)
    seconds, best = timed(lambda: densest_subgraph(Graph.from_edges(edges // 10, *ends), 100))
    return seconds, (memory("VmHWM") - before) / edges, best.verdict


def growth(*sizes):
    """Each size in a new process. Memory counts the input arrays, and not the libraries."""
    first = None
    for edges in map(int, sizes or (10**6, 10**7)):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            seconds, peak, verdict = pool.apply(_solve_from_arrays, (edges,))
        first = first or seconds
        print(
            f"{edges:,} edges: {seconds:.2f} s, {seconds / first:.1f} times the first; "
            f"{peak:.0f} bytes an edge; {verdict}"
        )


def _compare(title, one, many):
    (alone, _), (together, result) = (
        min((timed(f) for _ in range(3)), key=lambda t: t[0]) for f in (one, many)
    )
    print(f"{title}: {together:.2f} s against {alone:.2f} s, {together / alone:.1f} times", end="")
    return result


def series():
    for edges, share in ((500_000, 1.0), (500_000, 0.8), (500_000, 0.5), (1_000_000, 0.8)):
        arrays, groups = planted(100_000, edges, share)
        for title, graph in (("igraph", to_igraph(arrays)), ("arrays", arrays)):
            found = _compare(
                f"Ten groups {share:.0%} dense in {edges:,} edges, {title}",
                lambda graph=graph: densest_subgraph(graph, 30),
                lambda graph=graph: densest_subgraphs(graph, 30, top=10),
            )
            print(f"; {sum(group.nodes in groups for group in found)} recovered")
    for edges in (300_000, 3_000_000):
        graph = Graph.from_edges(edges // 10, *power_law_edges(edges // 10, edges))
        _compare(
            f"Twenty sizes against k = 100, power law, {edges:,} edges",
            lambda graph=graph: densest_subgraph(graph, 100),
            lambda graph=graph: density_profile(graph, range(10, 201, 10)),
        )
        print()


def start(path):
    command = [sys.executable, "-m", "dcks_neo4j", "find", path, "-k", "10"]
    with tempfile.TemporaryDirectory() as cache:
        options = {"env": {**os.environ, "NUMBA_CACHE_DIR": cache}, "capture_output": True}
        runs = [timed(subprocess.run, command, check=True, **options)[0] for _ in range(4)]
    imports, _ = timed(subprocess.run, [sys.executable, "-c", "import igraph, numba, pyarrow"])
    print(f"First run {runs[0]:.1f} s; then {min(runs[1:]):.2f} s; imports alone {imports:.2f} s")


if __name__ == "__main__":
    commands = {each.__name__: each for each in (algorithms, large, growth, series, start)}
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        sys.exit(__doc__)
    warm_up()
    commands[sys.argv[1]](*sys.argv[2:])
