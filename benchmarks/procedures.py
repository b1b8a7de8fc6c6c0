"""Times a warm `CALL dcks.stats` against the same job over Bolt and from the command line.

python benchmarks/procedures.py [--version 2026.08.1] [--relationships 500000]
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time

import numpy as np

from dcks_neo4j import pipeline
from dcks_neo4j.database.bolt import Connection, Database
from dcks_neo4j.database.server import NEO4J_5, throwaway_server
from dcks_neo4j.options import Projection, Search

BATCH = 50_000


def load(driver, label, nodes, relationships):
    """A seeded graph whose degrees follow a power law."""
    created = f"UNWIND range(1, $count) AS _ CREATE (n:{label}) RETURN elementId(n)"
    ids = np.array([row[0] for row in driver.execute_query(created, count=nodes).records])
    chances = np.arange(1, nodes + 1) ** -0.6
    pairs = np.random.default_rng(0).choice(ids, (relationships, 2), p=chances / chances.sum())
    for start in range(0, relationships, BATCH):
        driver.execute_query(
            "UNWIND $pairs AS pair MATCH (a) WHERE elementId(a) = pair[0] "
            f"MATCH (b) WHERE elementId(b) = pair[1] CREATE (a)-[:{label}]->(b)",
            pairs=pairs[start : start + BATCH].tolist(),
        )


def ways(server, database, label, k):
    """The same job three ways, each returning the weight it found."""

    def procedure():
        given = {"k": k, "nodeLabels": label, "relationshipTypes": label}
        return database.driver.execute_query("CALL dcks.stats($given)", given=given)[0][0]["weight"]

    def bolt():
        projection = Projection(labels=label, types=label)
        return pipeline.find(database, projection, Search(k=k)).subgraphs[0].weight

    def cli():
        arguments = f"-m dcks_neo4j find -k {k} --label {label} --type {label} --json --quiet"
        environment = os.environ | server.environment()
        printed = subprocess.check_output([sys.executable, *arguments.split()], env=environment)
        return json.loads(printed)["subgraphs"][0]["weight"]

    return procedure, bolt, cli


def median_seconds(jobs, rounds):
    """Take turns, so that a server that is still warming up favours none of them."""
    seconds = {job: [] for job in jobs}
    for _ in range(rounds):
        weights = set()
        for job in jobs:
            started = time.perf_counter()
            weights.add(job())
            seconds[job].append(time.perf_counter() - started)
        assert len(weights) == 1, f"the answers differ: {weights}"
    return [statistics.median(seconds[job]) for job in jobs]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--version", default=NEO4J_5)
    parser.add_argument("--relationships", type=int, default=500_000)
    parser.add_argument("--rounds", type=int, default=9)
    given = parser.parse_args()
    cases = [("Large", given.relationships // 10, given.relationships, 25), ("Small", 100, 400, 10)]

    print("| Nodes | Relationships | k | Procedure | Bolt | CLI | To Bolt | To CLI |")
    print("|--:|--:|--:|--:|--:|--:|--:|--:|")
    with (
        throwaway_server(version=given.version, plugin=True, heap="2g") as server,
        Database(Connection(server.uri, server.user, server.password)) as database,
    ):
        for label, nodes, relationships, k in cases:
            load(database.driver, label, nodes, relationships)
            jobs = ways(server, database, label, k)
            median_seconds(jobs[:2], rounds=5)  # Warms the server and both Pythons.
            procedure, bolt = median_seconds(jobs[:2], given.rounds)
            _, cli = median_seconds(jobs[::2], rounds=3)
            print(
                f"| {nodes:,} | {relationships:,} | {k} | {procedure:.3f} s | {bolt:.3f} s "
                f"| {cli:.2f} s | {procedure / bolt:.2f} | {procedure / cli:.3f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
