"""Every group of a graph, beside community detection.

python benchmarks/partitions.py dblp SHARED   real communities, which overlap
python benchmarks/partitions.py lfr           LFR graphs at several mixings
python benchmarks/partitions.py overlap       planted groups, with half the nodes in two
python benchmarks/partitions.py speed SHARED  every group against ten, on dblp and on 10M edges

SHARED has truth/dblp.csv.gz, an edge list, and truth/dblp.groups, with one true group a line. `lfr`
needs NetworKit, from the `benchmarks` extra. `--held-out` makes graphs of other shapes and seeds,
on which no constant was chosen.

A score is two means. The first is over the answers, of each one's best F1 with a true group. The
second is over the true groups, of each one's best F1 with an answer. Every method's groups of under
five nodes are left out.
"""

import argparse
import logging
import random
from dataclasses import replace
from operator import itemgetter
from pathlib import Path

import numpy as np
import scipy.sparse
from alternatives import to_igraph
from planting import read_groups, read_numbered
from recipes import many_planted, planted_overlap
from speed import timed

from dcks_neo4j import dense_groups
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.solver import warm_up

LEAST = 5  # nodes
RESOLUTIONS = (0.02, 0.05, 0.1, 0.3, 0.5)


def best_f1s(answers, truth, count):
    """Each answer's best F1 with a true group, and each true group's best with an answer."""
    if not answers:
        return np.zeros(1), np.zeros(len(truth))

    def members(groups):
        sizes, nodes = np.array(list(map(len, groups))), np.concatenate(list(map(list, groups)))
        rows = np.ones(len(nodes)), nodes, np.r_[0, sizes.cumsum()]
        return scipy.sparse.csr_array(rows, (len(groups), count)), sizes

    (found, found_sizes), (true, true_sizes) = members(answers), members(truth)
    shared = (found @ true.T).tocoo()
    shared.data *= 2 / (found_sizes[shared.row] + true_sizes[shared.col])
    return shared.max(axis=1).toarray().ravel(), shared.max(axis=0).toarray().ravel()


def every_group(graph, **options):
    return [group.nodes for group in dense_groups(graph, top="all", **options)]


def peers(graph):
    random.seed(0)
    copy = to_igraph(graph)
    yield "Leiden, modularity", copy.community_leiden("modularity", n_iterations=-1)
    for resolution in RESOLUTIONS:
        parts = copy.community_leiden("CPM", resolution=resolution, n_iterations=4)
        yield f"Leiden, CPM at {resolution}", parts
    yield "Infomap", copy.community_infomap(trials=2)


def compare(title, graph, truth, known=None):
    """`known` flags the labelled nodes, where the truth covers only part of the graph."""
    answers = {"top all": every_group(graph), "with overlap": every_group(graph, overlap=True)}
    answers |= {name: [p for p in parts if len(p) >= LEAST] for name, parts in peers(graph)}
    print(f"{title}: {len(truth):,} true groups")
    for name, groups in answers.items():
        of_answers, of_truth = best_f1s(groups, truth, graph.node_count)
        line = f"  {name}: {len(groups):,} groups, "
        line += f"F1 {of_answers.mean():.3f} and {of_truth.mean():.3f}"
        if known is not None:
            inside = np.array([2 * known[group].sum() >= len(group) for group in groups])
            line += f"; {of_answers[inside].mean():.3f} for answers mostly of labelled nodes"
        print(line, flush=True)


def read_dblp(shared):
    graph, names = read_numbered(shared / "truth" / "dblp.csv.gz")
    return graph, read_groups(shared / "truth" / "dblp.groups", names)


def dblp(options):
    graph, truth = read_dblp(options.shared)
    compare("dblp", graph, truth, np.isin(np.arange(graph.node_count), list(set().union(*truth))))


def lfr_graph(mixing, degree, sizes, seed, nodes=5000):
    """After Lancichinetti, Fortunato and Radicchi, 2008."""
    import networkit

    networkit.setNumberOfThreads(1)
    networkit.setSeed(seed, False)
    generator = networkit.generators.LFRGenerator(nodes)
    generator.generatePowerlawDegreeSequence(degree, 50, -2)
    generator.generatePowerlawCommunitySizeSequence(*sizes, -1)
    generator.setMu(mixing)
    ends = np.array(list(generator.generate().iterEdges()))
    community = np.array(generator.getPartition().getVector())
    truth = [np.flatnonzero(community == each).tolist() for each in np.unique(community)]
    return Graph.from_edges(nodes, *ends.T), truth


def lfr(options):
    shapes = (
        ((12, (15, 80)), (25, (30, 150))) if options.held_out else ((20, (10, 50)), (20, (20, 100)))
    )
    for degree, sizes in shapes:
        for mixing in (0.1, 0.3, 0.4, 0.5, 0.6):
            graph, truth = lfr_graph(mixing, degree, sizes, seed=int(options.held_out))
            compare(f"Degree {degree}, sizes {sizes}, mixing {mixing}", graph, truth)


def overlap(options):
    for seed in range(10, 13) if options.held_out else range(2):
        compare(f"Seed {seed}", *planted_overlap(seed))


def fastest(runs, search, graph, **options):
    # A copy has not counted its degrees yet.
    return min((timed(search, replace(graph), **options) for _ in range(runs)), key=itemgetter(0))


def speed(options):
    for title, runs, (graph, truth) in (
        ("dblp", 5, read_dblp(options.shared)),
        ("10M edges", 1, many_planted(10**6, 10**7, 10_000)),
    ):
        ten, _ = fastest(runs, dense_groups, graph)
        print(f"{title}: ten groups in {ten:.2f} s")
        for overlap in (False, True):
            seconds, groups = fastest(runs, every_group, graph, overlap=overlap)
            f1 = best_f1s(groups, truth, graph.node_count)[1].mean()
            print(
                f"  all {len(groups):,}{' with overlap' * overlap}: {seconds / ten:.2f} times "
                f"that; F1 {f1:.3f} for the true groups",
                flush=True,
            )


if __name__ == "__main__":
    commands = {each.__name__: each for each in (dblp, lfr, overlap, speed)}
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("command", choices=commands)
    parser.add_argument("shared", type=Path, nargs="?")
    parser.add_argument("--held-out", action="store_true")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    warm_up()
    commands[arguments.command](arguments)
