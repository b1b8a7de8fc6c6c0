"""Times `--via` against the `--query` that gives the same graph.

    python benchmarks/via.py [--neo4j 2026] [--clients 1000000] [--mean-shared 2]

It starts a throwaway Neo4j with a 512 MB heap. Each client has an email, a phone and a device. The
number of clients at one of those is geometric, so at a mean of 2 half are not shared at all, and
one of each kind belongs to a hundredth of all clients. Loading takes most of the time.
"""

import argparse
import sys
import time

import neo4j
import numpy as np

from dcks_neo4j import Projection, project
from dcks_neo4j.database.server import NEO4J_5, NEO4J_2026, throwaway_server

KINDS = {"Email": "HAS_EMAIL", "Phone": "HAS_PHONE", "Device": "USED"}
TYPES = "|".join(KINDS.values())
BATCH = 20_000

# The quickest query we know: it takes one middle node at a time, and leaves the sums to the client.
STREAMING = f"""
MATCH (middle:{"|".join(KINDS)})
WITH COLLECT {{ MATCH (middle)-[:{TYPES}]-(client:Client) RETURN DISTINCT client }} AS clients
WHERE 2 <= size(clients) <= 100
UNWIND range(0, size(clients) - 2) AS i
UNWIND clients[i + 1..] AS other
RETURN clients[i] AS source, other AS target, 1 AS weight
"""
PROJECTIONS = {
    "--via": Projection(labels="Client", via=tuple(KINDS.values())),
    "--query": Projection(query=STREAMING),
}

CREATE_CLIENTS = "UNWIND range(1, $count) AS i CREATE (n:Client) RETURN collect(id(n))"
CREATE_MIDDLES = """
UNWIND $groups AS members
CREATE (middle:{label})
WITH middle, members UNWIND members AS member
MATCH (client) WHERE id(client) = member
CREATE (client)-[:{type}]->(middle)
"""


def load(session, clients, mean_shared):
    random, ids = np.random.default_rng(0), []
    for first in range(0, clients, BATCH):
        ids += session.run(CREATE_CLIENTS, count=min(BATCH, clients - first)).single()[0]
    for label, kind in KINDS.items():
        sizes = [clients // 100, *random.geometric(1 / mean_shared, clients)]
        ends = np.cumsum(sizes)
        groups = np.split(random.permutation(ids), ends[ends < clients])
        step = int(BATCH / mean_shared)
        for first in range(0, len(groups), step):
            some = [group.tolist() for group in groups[first : first + step]]
            session.run(CREATE_MIDDLES.format(label=label, type=kind), groups=some).consume()


def timed(driver, projection, runs):
    seconds = []
    for _ in range(runs):
        started = time.perf_counter()
        graph = project(driver, projection)
        seconds.append(time.perf_counter() - started)
    return min(seconds), graph


def weighted_pairs(graph):
    numbers = graph.nodes.numbers
    return np.stack([numbers[graph.source], numbers[graph.target], graph.weight])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--neo4j", choices=["5", "2026"], default="5")
    parser.add_argument("--clients", type=int, default=1_000_000)
    parser.add_argument("--mean-shared", type=float, default=2)
    parser.add_argument("--runs", type=int, default=2, help="of each way; the best counts")
    given = parser.parse_args()
    version = {"5": NEO4J_5, "2026": NEO4J_2026}[given.neo4j]
    with (
        throwaway_server(
            version=version, heap="512m", settings={"server.memory.pagecache.size": "1g"}
        ) as server,
        neo4j.GraphDatabase.driver(
            server.uri, auth=(server.user, server.password), notifications_min_severity="OFF"
        ) as driver,
    ):
        print(f"Loading {given.clients:,} clients", file=sys.stderr)
        with driver.session() as session:
            load(session, given.clients, given.mean_shared)
        results = {name: timed(driver, way, given.runs) for name, way in PROJECTIONS.items()}
    (_, graph), (baseline, expected) = results["--via"], results["--query"]
    assert np.array_equal(weighted_pairs(graph), weighted_pairs(expected))
    print(
        f"Neo4j {version}, 512 MB heap: {given.clients:,} clients, {3 * given.clients:,} links, "
        f"{graph.edge_count:,} edges\n\n"
        "| Pull | Seconds | Times faster than the query |\n|---|--:|--:|"
    )
    for name, (seconds, _) in results.items():
        print(f"| `{name}` | {seconds:.2f} | {baseline / seconds:.1f} |")


if __name__ == "__main__":
    main()
