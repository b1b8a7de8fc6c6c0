"""The search without k against NetworKit's parallel Louvain method, PLM.

python benchmarks/plm.py [EDGES...] [--repeats 3]

The graph follows Chung and Lu's model, with a node for every ten edges and a hidden ring of 25.
Each run has a new process, and starts from its own library's graph. The methods take turns, and
each keeps its best time. Memory counts the graph, and not the libraries. It needs the `benchmarks`
extra.
"""

import argparse
import logging
import multiprocessing
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from planting import RINGS, rank_of, with_ring
from speed import memory, power_law_edges, timed

from dcks_neo4j import dense_groups, densest_subgraphs
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.nodes import NumberedNodes
from dcks_neo4j.solver import warm_up

SEARCHES = {
    "no k": lambda graph: dense_groups(graph, threads=2),
    "no k, one thread": lambda graph: dense_groups(graph, threads=1),
    "k = 25": lambda graph: densest_subgraphs(graph, 25, top=1, threads=2),
    "k = 25, discounted": lambda graph: densest_subgraphs(
        graph, 25, top=1, discount_hubs=True, threads=2
    ),
}


def run_plm(path, nodes):
    import networkit

    networkit.setNumberOfThreads(2)
    graph = networkit.GraphFromCoo(tuple(np.load(path).astype(np.uint64)), n=nodes)
    return timed(networkit.community.PLM(graph).run)[0]


def run_search(path, nodes, name, ring):
    warm_up()
    logging.disable(logging.WARNING)
    before = memory("VmRSS")
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    graph = Graph(nodes, *np.load(path), None, NumberedNodes(nodes))
    seconds, groups = timed(SEARCHES[name], graph)
    peak = (memory("VmHWM") - before) / graph.edge_count
    return seconds, peak, rank_of(ring, [group.nodes for group in groups])


def machines_gain():
    """What a second thread gains on work that is wholly parallel and reads memory at random."""
    values = np.arange(2_000_000)
    places = np.random.default_rng(0).integers(0, len(values), 100_000)

    def read(_):
        return values.take(places).sum()

    def seconds(threads):
        with ThreadPoolExecutor(threads) as pool:
            return timed(lambda: list(pool.map(read, range(1000))))[0]

    one, two = np.min([(seconds(1), seconds(2)) for _ in range(3)], axis=0)
    return one / two


def apart(function, *arguments):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def compare(edges, repeats, folder):
    nodes, path = edges // 10, Path(folder) / "edges.npy"
    graph, ring = with_ring(Graph.from_edges(nodes, *power_law_edges(nodes, edges)), RINGS[1], 0)
    np.save(path, [graph.source, graph.target])
    del graph
    plm, runs = [], {name: [] for name in SEARCHES}
    for _ in range(repeats):
        plm.append(apart(run_plm, path, nodes))
        for name in SEARCHES:
            runs[name].append(apart(run_search, path, nodes, name, ring))
    print(f"{edges:,} edges. PLM: {min(plm):.2f} s, and at worst {max(plm):.2f} s")
    best = {name: min(each) for name, each in runs.items()}
    for name, (seconds, peak, rank) in best.items():
        print(
            f"  {name}: {seconds:.2f} s, {seconds / min(plm):.2f} of PLM, "
            f"{seconds / best['k = 25'][0]:.1f} of k = 25; {peak:.0f} bytes an edge; "
            f"the ring at rank {rank}"
        )
    print(f"  Two threads over one: {best['no k, one thread'][0] / best['no k'][0]:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("edges", type=int, nargs="*", default=[10**6, 10**7])
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    warm_up()
    with tempfile.TemporaryDirectory() as temporary:
        for count in options.edges:
            compare(count, options.repeats, temporary)
    print(f"Two threads over one, at best on this machine: {machines_gain():.2f}")
