"""Times the pull against the usual recipe, and against the server only counting.

    python benchmarks/pull.py [--neo4j 2026] [--sizes 500000 5000000]

It starts a throwaway Neo4j with a 512 MB heap and grows one graph through the sizes. The graph has
a node for every five relationships and skewed degrees, and a fifth of its relationships belong to
one hub: a million of them at 5M. Loading and the usual recipe take nearly all of the time.
"""

import argparse
import sys
import time
import tracemalloc
from functools import partial

import igraph
import neo4j
import numpy as np

from dcks_neo4j import Projection, project
from dcks_neo4j.database.server import NEO4J_5, NEO4J_2026, throwaway_server

PATTERN = "MATCH (a:Person)-[r:KNOWS]->(b:Person)"
PROJECTIONS = {
    "labels": Projection(labels="Person", types="KNOWS"),
    "labels, key": Projection(labels="Person", types="KNOWS", key="name"),
    "labels, weight": Projection(labels="Person", types="KNOWS", weight="weight"),
    "query": Projection(query=f"{PATTERN} RETURN a AS source, b AS target"),
}
BATCH = 25_000

CREATE_NODES = """
UNWIND range($first, $last) AS i CREATE (n:Person {name: 'person ' + i}) RETURN collect(id(n))
"""
CREATE_RELATIONSHIPS = """
UNWIND $pairs AS pair
MATCH (a) WHERE id(a) = pair[0]
MATCH (b) WHERE id(b) = pair[1]
CREATE (a)-[:KNOWS {weight: rand()}]->(b)
"""


def grow(session, ids, before, after):
    """Add nodes to `ids`, and relationships until there are `after` of them."""
    old = len(ids)
    for first in range(old, after // 5, BATCH):
        last = min(first + BATCH, after // 5) - 1
        ids += session.run(CREATE_NODES, first=first, last=last).single()[0]
    nodes, random = np.array(ids), np.random.default_rng(after)
    count = after - before - (len(ids) - old)
    skewed = nodes[(len(ids) * random.random(count) ** 2).astype(int)]
    pairs = np.column_stack([skewed, random.choice(nodes, count)])
    spokes = np.column_stack([np.full(len(ids) - old, ids[0]), nodes[old:]])
    pairs = np.concatenate([spokes, pairs[pairs[:, 0].argsort()]])
    for first in range(0, len(pairs), BATCH):
        session.run(CREATE_RELATIONSHIPS, pairs=pairs[first : first + BATCH].tolist()).consume()


def usual_recipe(session):
    records = session.run(f"{PATTERN} RETURN elementId(a), elementId(b)")
    return igraph.Graph.TupleList((record[0], record[1]) for record in records)


def count_only(session):
    return session.run(f"{PATTERN} RETURN count(*)").single()[0]


def best_of(runs, work):
    seconds = []
    for _ in range(runs):
        started = time.perf_counter()
        outcome = work()
        seconds.append(time.perf_counter() - started)
    return min(seconds), outcome


def peak_bytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure(driver, session, size):
    runs = 3 if size < 2_000_000 else 1
    counting, counted = best_of(3, partial(count_only, session))
    usual, expected = best_of(1, partial(usual_recipe, session))
    assert counted == expected.ecount() == size
    edges = expected.simplify().ecount()
    print(f"| {size:,} | usual recipe | {usual:.2f} | 1.0 | {usual / counting:.1f} | |")
    print(f"| {size:,} | server counts | {counting:.2f} | {usual / counting:.1f} | 1.0 | |")
    for name, projection in PROJECTIONS.items():
        pull = partial(project, driver, projection)
        peak = peak_bytes(pull)
        seconds, graph = best_of(runs, pull)
        assert graph.edge_count == edges
        ratios = f"{usual / seconds:.1f} | {seconds / counting:.1f}"
        print(f"| {size:,} | {name} | {seconds:.2f} | {ratios} | {peak / size:.0f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--neo4j", choices=["5", "2026"], default="5")
    parser.add_argument("--sizes", type=int, nargs="+", default=[500_000, 5_000_000])
    given = parser.parse_args()
    version = {"5": NEO4J_5, "2026": NEO4J_2026}[given.neo4j]
    with (
        throwaway_server(
            version=version, heap="512m", settings={"server.memory.pagecache.size": "1g"}
        ) as server,
        neo4j.GraphDatabase.driver(
            server.uri, auth=(server.user, server.password), notifications_min_severity="OFF"
        ) as driver,
        driver.session() as session,
    ):
        print(f"Neo4j {version}, 512 MB heap, driver {neo4j.__version__}\n")
        print(
            "| Relationships | Pull | Seconds | Times faster than the recipe "
            "| Times the count | Client bytes a relationship |\n|--:|---|--:|--:|--:|--:|"
        )
        ids, loaded = [], 0
        for size in sorted(given.sizes):
            print(f"Loading {size:,} relationships", file=sys.stderr)
            grow(session, ids, loaded, size)
            loaded = size
            measure(driver, session, size)


if __name__ == "__main__":
    main()
