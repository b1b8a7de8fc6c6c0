"""Several writers, and readers beside them."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Barrier

import pytest

from dcks_neo4j import InputError, clear, write_back
from dcks_neo4j.database import bolt, failures
from dcks_neo4j.database.write import writing
from dcks_neo4j.options import Write
from tests.integration.database.support import (
    group,
    labelled,
    load,
    pulled,
    results,
    wait_until_blocked,
)

ANSWERS = ["ab", "cd", "ef", "gh", "abc", "def", "ah", "bg"]
LOCK_RESULT = "MATCH (r:DcksResult {label: 'Ring'}) SET r._dcksLock = true REMOVE r._dcksLock"


@pytest.fixture(autouse=True)
def _no_retries(monkeypatch):
    """A procedure cannot start its transaction again, so no race may need that."""
    monkeypatch.setattr(failures, "may_pass", lambda *_: False)


@pytest.fixture
def pool():
    with ThreadPoolExecutor(len(ANSWERS)) as threads:
        yield threads


@contextmanager
def uncommitted(driver):
    """A runner whose transaction commits when the block ends."""
    with (
        driver.session(notifications_min_severity="OFF") as s,
        s.begin_transaction() as transaction,
    ):
        yield bolt.BoltRunner(transaction, writable=True)


def test_racing_writers_all_succeed_from_the_very_first_write(driver, cypher, graph, pool):
    start = Barrier(len(ANSWERS))

    def race(answer):
        start.wait()
        for _ in range(2):
            write_back(driver, group(graph, answer), "Ring", property="rank")

    for _ in range(2):
        list(pool.map(race, ANSWERS))
        members = labelled(cypher)
        assert members in ANSWERS
        assert len(results(cypher)) == 1
        assert len(cypher("MATCH (n) WHERE n.rank = 1 RETURN n")) == len(members)
        clear(driver, "Ring")


@pytest.mark.parametrize("relationships", [True, False])
def test_a_first_writer_waits_for_another_with_other_members(driver, cypher, pool, relationships):
    load(cypher, [("a", "b")] if relationships else [], isolated="abcdefgh")
    query = "MATCH (source:Person), (target:Person) RETURN source, target"
    graph = pulled(driver, query=query, key="name")
    with uncommitted(driver) as runner:
        # As in a procedure call, this transaction has made things that no other can see.
        list(runner.run("UNWIND range(1, 9) AS i CREATE (:New)", write=True))
        if relationships:
            list(runner.run("MATCH (n:New) CREATE (n)-[:LIKES]->(n)", write=True))
        writing.write(runner, [group(graph, "ef")], Write(label="Ring"))
        second = pool.submit(write_back, driver, group(graph, "gh"), "Ring")
        wait_until_blocked(cypher)
    assert second.result().left == ["e", "f"]
    assert (labelled(cypher), len(results(cypher))) == ("gh", 1)


def test_of_two_labels_racing_for_one_property_the_second_is_refused(driver, cypher, graph, pool):
    write_back(driver, group(graph, "gh"), "Other")
    with uncommitted(driver) as runner:
        writing.write(runner, [group(graph, "ab")], Write(label="Ring", property="rank"))
        second = pool.submit(write_back, driver, group(graph, "cd"), "Other", property="rank")
        wait_until_blocked(cypher)
    with pytest.raises(InputError, match="ranks of the label 'Ring'"):
        second.result()
    assert labelled(cypher, "Other") == "gh"


def test_writers_that_waited_for_a_clear_start_afresh(driver, cypher, graph, pool):
    write_back(driver, group(graph, "ab"), "Ring")
    with uncommitted(driver) as runner:
        writing.clear(runner, "Ring")
        writers = [pool.submit(write_back, driver, group(graph, g), "Ring") for g in ("cd", "ef")]
        wait_until_blocked(cypher, 2)
    assert sorted(len(writer.result().left) for writer in writers) == [0, 2]
    assert labelled(cypher) in ("cd", "ef")
    assert len(results(cypher)) == 1


def test_a_clear_that_waited_for_a_write_removes_the_new_members(driver, cypher, graph, pool):
    write_back(driver, group(graph, "ab"), "Ring")
    with uncommitted(driver) as runner:
        writing.write(runner, [group(graph, "cde")], Write(label="Ring"))
        clears = [pool.submit(clear, driver, "Ring") for _ in range(2)]
        wait_until_blocked(cypher, 2)
    assert sorted(one.result() for one in clears) == [0, 3]
    assert (labelled(cypher), results(cypher)) == ("", [])


def test_labels_that_swap_members_do_not_deadlock(driver, cypher, graph, pool):
    def swap(label, answers):
        for answer in answers * 4:
            write_back(driver, group(graph, answer), label)

    list(pool.map(swap, ["Ring", "Other"], [["abcd", "efgh"], ["efgh", "abcd"]]))
    assert (labelled(cypher), labelled(cypher, "Other")) == ("efgh", "abcd")


def test_a_reader_with_the_lock_never_sees_a_mix(driver, cypher, graph, pool):
    def keep_writing():
        for answer in ["efgh", "abcd"] * 5:
            write_back(driver, group(graph, answer), "Ring")

    write_back(driver, group(graph, "abcd"), "Ring")
    writer, seen = pool.submit(keep_writing), set()
    while not writer.done():
        with uncommitted(driver) as runner:
            list(runner.run(LOCK_RESULT, write=True))
            names = runner.run("MATCH (n:Ring) RETURN n.name ORDER BY n.name")
            seen.add("".join(name for (name,) in names))
    writer.result()
    assert seen == {"abcd", "efgh"}


def test_a_member_deleted_while_the_writer_waits_is_noticed(driver, cypher, pool):
    load(cypher, [("a", "b"), ("g", "h")])
    graph = pulled(driver, key="name")
    write_back(driver, group(graph, "ab"), "Ring")
    with uncommitted(driver) as runner:
        list(runner.run("MATCH (n {name: 'h'}) DETACH DELETE n", write=True))
        writer = pool.submit(write_back, driver, group(graph, "h"), "Ring")
        wait_until_blocked(cypher)
    with pytest.raises(writing.StaleProjectionError, match="'h' is no longer"):
        writer.result()
    assert labelled(cypher) == "ab"


def test_a_stable_writer_numbers_after_the_writer_it_waited_for(driver, cypher, graph, pool):
    write_back(driver, group(graph, "ab"), "Ring", stable=True)
    with uncommitted(driver) as runner:
        writing.write(runner, [group(graph, "cd")], Write(label="Ring", stable=True))
        second = pool.submit(write_back, driver, group(graph, "ef"), "Ring", stable=True)
        wait_until_blocked(cypher)
    assert (second.result().numbers("new"), second.result().numbers("gone")) == ([3], [2])
