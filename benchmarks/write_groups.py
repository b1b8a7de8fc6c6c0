"""Times a write of many groups as nodes, against the same write with only a label and a property.

    python benchmarks/write_groups.py [--neo4j 2026] [--groups 10000] [--size 6] [--heap 512m]

It starts a throwaway Neo4j. Each group is a ring of accounts. The groups are given, not searched
for, so only the database's part is timed. The second write has the groups in reverse order, and
every tenth has lost a member.
"""

import argparse
import time

import neo4j

from dcks_neo4j import Projection, Subgraph, clear, project, write_back
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.members import describe
from dcks_neo4j.database.server import NEO4J_5, NEO4J_2026, throwaway_server

ACCOUNTS = Projection(labels="Account", key="id")
BATCH = 1000
CREATE_RINGS = """
UNWIND range($first, $last) AS ring
UNWIND range(0, $size - 1) AS place
CREATE (n:Account {id: ring * $size + place})
WITH ring, collect(n) AS members
UNWIND range(0, $size - 1) AS place
WITH members[place] AS a, members[place - 1] AS b
CREATE (a)-[:PAID]->(b)
"""


def load(driver, count, size):
    for first in range(0, count, BATCH):
        last = min(first + BATCH, count) - 1
        driver.execute_query(CREATE_RINGS, first=first, last=last, size=size)


def ring(graph, number, size, leavers=0):
    """The graph's nodes are sorted by key, so an account's id is also its index."""
    members = list(range(number * size, (number + 1) * size - leavers))
    edges = len(graph.edges_within(members))
    return Subgraph(members, edges, edges, edges, True, 1, "auto", {}, None, graph, members)


def timings(driver, count, size, **options):
    seconds = {}

    def timed(step, function, *arguments, **keywords):
        started = time.perf_counter()
        outcome = function(*arguments, **keywords)
        seconds[step] = time.perf_counter() - started
        return outcome

    options |= {"property": "ring", "stable": True}
    graph = project(driver, ACCOUNTS)
    groups = [ring(graph, number, size) for number in range(count)]
    read = BoltTransactions(driver, None).read
    timed("Name the members", read, lambda runner: describe(runner, groups))
    timed("First write", write_back, driver, groups, "Ring", **options)
    graph = timed("Pull, with the stored groups", project, driver, ACCOUNTS, start_from="Ring")
    assert len(graph.stored_groups) == count
    groups = [ring(graph, number, size, number % 10 == 0) for number in reversed(range(count))]
    summary = timed("Stable rewrite", write_back, driver, groups, "Ring", **options)
    assert summary.numbers("changed") == list(range(1, count + 1, 10))
    assert timed("Clear", clear, driver, "Ring") == summary.members
    return seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--neo4j", choices=["5", "2026"], default="5")
    parser.add_argument("--groups", type=int, default=10_000)
    parser.add_argument("--size", type=int, default=6)
    parser.add_argument("--heap", default="512m")
    given = parser.parse_args()
    version = {"5": NEO4J_5, "2026": NEO4J_2026}[given.neo4j]
    with (
        throwaway_server(version=version, heap=given.heap) as server,
        neo4j.GraphDatabase.driver(server.uri, auth=(server.user, server.password)) as driver,
    ):
        load(driver, given.groups, given.size)
        # A small run first, so that neither way pays for a cold JVM.
        timings(driver, max(given.groups // 10, 1), given.size, groups="RingGroup")
        plain = timings(driver, given.groups, given.size)
        linked = timings(driver, given.groups, given.size, groups="RingGroup")
    print(
        f"Neo4j {version}, heap of {given.heap}: {given.groups:,} groups of {given.size}\n\n"
        "| Step | Label and property, s | With `--write-groups`, s | Ratio |\n|---|--:|--:|--:|"
    )
    for step, seconds in linked.items():
        print(f"| {step} | {plain[step]:.2f} | {seconds:.2f} | {seconds / plain[step]:.1f} |")


if __name__ == "__main__":
    main()
