from contextlib import suppress

import psutil

from tests.integration.processes import eventually, has_ended, java_of

# a1..a5 all know each other, and so do b1..b4, with heavier ties. A bridge joins a1 to b1.
TWO_CLIQUES = """
UNWIND [['a', 5, 1], ['b', 4, 10]] AS clique
UNWIND range(1, clique[1]) AS number
CREATE (person:Person {name: clique[0] + number})
WITH clique, collect(person) AS people
UNWIND people AS one UNWIND people AS other
WITH * WHERE one.name < other.name
CREATE (one)-[:KNOWS {strength: clique[2], since: date({year: 2000 + clique[2]})}]->(other)
WITH count(*) AS done
MATCH (a:Person {name: 'a1'}), (b:Person {name: 'b1'})
CREATE (a)-[:KNOWS {strength: 1, since: date('2001-01-01')}]->(:Person {name: 'bridge'})
       -[:KNOWS {strength: 1, since: date('2001-01-01')}]->(b)
"""
A = ["a1", "a2", "a3", "a4", "a5"]
B = ["b1", "b2", "b3", "b4"]

# No search proves the best 40 nodes of a random graph this dense, so it uses all its time.
ENDLESS = {
    "k": 40,
    "timeLimit": 120,
    "concurrency": 1,
    "query": "UNWIND range(0, 199) AS source UNWIND range(0, source) AS target "
    "WITH * WHERE rand() < 0.5 RETURN source, target",
}


def children(server):
    return [child for child in java_of(server).children() if not has_ended(child)]


def start_endless_call(server, driver, threads, **transaction):
    """Start a call on another thread. Return its future, and its process once that is searching."""

    def run(configuration, **options):
        with driver.session() as session, session.begin_transaction(**options) as opened:
            return opened.run("CALL dcks.stats($given)", given=configuration).data()

    # The process used last is used next, so all the time it spends from here on is search.
    run(ENDLESS | {"timeLimit": 0.05})
    spent = {child: child.cpu_times().user for child in children(server)}
    future = threads.submit(run, ENDLESS, **transaction)

    def searching():
        assert not future.done(), future.result()
        for child, before in spent.items():
            with suppress(psutil.NoSuchProcess):
                if child.cpu_times().user > before + 0.2:
                    return child
        return None

    return future, eventually(searching)
