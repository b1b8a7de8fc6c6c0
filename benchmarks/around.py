"""Times a search around one suspect in Neo4j against the same search on the whole pull.

    python benchmarks/around.py [--neo4j 2026] [--sizes 500000 5000000]

It starts a throwaway Neo4j with a 512 MB heap and grows the graph of benchmarks/pull.py through the
sizes. The rings of benchmarks/planting.py are hidden in it, and two members of each are suspects.
The key has an index. For --via, a second graph has accounts that use devices, as many links
as the first has relationships, and rings whose members share devices.

"Read" is the time to get the graph, and "total" adds the search and the members' names.
"""

import argparse
import sys
import time
from statistics import median

import numpy as np
from planting import RINGS, f1, with_ring
from pull import BATCH, CREATE_RELATIONSHIPS, grow
from serving import VERSIONS, small_server

from dcks_neo4j import Projection, pipeline, project
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.options import Search

SUSPECTS = 2
PEOPLE = {"labels": "Person", "types": "KNOWS", "key": "name"}
PROJECTIONS = {
    "key": Projection(**PEOPLE),
    "key, weight": Projection(**PEOPLE, weight="weight"),
    "via, key": Projection(labels="Account", via="USED", key="name"),
}
# Members, the devices that they share, and how many of those each member uses.
SHARING_RINGS = ((6, 4, 3), (12, 6, 3), (25, 10, 4))

CREATE_ACCOUNTS = """
UNWIND range($first, $last) AS i
CREATE (a:Account {name: 'account ' + i}), (d:Device {serial: i})
RETURN collect([id(a), id(d)])
"""
CREATE_USES = """
UNWIND $pairs AS pair
MATCH (a) WHERE id(a) = pair[0]
MATCH (d) WHERE id(d) = pair[1]
CREATE (a)-[:USED]->(d)
"""


def create(session, text, pairs):
    for first in range(0, len(pairs), BATCH):
        session.run(text, pairs=pairs[first : first + BATCH].tolist()).consume()


def plant_rings(session, ids, pairs, seed):
    """Returns the names of each ring's members."""
    ids, rings = np.array(ids), []
    order = ids.argsort()
    host = Graph.from_edges(len(ids), *order[ids[order].searchsorted(pairs)].T)
    for ring in RINGS:
        planted, members = with_ring(host, ring, seed)
        new = host.edges_between(planted.source, planted.target) < 0
        ends = np.column_stack([planted.source[new], planted.target[new]])
        create(session, CREATE_RELATIONSHIPS, ids[ends])
        rings.append([f"person {member}" for member in members])
    return rings


def grow_uses(session, ids, links):
    """Add accounts that use three devices each, a few of which are very popular, and rings."""
    old, random, rings = len(ids), np.random.default_rng(links), []
    for first in range(old, links // 3, BATCH):
        last = min(first + BATCH, links // 3) - 1
        ids += session.run(CREATE_ACCOUNTS, first=first, last=last).single()[0]
    accounts, devices = np.array(ids).T
    used = (len(ids) * random.random(3 * (len(ids) - old)) ** 2).astype(int)
    create(session, CREATE_USES, np.column_stack([accounts[old:].repeat(3), devices[used]]))
    for size, shared, each in SHARING_RINGS:
        members, theirs = (
            random.choice(len(ids), size, replace=False),
            random.choice(devices, shared),
        )
        uses = [(one, d) for one in accounts[members] for d in random.choice(theirs, each, False)]
        create(session, CREATE_USES, np.array(uses))
        rings.append([f"account {member}" for member in members])
    return rings


def measure(driver, size, name, rings):
    projection, database = PROJECTIONS[name], BoltTransactions(driver, None)
    pulls = []
    for _ in range(2):
        started = time.perf_counter()
        whole = project(driver, projection)
        pulls.append(time.perf_counter() - started)
    searches = [
        (ring, Search(around=suspect, k=k))
        for ring in rings
        for suspect in ring[:SUSPECTS]
        for k in (None, len(ring))
    ]
    pipeline.find(database, projection, searches[0][1])  # so that the server plans the statements
    seconds, same, scores, errors = [], 0, [], []
    for ring, search in searches:
        found = pipeline.find(database, projection, search)
        [near], [far] = found.subgraphs, pipeline.find_in_graph(whole, search).subgraphs
        seconds.append(found.seconds)
        same += near.nodes == far.nodes
        scores.append((f1(near.nodes, ring), f1(far.nodes, ring)))
        errors.append(abs(near.surprise - far.surprise) / max(abs(far.surprise), 1))
    read, total = (median(one[stage] for one in seconds) for stage in ("read", "total"))
    edges = found.graph.whole_edge_count / whole.edge_count - 1
    print(
        f"| {size:,} | {name} | {min(pulls):.2f} | {read:.2f} | {total:.2f} "
        f"| {read / min(pulls):.2f} | {same} of {len(searches)} "
        "| {:.3f}, {:.3f} ".format(*np.mean(scores, axis=0))
        + f"| {max(errors):.1%} | {edges:+.1%} |",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--neo4j", choices=VERSIONS, default="5")
    parser.add_argument("--sizes", type=int, nargs="+", default=[500_000, 5_000_000])
    given = parser.parse_args()
    with small_server(given.neo4j, "2g") as driver, driver.session() as session:
        print(
            "| Relationships | Projection | Whole pull, s | Read, s | Total, s | Read over whole "
            "pull | Same group | F1, and the whole pull's | Worst error in surprise "
            "| Error in edges |\n|--:|---|--:|--:|--:|--:|--:|--:|--:|--:|"
        )
        for label in ("Person", "Account"):
            session.run(f"CREATE INDEX FOR (n:{label}) ON (n.name)").consume()
        people, accounts, pairs = [], [], np.empty((0, 2), np.int64)
        for size in sorted(given.sizes):
            print(f"Loading {size:,} relationships", file=sys.stderr)
            pairs = np.concatenate([pairs, grow(session, people, len(pairs), size)])
            rings = plant_rings(session, people, pairs, size)
            sharing = grow_uses(session, accounts, size)
            for name, projection in PROJECTIONS.items():
                measure(driver, size, name, sharing if projection.via else rings)


if __name__ == "__main__":
    main()
