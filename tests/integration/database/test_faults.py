"""Cut connections, a restarted server, a killed client, and a graph that will not keep still."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

import neo4j
import pytest

from dcks_neo4j import DatabaseError, Projection, clear, project, write_back
from dcks_neo4j.database import bolt
from dcks_neo4j.database.bolt import Connection, Database
from dcks_neo4j.database.pull import size
from dcks_neo4j.database.pull.projection import pull
from dcks_neo4j.database.statements import Cypher, statement
from dcks_neo4j.database.write.writing import StaleProjectionError
from tests.cli.support import eventually
from tests.integration.conftest import empty
from tests.integration.database import proxy
from tests.integration.database.support import (
    PEOPLE,
    Watched,
    clique,
    edges_of,
    group,
    labelled,
    load,
    snapshot,
    wait_until_blocked,
    watched_pull,
)
from tests.pages import ROOT

IN_MID_PULL = proxy.after_replying(5000, to=b"AS sources")
MANY_EDGES = clique(range(120))

WRITER = """
import os, signal
from dcks_neo4j.database.write import writing
from dcks_neo4j.database.bolt import Connection, Database
from dcks_neo4j.database.pull.projection import pull
from dcks_neo4j.options import Write
from tests.integration.database.support import PEOPLE, Watched, group

def die_between_old_and_new(statement):
    if "SET n:`Ring`" in statement:
        os.kill(os.getpid(), signal.SIGKILL)

signal.signal(signal.SIGINT, signal.default_int_handler)
with Database(Connection.resolve()) as database:
    best = [group(database.read(lambda runner: pull(runner, PEOPLE)), "cd")]
    database.write(
        lambda r: writing.write(Watched(r, die_between_old_and_new), best, Write(label="Ring"))
    )
