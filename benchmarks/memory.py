"""The peak memory of each kind of search, against the estimate by which a pull is refused.

python benchmarks/memory.py [--edges 4000000] [--threads 2] [--only WORD ...]

Each search runs in a new process, on a graph with hubs and planted groups, once with a node for
every ten edges and once for every two. Memory counts the graph, and not the libraries.
"""

import argparse
import logging
import multiprocessing
from pathlib import Path

import numpy as np
from recipes import random_table
from speed import memory, power_law_edges
from timed_recipes import timed_graph

from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.timeline import Events
from dcks_neo4j.options import Search
from dcks_neo4j.solver import warm_up
from dcks_neo4j.solver.driver.memory import bytes_needed
from dcks_neo4j.solver.driver.solving import solve

SEARCHES = {
    "k": {"k": 25},
    "k, top 3": {"k": 25, "top": 3},
    "k, exact": {"k": 100, "method": "exact", "time_limit": 5},
    "k, discounted": {"k": 25, "discount_hubs": True},
    "k, discounted, top 3": {"k": 25, "discount_hubs": True, "top": 3},
    "no k": {},
    "no k, all": {"top": "all"},
    "around": {"around": [1]},
}
CASES = [
    *((name, kind) for name in SEARCHES for kind in ("plain", "weights")),
    ("no k", "via"),
    ("no k", "times"),
    ("bursts", "times"),
]


def build(kind, nodes, edges):
    if kind == "via":
        return random_table(0, edges // 24, people=edges // 6)
    random = np.random.default_rng(0)
    cliques = random.integers(0, nodes, (300, 40))[:, np.column_stack(np.triu_indices(40, 1))]
    ends = np.hstack([power_law_edges(nodes, edges), cliques.reshape(-1, 2).T.astype(np.int32)])
    if kind == "times":
        return timed_graph(Events(*ends, np.floor(random.random(ends.shape[1]) * 10**8)))
    weight = random.lognormal(3, 1, ends.shape[1]) if kind == "weights" else None
    return Graph.from_edges(nodes, *ends, weight)


def peak(name, kind, nodes, edges, threads):
    warm_up()
    logging.disable(logging.WARNING)
    before, graph = memory("VmRSS"), build(kind, nodes, edges)
    search = Search(**SEARCHES.get(name, {"bursts": True}), threads=threads)
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    solve(graph, search)
    used = memory("VmHWM") - before
    return used / graph.edge_count, used / bytes_needed(graph, search)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--edges", type=int, default=4_000_000)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--only", nargs="+", default=[""])
    options = parser.parse_args()
    warm_up()
    for name, kind in CASES:
        if not any(word in f"{name}, {kind}" for word in options.only):
            continue
        cells = []
        for nodes in (options.edges // 10, options.edges // 2):
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                case = name, kind, nodes, options.edges, options.threads
                used, share = pool.apply(peak, case)
            cells.append(f"{used:4.0f} bytes an edge, {share:.2f} of the estimate")
        print(f"{name + ', ' + kind:30}", "; ".join(cells), flush=True)
