"""How close the upper bound comes to the answer, where that is hardest. Figures are weight / bound.

    python benchmarks/bounds.py known GRAPHS     the rows of GRAPHS/best-known.tsv
    python benchmarks/bounds.py complete         500 nodes, all joined by uniform weights
    python benchmarks/bounds.py discounted GRAPHS
    python benchmarks/bounds.py ranks GRAPHS     groups 2 to 10 of github
    python benchmarks/bounds.py ring             20 nodes planted in a sparse random graph

GRAPHS is a folder as for quality.py. Every case first runs at default effort.
"""

import argparse
import csv
import random
import time
from pathlib import Path
from statistics import mean

import igraph
import numpy as np
from quality import SAME, load

from dcks_neo4j import densest_subgraph, densest_subgraphs
from dcks_neo4j.solver import warm_up

DISCOUNTED = ("enron", "github", "facebook", "ppi-dmela", "as-22july06", "ca-condmat")


def ratio(group):
    return group.objective_value / group.upper_bound


def measure(case, graph, k, stages, **options):
    """Search at default effort, and then with the time limit of each stage. Returns the results.

    A stage is a pair: seconds, and the weight / bound that is good enough. If the result before it
    reaches that or is optimal, the stage is skipped and repeats that result.
    """
    started = time.perf_counter()
    groups = [densest_subgraph(graph, k, **options)]
    cells = [f"{ratio(groups[0]):.3f} in {time.perf_counter() - started:.2f} s"]
    for seconds, enough in stages:
        group = groups[-1]
        if not group.optimal and ratio(group) < enough:
            group = densest_subgraph(graph, k, time_limit=seconds, **options)
            cells.append(f"{ratio(group):.3f} with {seconds} s")
        groups.append(group)
    proved = ", optimal" if groups[-1].optimal else ""
    print(f"{case} k={k}: {', '.join(cells)}{proved}", flush=True)
    return groups


def summarize(rows, stages):
    titles = ["Default effort", *(f"{seconds} s" for seconds, _ in stages)]
    print("\n| Effort | Mean | Worst | Proved optimal |\n|---|--:|--:|--:|")
    for title, groups in zip(titles, zip(*rows, strict=True), strict=True):
        ratios, proved = [ratio(group) for group in groups], sum(g.optimal for g in groups)
        print(f"| {title} | {mean(ratios):.3f} | {min(ratios):.3f} | {proved} of {len(groups)} |")


def known(options):
    stages, rows = [(10, options.enough), (60, 0.95)], []
    lines = (options.graphs / "best-known.tsv").read_text().splitlines()
    for row in csv.DictReader(lines, delimiter="\t"):
        rows.append(
            measure(row["graph"], load(options.graphs, row["graph"]), int(row["k"]), stages)
        )
        if min(group.upper_bound for group in rows[-1]) < float(row["best_known"]) * (1 - SAME):
            raise SystemExit("That bound is under a known answer.")
    summarize(rows, stages)


def complete(_):
    graph = igraph.Graph.Full(500)
    weights = np.random.default_rng(0).uniform(0, 10, graph.ecount()).round(2)
    measure("complete", graph, 50, [(10, 1)], weights=weights)


def discounted(options):
    stages = [(10, options.enough)]
    rows = [
        measure(name, load(options.graphs, name), k, stages, discount_hubs=True)
        for name in DISCOUNTED
        for k in (10, 25, 100)
    ]
    summarize(rows, stages)


def ranks(options):
    for title, seconds in (("Default effort", None), ("3 s a group", 30)):
        groups = densest_subgraphs(load(options.graphs, "github"), 30, top=10, time_limit=seconds)
        ratios = [ratio(group) for group in groups[1:]]
        print(f"{title}: mean {mean(ratios):.3f} of", *(f"{each:.3f}" for each in ratios))


def ring(_):
    random.seed(0)
    graph = igraph.Graph.Erdos_Renyi(100_000, m=1_500_000)
    graph.add_edges(igraph.Graph.Erdos_Renyi(20, m=76).get_edgelist())
    measure("ring", graph, 20, [(10, 1)])


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    commands = parser.add_subparsers(required=True)
    for run in (known, complete, discounted, ranks, ring):
        command = commands.add_parser(run.__name__)
        command.set_defaults(run=run)
        if run in (known, discounted, ranks):
            command.add_argument("graphs", type=Path)
        if run in (known, discounted):
            command.add_argument(
                "--enough",
                type=float,
                default=0.98,
                help="a case that reaches this at default effort is not run again; 1 runs all",
            )
    options = parser.parse_args()
    warm_up()
    options.run(options)


if __name__ == "__main__":
    main()
