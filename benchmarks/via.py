"""Times `--via` against the `--query` that gives the same graph.

    python benchmarks/via.py [--neo4j 2026] [--clients 1000000] [--mean-shared 2]

It starts a throwaway Neo4j with a 512 MB heap. Each client has an email, a phone and a device. The
number of clients at one of those is geometric, so at a mean of 2 half are not shared at all, and
a few have 200 clients and are skipped. Loading and the self-join take most of the time.
"""

import argparse
import logging
import sys
import time

import numpy as np
from serving import VERSIONS, small_server

from dcks_neo4j import Projection, project

KINDS = {"Email": "HAS_EMAIL", "Phone": "HAS_PHONE", "Device": "USED"}
TYPES = "|".join(KINDS.values())
BATCH = 10_000
SUPERNODE = 200

# What people write. It leaves the sums to the client, so that the server need not hold the pairs.
SELF_JOIN = f"""
MATCH (a:Client)-[:{TYPES}]->(middle)<-[:{TYPES}]-(b:Client)
WHERE elementId(a) < elementId(b) AND COUNT {{ (middle)<-[:{TYPES}]-() }} <= 100
RETURN a AS source, b AS target, 1 AS weight
"""
# The quickest query we know. It visits each middle node once.
TUNED = f"""
MATCH (middle:{"|".join(KINDS)})
WITH COLLECT {{ MATCH (middle)-[:{TYPES}]-(client:Client) RETURN DISTINCT client }} AS clients
WHERE 2 <= size(clients) <= 100
UNWIND range(0, size(clients) - 2) AS i
UNWIND clients[i + 1..] AS other
RETURN clients[i] AS source, other AS target, 1 AS weight
"""
WAYS = {
    "`--via`": Projection(labels="Client", via=tuple(KINDS.values())),
    "`--query`, a self-join": Projection(query=SELF_JOIN),
    "`--query`, tuned": Projection(query=TUNED),
}

CREATE_NODES = "UNWIND range(1, $count) AS i CREATE (n:{label}) RETURN collect(id(n))"
CREATE_LINKS = """
UNWIND $pairs AS pair
MATCH (client) WHERE id(client) = pair[0]
MATCH (middle) WHERE id(middle) = pair[1]
CREATE (client)-[:{kind}]->(middle)
"""


def load(driver, random, clients, mean_shared):
    def created(label, count):
        return driver.execute_query(CREATE_NODES.format(label=label), count=count).records[0][0]

    for first in range(0, clients, BATCH):
        members = created("Client", min(BATCH, clients - first))
        for label, kind in KINDS.items():
            ends = np.cumsum([SUPERNODE, *random.geometric(1 / mean_shared, len(members))])
            places = ends.searchsorted(np.arange(len(members)), side="right")
            middles = np.array(created(label, int(places[-1]) + 1))[places]
            pairs = np.column_stack([random.permutation(members), middles]).tolist()
            driver.execute_query(CREATE_LINKS.format(kind=kind), pairs=pairs)


def timed(driver, projection):
    """The best of three runs, or of fewer if they are so long that a warm-up hardly shows."""
    seconds = []
    while len(seconds) < 3 and sum(seconds) < 15:
        started = time.perf_counter()
        graph = project(driver, projection)
        seconds.append(time.perf_counter() - started)
    return min(seconds), graph


def weighted_pairs(graph):
    numbers = graph.nodes.numbers
    return np.stack([numbers[graph.source], numbers[graph.target], graph.weight])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--neo4j", choices=VERSIONS, default="5")
    parser.add_argument("--clients", type=int, default=1_000_000)
    parser.add_argument("--mean-shared", type=float, default=2)
    given = parser.parse_args()
    with small_server(given.neo4j, "1g") as driver:
        print(f"Loading {given.clients:,} clients", file=sys.stderr)
        # Each way runs first on a small part of the graph, so that none pays for a cold JVM.
        random, small = np.random.default_rng(0), given.clients // 20
        for clients in (small, given.clients - small):
            load(driver, random, clients, given.mean_shared)
            results = {name: timed(driver, projection) for name, projection in WAYS.items()}
    quickest, graph = results["`--via`"]
    print(
        f"{given.clients:,} clients, {3 * given.clients:,} links, "
        f"{graph.edge_count:,} edges\n\n| Pull | Seconds | Times `--via` |\n|---|--:|--:|"
    )
    for name, (seconds, other) in results.items():
        assert np.array_equal(weighted_pairs(graph), weighted_pairs(other))
        print(f"| {name} | {seconds:.2f} | {seconds / quickest:.1f} |")


if __name__ == "__main__":
    logging.getLogger("dcks_neo4j").setLevel(logging.ERROR)
    main()
