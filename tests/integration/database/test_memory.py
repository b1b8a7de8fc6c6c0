"""Pulls and writes on a server whose transaction pool is small, or nearly full."""

import logging
from contextlib import ExitStack, contextmanager, suppress

import neo4j
import pytest

from dcks_neo4j import DatabaseError, Projection, clear, project, write_back
from dcks_neo4j.database import bolt
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.pull import relationships, size
from dcks_neo4j.database.pull.projection import pull
from tests.integration.database.support import PEOPLE, edges_of, group

# The pool counts each entry of the list in full, though all share one string. The list is held
# for as long as a row is unread.
HOLD = """
UNWIND range(1, $megabytes) AS i WITH collect([i, $text]) AS held
UNWIND range(1, 10) AS row RETURN size(held) + row
"""
SPOKES = 40_000
LONG_TEXT = "1." + "0" * 600
QUERY = "MATCH (a:Hub)-[r]->(b) RETURN a AS source, b AS target, r.w AS weight"


@contextmanager
def pool_filled(driver, leaving):
    """Hold all of the pool but about `leaving` megabytes. Gives a function that lets go."""

    def hold(stack, megabytes):
        session = stack.enter_context(driver.session(fetch_size=1))
        session.begin_transaction().run(HOLD, megabytes=megabytes, text="x" * 2**20).peek()

    with ExitStack() as others:
        with ExitStack() as room:
            if leaving:
                hold(room, leaving)
            for megabytes in (256, 64, 16, 4, 1, 0):
                with suppress(neo4j.exceptions.TransientError):
                    for _ in range(8):
                        hold(others, megabytes)
        yield others.close


@pytest.fixture
def _hub(cypher, monkeypatch):
    """A hub whose weights take 25 MB, which a pull has to expand."""
    monkeypatch.setattr(relationships, "_affordable_blocks", lambda *_: 0)
    monkeypatch.setattr(size, "SLICE", 1024)
    cypher(
        """
        CREATE (hub:Hub), (other:Hub) WITH hub, other UNWIND range(1, $spokes) AS _
        CREATE (hub)-[:PAID {w: $text}]->(other)
        """,
        spokes=SPOKES,
        text=LONG_TEXT,
    )


@pytest.mark.usefixtures("_hub")
def test_a_hub_larger_than_the_free_memory(driver, caplog, request):
    """One test, since the hub is slow to make."""
    projections = [Projection(labels="Hub", weight="w"), Projection(query=QUERY)]
    with pool_filled(driver, leaving=12), caplog.at_level(logging.INFO, "dcks_neo4j"):
        for projection in projections:
            assert project(driver, projection).weight.tolist() == [SPOKES]
        assert "Trying again" not in caplog.text

        request.getfixturevalue("no_batches")
        assert project(driver, projections[0]).weight.tolist() == [SPOKES]
        assert "in smaller parts" in caplog.text


def test_a_pull_waits_for_a_full_pool_to_empty(driver, graph, monkeypatch):
    retries, usual_room = [], size.rows_per_part(1)

    def let_go_at_the_fourth(message):
        retries.append(message)
        if len(retries) == 4:
            let_go()

    monkeypatch.setattr(bolt.log, "info", let_go_at_the_fourth)
    with pool_filled(driver, leaving=0) as let_go:
        room, pulled = BoltTransactions(driver, None).read(
            lambda runner: (size.rows_per_part(1), pull(runner, PEOPLE))
        )
    assert edges_of(pulled) == edges_of(graph)
    assert ["smaller parts" in message for message in retries[:4]] == [True, True, True, False]
    assert (room, size.rows_per_part(1)) == (usual_room // 64, usual_room)


def test_a_pool_that_stays_full_is_named_as_the_cause(driver, graph, monkeypatch):
    monkeypatch.setattr(bolt, "PATIENCE_SECONDS", 0)
    with (
        pool_filled(driver, leaving=0),
        pytest.raises(DatabaseError, match=r"total\.max.*other transactions") as failure,
    ):
        project(driver, PEOPLE)
    assert "Narrow" not in str(failure.value)


def test_a_write_that_does_not_fit_says_what_it_needs(driver, graph, monkeypatch):
    monkeypatch.setattr(bolt, "PATIENCE_SECONDS", 0)
    with (
        pool_filled(driver, leaving=0),
        pytest.raises(DatabaseError, match=r"Nothing was changed.*KB of heap for each member"),
    ):
        write_back(driver, group(graph, "abc"), "Ring", groups="Gang")


def test_ten_thousand_groups_fit_a_heap_of_512_mb(driver, cypher):
    """The groups are small, to save time. benchmarks/write_groups.py has larger ones."""
    count = 10_000
    cypher(
        """
        UNWIND range(0, 3 * $count - 1, 3) AS id
        CREATE (:Person {name: id})-[:T]->(:Person {name: id + 1})-[:T]->(:Person {name: id + 2})
        """,
        count=count,
    )
    graph = project(driver, PEOPLE)
    groups = [group(graph, range(first, first + 3)) for first in range(0, 3 * count, 3)]
    options = {"property": "ring", "groups": "Gang", "stable": True}
    write_back(driver, groups, "Ring", **options)
    summary = write_back(driver, groups[:0:-1], "Ring", **options)
    assert (summary.numbers("gone"), len(summary.numbers("unchanged"))) == ([1], count - 1)
    agreeing = "MATCH (n:Ring)-[:IN_GROUP]->(g:Gang) WHERE n.ring = g.number RETURN count(*) AS n"
    assert cypher(agreeing) == [{"n": 3 * (count - 1)}]
    assert clear(driver, "Ring") == 3 * (count - 1)
    assert cypher("MATCH (n) RETURN count(n) AS n") == [{"n": 3 * count}]
