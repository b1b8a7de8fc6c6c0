"""How far each kind of search runs past its time limit.

python benchmarks/deadline.py [--edges 20000 1000000] [--limit 1] [--only WORD ...]

The target is a second or a fifth of the limit, whichever is more. The time is that of the whole
call, on a graph that is already read and with the solver compiled.
"""

import argparse
import logging
import os
import time
from dataclasses import replace
from functools import cache, partial

import numpy as np
from recipes import many_planted, random_table
from speed import power_law_edges
from timed_recipes import timed_graph

from dcks_neo4j import dense_bursts, dense_groups, densest_subgraphs, density_profile
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.timeline import Events
from dcks_neo4j.solver import warm_up


@cache
def hubs(edges):
    return Graph.from_edges(edges // 10, *power_law_edges(edges // 10, edges))


@cache
def weighted(edges):
    graph = hubs(edges)
    return replace(graph, weight=np.random.default_rng(0).lognormal(3, 1, graph.edge_count))


@cache
def rings(edges):
    return many_planted(edges // 5, edges, edges // 400)[0]


@cache
def shared(edges):
    return random_table(0, edges // 24, people=edges // 6)


@cache
def timed(edges):
    """Random events, and for each 400 of them a clique of 10 that meets at one time."""
    rng, nodes, count = np.random.default_rng(0), edges // 10, edges // 400
    cliques = rng.integers(0, nodes, (count, 10))[:, np.column_stack(np.triu_indices(10, 1))]
    ends = np.vstack([cliques.reshape(-1, 2), rng.integers(0, nodes, (edges - 45 * count, 2))])
    times = rng.integers(0, 10_000, edges)
    times[: 45 * count] = times[:count].repeat(45)
    return timed_graph(Events(*ends.T, times))


def one(k, top=1, **options):
    return partial(densest_subgraphs, k=k, top=top, **options)


def profile(**options):
    return partial(density_profile, sizes=range(5, 205), **options)


MODES = {
    "k = 25": (hubs, one(25)),
    "k = 1000": (hubs, one(1000)),
    "k = 25, weights": (weighted, one(25)),
    "k = 25, discounted": (hubs, one(25, discount_hubs=True)),
    "k = 25, exact": (hubs, one(25, method="exact")),
    "k = 25, include": (hubs, one(25, include=[1, 2])),
    "k = 25, via": (shared, one(25)),
    **{
        f"k = 25, {method}": (hubs, one(25, method=method))
        for method in ("portfolio", "alg1", "alg2", "alg3", "alg4")
    },
    "k = 25, alg5": (weighted, one(25, method="alg5")),
    "k = 5, top 1000": (hubs, one(5, 1000)),
    "k = 5, top 1000, weights": (weighted, one(5, 1000)),
    "k = 5, top 1000, portfolio": (hubs, one(5, 1000, method="portfolio")),
    "profile of 200": (hubs, profile()),
    "profile of 200, discounted": (hubs, profile(discount_hubs=True)),
    "profile of 200, include": (hubs, profile(include=[1])),
    "profile of 200, around": (hubs, profile(around=[1])),
    "no k": (hubs, dense_groups),
    "no k, weights": (weighted, dense_groups),
    "no k, via": (shared, dense_groups),
    "no k, around": (hubs, partial(dense_groups, around=[1])),
    "no k, top 10000": (rings, partial(dense_groups, top=10_000)),
    "no k, top all": (rings, partial(dense_groups, top="all")),
    "no k, top all, overlap": (rings, partial(dense_groups, top="all", overlap=True)),
    "no k, top all, exact": (rings, partial(dense_groups, top="all", method="exact")),
    "no k, top all, via": (shared, partial(dense_groups, top="all", min_surprise=-50)),
    "bursts": (timed, dense_bursts),
    "bursts, top all": (timed, partial(dense_bursts, top="all")),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, nargs="+", default=[20_000, 1_000_000])
    parser.add_argument("--limit", type=float, default=1.0)
    parser.add_argument("--only", nargs="+", default=[""], help="modes with one of these words")
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    warm_up()
    allowed = max(1.0, options.limit / 5)
    print(f"Limit {options.limit:g} s, allowed overrun {allowed:g} s")
    for edges in options.edges:
        print(f"\n{edges:,} edges, load {os.getloadavg()[0]:.1f}")
        print(f"{'Mode':28} {'Overrun':>9} {'Groups':>7}  Complete")
        for name, (build, search) in MODES.items():
            if any(word in name for word in options.only):
                graph = build(edges)
                started = time.perf_counter()
                groups = search(graph, time_limit=options.limit)
                over = time.perf_counter() - started - options.limit
                row = f"{name:28} {over:7.2f} s {len(groups):7,}  {groups.complete!s:8}"
                print(row + " MISSED" * (over > allowed), flush=True)


if __name__ == "__main__":
    main()
