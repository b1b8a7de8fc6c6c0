"""What people put on group nodes and their links is never deleted."""

import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import neo4j
import pytest

from dcks_neo4j import InputError, clear
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.write import writing
from tests.integration.database.support import (
    Watched,
    group_nodes,
    labelled,
    linked,
    snapshot,
    wait_until_blocked,
    write_groups,
)

FIRST = "MATCH ({name: 'a'})-[link:IN_GROUP]->(g:Gang), (h {name: 'h'}) "
# How each is added, how it is found again, and what a message calls it.
ADDITIONS = [
    ("SET g.status = 'open'", "(:Gang {status: 'open'})", "the property 'status'"),
    ("SET g:Reviewed", "(:Gang:Reviewed)", "the label 'Reviewed'"),
    ("CREATE (g)-[:SEEN_BY]->(h)", "(:Gang)-[:SEEN_BY]->()", "a relationship of type 'SEEN_BY'"),
    (
        "CREATE (h)-[:IN_GROUP]->(g)",
        "({name: 'h'})-[:IN_GROUP]->(:Gang)",
        "a relationship of type 'IN_GROUP'",
    ),
    (
        "SET link.role = 'boss'",
        "({name: 'a'})-[{role: 'boss'}]->(:Gang)",
        "the property 'role' on a link",
    ),
]


@pytest.mark.parametrize(("add", "pattern", "phrase"), ADDITIONS)
def test_a_gone_group_that_carries_data_is_kept_and_can_come_back(
    driver, cypher, graph, add, pattern, phrase
):
    def is_there():
        return cypher(f"MATCH {pattern} RETURN count(*) AS found") == [{"found": 1}]

    write_groups(driver, graph, "abc de")
    cypher(FIRST + add)
    write_groups(driver, graph, "de abcf")
    seen = group_nodes(cypher)[1]
    assert is_there()

    summary = write_groups(driver, graph, "de")
    assert (summary.numbers("gone"), summary.kept_groups) == ([1], [1])
    assert "marked as gone: number 1" in summary.notes[0]
    assert group_nodes(cypher)[1] | {"rank": 2} == seen | {"gone": True}
    assert "rank" not in group_nodes(cypher)[1]
    assert (linked(cypher, "WAS_IN_GROUP"), labelled(cypher)) == ({1: "abcf"}, "de")
    assert linked(cypher).get(1, "h") == "h"
    assert is_there()

    before = snapshot(cypher)
    with pytest.raises(InputError, match=f"Nothing was cleared.*number 1 has {phrase}\\."):
        clear(driver, "Ring")
    assert snapshot(cypher) == before

    summary = write_groups(driver, graph, "abg de")
    assert (summary.numbers("new"), summary.kept_groups) == ([1], [])
    assert "back, each on its old node: number 1" in summary.notes[0]
    back = group_nodes(cypher)[1]
    assert (back["id"], back["firstSeen"], back["gone"]) == (seen["id"], seen["firstSeen"], False)
    assert (linked(cypher)[1].rstrip("h"), linked(cypher, "WAS_IN_GROUP")) == ("abg", {})
    assert is_there()


def test_a_link_with_a_property_outlasts_the_membership(driver, cypher, graph):
    write_groups(driver, graph, "abcd", stable=True)
    cypher(FIRST + "SET link.role = 'boss'")
    summary = write_groups(driver, graph, "cde", stable=True)
    assert (linked(cypher), linked(cypher, "WAS_IN_GROUP")) == ({1: "cde"}, {1: "a"})
    assert "1 of the links" in summary.notes[0]
    write_groups(driver, graph, "acde", stable=True)
    rows = cypher("MATCH ({name: 'a'})-[link]->(:Gang) RETURN type(link), properties(link)")
    assert [list(row.values()) for row in rows] == [["IN_GROUP", {"role": "boss"}]]


def test_a_link_made_by_hand_outlasts_a_membership(driver, cypher, graph):
    write_groups(driver, graph, "abc")
    cypher(FIRST + "CREATE (h)-[:IN_GROUP]->(g)")
    write_groups(driver, graph, "abch")
    write_groups(driver, graph, "abc")
    assert (linked(cypher), labelled(cypher)) == ({1: "abch"}, "abc")


def test_a_write_without_group_nodes_leaves_none_looking_current(driver, cypher, graph):
    write_groups(driver, graph, "abc de")
    cypher(FIRST + "SET g.status = 'open'")
    assert write_groups(driver, graph, "abc de", groups=None).kept_groups == [1]
    assert (linked(cypher), [node["gone"] for node in group_nodes(cypher).values()]) == ({}, [True])
    write_groups(driver, graph, "abc", groups="Crew")
    assert group_nodes(cypher, "Crew")[1].items() >= {"status": "open", "gone": False}.items()


def test_a_kept_node_goes_once_its_data_has_gone(driver, cypher, graph):
    write_groups(driver, graph, "abc")
    cypher(FIRST + "SET g.status = 'open'")
    write_groups(driver, graph, "de")
    cypher("MATCH (g:Gang) REMOVE g.status")
    write_groups(driver, graph, "de")
    assert list(group_nodes(cypher)) == [2]


@pytest.mark.parametrize(("cure", "left"), [(0, {}), (1, {1: "abc"})])
def test_the_cures_that_clear_names_work(driver, cypher, graph, cure, left):
    write_groups(driver, graph, "abc")
    cypher(FIRST + "SET g.status = 'open'")
    with pytest.raises(InputError) as refusal:
        clear(driver, "Ring")
    cypher(re.findall(r"first run: (.*?)\.(?: |$)", str(refusal.value))[cure])
    assert (clear(driver, "Ring"), linked(cypher)) == (3, left)


@pytest.mark.parametrize("add", ["SET g.status = 'open'", "CREATE (g)-[:SEEN_BY]->(h)"])
def test_data_that_is_committed_during_the_write_is_kept(driver, cypher, graph, add):
    write_groups(driver, graph, "abc")
    with ThreadPoolExecutor() as pool, driver.session() as session:
        analyst, committed = session.begin_transaction(), []
        analyst.run(FIRST + add).consume()
        written = pool.submit(write_groups, driver, graph, "de")
        wait_until_blocked(cypher)
        # A new relationship locks its ends only at commit, so Neo4j may end it as a deadlock.
        with suppress(neo4j.exceptions.TransientError):
            analyst.commit()
            committed.append(1)
        assert written.result().kept_groups == committed


def test_nobody_can_add_to_a_link_between_its_check_and_its_deletion(driver, cypher, graph):
    def annotate():
        with driver.session() as session, suppress(neo4j.exceptions.Neo4jError):
            session.begin_transaction().run(FIRST + "SET link.role = 'boss'").consume()

    def interfere(statement):
        if "DELETE link" in statement:
            pool.submit(annotate)
            wait_until_blocked(cypher)

    write_groups(driver, graph, "abc")
    with ThreadPoolExecutor() as pool:
        BoltTransactions(driver, None).write(lambda r: writing.clear(Watched(r, interfere), "Ring"))
    assert group_nodes(cypher) == {}
