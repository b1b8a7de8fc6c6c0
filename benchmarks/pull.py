"""Times the pull against the usual recipe, and against the server only counting.

    python benchmarks/pull.py [--neo4j 2026] [--sizes 500000 5000000] [--baseline-rows 250000]

It starts a throwaway Neo4j with a 512 MB heap and grows one graph through the sizes. The graph has
a node for every five relationships and skewed degrees, and a fifth of its relationships belong to
one hub: a million of them at 5M.

A pull by labels is timed on both of its paths. The expansion is forced, since it takes a store in
block format to get it here. Each relationship has a datetime within 1,000 days, and a timed pull
takes all of them or the last 100. The baselines read one record a row, which is slow, so they
are timed on the first --baseline-rows and scaled to the size.
"""

import argparse
import sys
import time
import tracemalloc
from datetime import date, timedelta
from functools import partial
from unittest.mock import patch

import igraph
import numpy as np
from serving import VERSIONS, small_server

from dcks_neo4j import Projection, project
from dcks_neo4j.database.pull import relationships

PATTERN = "MATCH (a:Person)-[r:KNOWS]->(b:Person)"
NODES_QUERY = f"{PATTERN} RETURN a AS source, b AS target"
NAMES_QUERY = f"{PATTERN} RETURN a.name AS source, b.name AS target"
BY_LABELS = partial(Projection, labels="Person", types="KNOWS")
# A relationship's day depends on its ends, so the edges of a period can be counted here.
DAYS, FIRST_DAY = 1000, 900
TIMED = partial(BY_LABELS, time="at")
LAST_TENTH = TIMED(since=date(1970, 1, 1) + timedelta(FIRST_DAY))
RECIPE, PLAIN = "usual recipe", "plain driver, names"
# The projection, whether it must expand, and its baseline.
PULLS = {
    "scan": (BY_LABELS(), False, RECIPE),
    "scan, key": (BY_LABELS(key="name"), False, RECIPE),
    "scan, weight": (BY_LABELS(weight="weight"), False, RECIPE),
    "scan, time": (TIMED(), False, RECIPE),
    "scan, a tenth of the time": (LAST_TENTH, False, RECIPE),
    "expansion": (BY_LABELS(), True, RECIPE),
    "expansion, weight": (BY_LABELS(weight="weight"), True, RECIPE),
    "query": (Projection(query=NODES_QUERY), False, RECIPE),
    "query, weight": (Projection(query=f"{NODES_QUERY}, r.weight AS weight"), False, RECIPE),
    "query, names": (Projection(query=NAMES_QUERY), False, PLAIN),
}
BATCH = 25_000

CREATE_NODES = """
UNWIND range($first, $last) AS i CREATE (n:Person {name: 'person ' + i}) RETURN collect(id(n))
"""
CREATE_RELATIONSHIPS = f"""
UNWIND $pairs AS pair
MATCH (a) WHERE id(a) = pair[0]
MATCH (b) WHERE id(b) = pair[1]
CREATE (a)-[:KNOWS {{
  weight: rand(),
  at: datetime({{epochSeconds: (pair[0] + pair[1]) % {DAYS} * 86400 + pair[1] % 86400}})
}}]->(b)
"""


def grow(session, ids, before, after):
    """Add nodes to `ids`, and relationships until there are `after`. Returns their ends."""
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
    return pairs


def distinct_edges(pairs):
    low, high = pairs.min(axis=1), pairs.max(axis=1)
    return len(np.unique((low << 32 | high)[low != high]))


def usual_recipe(session, rows):
    records = session.run(f"{PATTERN} RETURN elementId(a), elementId(b) LIMIT $rows", rows=rows)
    return igraph.Graph.TupleList((record[0], record[1]) for record in records).ecount()


def plain_names(session, rows):
    return sum(1 for _ in session.run(f"{NAMES_QUERY} LIMIT $rows", rows=rows))


def pull(driver, projection, expand):
    if not expand:
        return project(driver, projection)
    with patch.object(relationships, "_affordable_blocks", return_value=0):
        return project(driver, projection)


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


def measure(driver, session, size, pairs, baseline_rows):
    edges = distinct_edges(pairs)
    recent_edges = distinct_edges(pairs[pairs.sum(axis=1) % DAYS >= FIRST_DAY])
    counting, counted = best_of(3, partial(count_only, session))
    assert counted == size
    print(f"| {size:,} | server counts | {counting:.2f} | | 1.0 | |")
    rows, baselines = min(size, baseline_rows or size), {}
    for name, read in {RECIPE: usual_recipe, PLAIN: plain_names}.items():
        read(session, rows // 20)
        seconds, count = best_of(1, partial(read, session, rows))
        assert count == rows
        baselines[name] = seconds = seconds * size / rows
        share = f", scaled from {rows / size:.0%} of the rows" if rows < size else ""
        print(f"| {size:,} | {name}{share} | {seconds:.2f} | | {seconds / counting:.1f} | |")
    for name, (projection, expand, baseline) in PULLS.items():
        work = partial(pull, driver, projection, expand)
        peak = peak_bytes(work)
        seconds, graph = best_of(3 if size < 2_000_000 else 1, work)
        assert graph.edge_count == (recent_edges if projection is LAST_TENTH else edges)
        ratios = f"{baselines[baseline] / seconds:.1f} ({baseline}) | {seconds / counting:.1f}"
        print(f"| {size:,} | {name} | {seconds:.2f} | {ratios} | {peak / size:.0f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--neo4j", choices=VERSIONS, default="5")
    parser.add_argument("--sizes", type=int, nargs="+", default=[500_000, 5_000_000])
    parser.add_argument("--baseline-rows", type=int, default=250_000, help="0 for all of them")
    given = parser.parse_args()
    with small_server(given.neo4j, "1g") as driver, driver.session() as session:
        print(
            "| Relationships | Pull | Seconds | Times faster than the baseline "
            "| Times the count | Client bytes a relationship |\n|--:|---|--:|--:|--:|--:|"
        )
        ids, pairs = [], np.empty((0, 2), np.int64)
        for size in sorted(given.sizes):
            print(f"Loading {size:,} relationships", file=sys.stderr)
            pairs = np.concatenate([pairs, grow(session, ids, len(pairs), size)])
            measure(driver, session, size, pairs, given.baseline_rows)


if __name__ == "__main__":
    main()