"""


@contextmanager
def faulty(server, fault, times=1):
    with (
        proxy.cutting(server, fault, times) as cutter,
        neo4j.GraphDatabase.driver(cutter.uri, auth=(server.user, server.password)) as driver,
    ):
        yield driver
    assert cutter.cuts


def start_writer(server):
    environment = os.environ | server.environment()
    command = [sys.executable, "-c", WRITER]
    return subprocess.Popen(command, env=environment, cwd=ROOT, stderr=subprocess.DEVNULL)


@pytest.mark.usefixtures("each_path")
def test_a_pull_that_is_cut_starts_again_from_nothing(server, cypher, monkeypatch):
    monkeypatch.setattr(size, "SLICE", 100)
    load(cypher, MANY_EDGES)
    with faulty(server, IN_MID_PULL, times=2) as driver:
        graph = project(driver, PEOPLE)
    assert (set(edges_of(graph)), graph.parallel_edges_merged) == (set(MANY_EDGES), 0)


def test_a_pull_that_is_always_cut_is_an_error(server, cypher, monkeypatch):
    monkeypatch.setattr(bolt, "PATIENCE_SECONDS", 0.2)
    load(cypher, MANY_EDGES)
    with (
        faulty(server, IN_MID_PULL, times=1000) as driver,
        pytest.raises(DatabaseError, match="Lost the connection"),
    ):
        project(driver, PEOPLE)


@pytest.mark.parametrize(
    ("fault", "members"),
    [(proxy.before_commit_arrives, "ab"), (proxy.before_commit_is_confirmed, "cd")],
)
def test_a_cut_at_commit_leaves_one_whole_answer(server, driver, cypher, graph, fault, members):
    write_back(driver, group(graph, "ab"), "Ring")
    with faulty(server, fault) as cut:
        with pytest.raises(DatabaseError, match=r"lost at commit.*safe to run"):
            write_back(cut, group(graph, "cd"), "Ring")
        assert labelled(cypher) == members
        write_back(cut, group(graph, "cd"), "Ring")
    assert labelled(cypher) == "cd"


def test_a_write_that_is_cut_half_way_starts_again(server, driver, cypher, graph):
    write_back(driver, group(graph, "ab"), "Ring")
    with faulty(server, proxy.after_replying(0, to=b"SET n:`Ring`")) as cut:
        assert write_back(cut, group(graph, "cd"), "Ring").left == ["a", "b"]
    assert labelled(cypher) == "cd"


@pytest.mark.parametrize("call", ["project", "write_back", "clear"])
def test_each_call_waits_for_a_server_that_answered_an_earlier_one(server, cypher, graph, call):
    back_at = 0.0
    with faulty(server, lambda _: time.monotonic() < back_at, times=1000) as driver:
        write_back(driver, group(graph, "ab"), "Ring")
        back_at = time.monotonic() + 3 * bolt.FIRST_CONTACT_SECONDS
        # This leaves the driver without connections, as a long outage does.
        assert not _answers(driver)
        if call == "project":
            assert project(driver, PEOPLE).edge_count == graph.edge_count
        elif call == "write_back":
            assert write_back(driver, group(graph, "cd"), "Ring").left == ["a", "b"]
        else:
            assert clear(driver, "Ring") == 2


def test_the_first_call_waits_for_a_server_that_answered_the_caller(server, graph):
    back_at = 0.0
    with faulty(server, lambda _: time.monotonic() < back_at, times=1000) as driver:
        assert _answers(driver)
        back_at = time.monotonic() + 3 * bolt.FIRST_CONTACT_SECONDS
        assert project(driver, PEOPLE).edge_count == graph.edge_count


def test_a_client_killed_in_mid_write_leaves_the_old_result(server, driver, cypher, graph):
    write_back(driver, group(graph, "ab"), "Ring")
    before = snapshot(cypher)
    with start_writer(server) as writer:
        assert writer.wait() == -signal.SIGKILL
    assert snapshot(cypher) == before
    assert write_back(driver, group(graph, "ef"), "Ring").left == ["a", "b"]


def test_ctrl_c_does_not_wait_for_a_blocked_statement(server, driver, cypher, graph):
    write_back(driver, group(graph, "ab"), "Ring")
    with driver.session() as session:
        holder = session.begin_transaction()
        holder.run("MATCH (r:DcksResult) SET r.held = true").consume()
        with start_writer(server) as writer:
            try:
                wait_until_blocked(cypher)
                writer.send_signal(signal.SIGINT)
                assert writer.wait(60) == -signal.SIGINT
            finally:
                holder.rollback()
    assert labelled(cypher) == "ab"


@pytest.mark.usefixtures("each_path")
def test_an_edge_to_a_node_made_after_the_nodes_were_read_is_left_out(driver, cypher, graph):
    def meddle(statement):
        if "AS sources" in statement:
            cypher("MATCH (a {name: 'a'}) CREATE (a)<-[:KNOWS]-(:Person {name: 'new'})")

    assert edges_of(watched_pull(driver, PEOPLE, meddle)) == edges_of(graph)


@pytest.mark.usefixtures("each_path")
def test_a_pull_among_writes_has_every_edge_that_kept_still(driver, cypher):
    still, done = clique(range(60)), Event()
    load(cypher, [(*edge, 1) for edge in still])

    # A node deleted between two reads of its key is rare in one pull, so read keys many times.
    key = statement("pull/key", key=Cypher("n.name"), again=Cypher("again.name"))
    null_keys = f"""
        UNWIND range(1, 50) AS _ CALL {{ MATCH (n) RETURN collect(n) AS nodes }}
        UNWIND nodes AS n WITH {key} AS key
        RETURN count(*) - count(key) AS count
        """

    def churn():
        rounds = 0
        while not done.is_set():
            rounds += 1
            cypher(
                """
                MATCH (a:Person) WHERE a.name < 60 UNWIND range(1, 5) AS i
                CREATE (a)-[:KNOWS {w: 1}]->(:Person:Passing {name: $r * 1000 + a.name * 10 + i})
                """,
                r=rounds,
            )
            cypher("MATCH (n:Passing) DETACH DELETE n")
        return rounds

    with ThreadPoolExecutor(1) as pool:
        churning = pool.submit(churn)
        try:
            for _ in range(15):
                edges = edges_of(project(driver, Projection(key="name", weight="w")))
                assert {edge for edge in edges if edge[1] < 60} == set(still)
                assert set(edges.values()) == {1}
                assert cypher(null_keys) == [{"count": 0}]
        finally:
            done.set()
    assert churning.result() > 1


def test_a_restart_in_mid_pull_and_the_ids_that_it_frees(own_server, monkeypatch):
    """One test, since a restart is slow, and is also the sure way to have an id reused."""
    monkeypatch.setattr(bolt, "PATIENCE_SECONDS", 600)
    restarts = []

    def cypher(text, **parameters):
        with database.driver.session() as session:
            return session.run(text, parameters).data()

    def restart_once(statement):
        if "AS sources" in statement and not restarts:
            restarts.append(pool.submit(own_server.restart))
            eventually(lambda: not _answers(database.driver))

    connection = Connection(own_server.uri, own_server.user, own_server.password)
    with Database(connection) as database, ThreadPoolExecutor(1) as pool:
        with database.driver.session() as session:
            empty(session)
        load(cypher, [*clique("abc"), ("x", "y")])
        write_back(database.driver, group(project(database.driver, PEOPLE), "xy"), "Ring")
        ids = [r["id"] for r in cypher("MATCH (n) WHERE n.name < 'x' RETURN elementId(n) AS id")]
        stale = [group(project(database.driver, p), ids) for p in (PEOPLE, Projection())]
        [freed] = cypher(
            "MATCH (n {name: 'c'}) WITH n, elementId(n) AS id DETACH DELETE n RETURN id"
        )

        graph = database.read(lambda runner: pull(Watched(runner, restart_once), PEOPLE))
        restarts[0].result()
        assert set(edges_of(graph)) == {("a", "b"), ("x", "y")}

        _reuse(cypher, freed["id"])
        for subgraph in stale:
            with pytest.raises(StaleProjectionError, match="replaced"):
                write_back(database.driver, subgraph, "Ring")
        assert labelled(cypher) == "xy"


def _answers(driver):
    try:
        with driver.session() as session:
            return bool(session.run("RETURN 1").single())
    except (neo4j.exceptions.DriverError, neo4j.exceptions.Neo4jError):
        return False


def _reuse(cypher, element_id):
    """Make nodes until one gets `element_id`, and join that one to the group."""
    join = """
        MATCH (n), (a:Person {name: 'a'}) WHERE elementId(n) = $id
        SET n:Person, n.name = 'stranger' CREATE (n)-[:KNOWS]->(a) RETURN n
    """
    for _ in range(100):
        cypher("UNWIND range(1, 5000) AS i CREATE ()")
        if cypher(join, id=element_id):
            return
    pytest.fail("The server did not reuse the id.")
