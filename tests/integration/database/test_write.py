"""One writer at a time."""

import igraph
import pytest

from dcks_neo4j import (
    DatabaseError,
    InputError,
    Projection,
    clear,
    densest_subgraph,
    project,
    write_back,
)
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.write.writing import StaleProjectionError, write
from dcks_neo4j.options import Write
from tests.integration.database.support import (
    KNOWS_QUERY,
    PEOPLE,
    Watched,
    clique,
    group,
    labelled,
    load,
    pulled,
    results,
    snapshot,
)


def values(cypher, name="rank"):
    rows = cypher("MATCH (n) WHERE n[$p] IS NOT NULL RETURN n.name AS name, n[$p] AS value", p=name)
    return {row["name"]: row["value"] for row in rows}


def test_a_write_stores_format_1(driver, cypher, graph):
    summary = write_back(driver, [group(graph, "abc"), group(graph, "de")], "Ring", property="rank")
    assert (summary.members, summary.joined, summary.left) == (5, list("abcde"), [])
    assert labelled(cypher) == "abcde"
    assert values(cypher) == {"a": 1, "b": 1, "c": 1, "d": 2, "e": 2}
    [result] = results(cypher)
    expected = {"label": "Ring", "formatVersion": 1, "k": 3, "nodeLabels": ["Person"]}
    expected |= {"weight": 3, "density": 2, "weightByRank": [3, 1], "ranks": [1, 1, 1, 2, 2]}
    assert {name: result[name] for name in expected} == expected
    assert cypher("MATCH (:DcksResult)-[r]-() RETURN r") == []


def test_a_second_write_moves_the_label_and_the_ranks(driver, cypher, graph):
    write_back(driver, group(graph, "abc"), "Ring", property="rank")
    summary = write_back(driver, group(graph, "bcd"), "Ring", property="rank")
    assert (summary.joined, summary.left) == (["d"], ["a"])
    assert (labelled(cypher), values(cypher)) == ("bcd", dict.fromkeys("bcd", 1))
    write_back(driver, group(graph, "cde"), "Ring", property="place")
    assert (values(cypher), values(cypher, "place")) == ({}, dict.fromkeys("cde", 1))
    write_back(driver, group(graph, "cde"), "Ring")
    assert values(cypher, "place") == {}
    assert "writeProperty" not in results(cypher)[0]


def test_writing_the_same_again_changes_only_the_time(driver, cypher, graph):
    def written():
        summary = write_back(driver, group(graph, "abc"), "Ring", property="rank")
        cypher("MATCH (r:DcksResult) REMOVE r.writtenAt")
        return summary, snapshot(cypher)

    (_, first), (summary, second) = written(), written()
    assert (summary.joined, summary.left, second) == ([], [], first)


def test_a_dry_run_shows_the_change_and_makes_none(driver, cypher, graph):
    write_back(driver, group(graph, "abc"), "Ring")
    before = snapshot(cypher)
    summary = write_back(driver, group(graph, "cde"), "Ring", property="rank", dry_run=True)
    assert (summary.joined, summary.left, summary.dry_run) == (["d", "e"], ["a", "b"], True)
    assert snapshot(cypher) == before


def test_clear_leaves_the_database_as_it_was_before_the_write(driver, cypher, graph):
    write_back(driver, group(graph, "bc"), "Other", property="place")
    before = snapshot(cypher)
    write_back(driver, group(graph, "abc"), "Ring", property="rank")
    assert (clear(driver, "Ring"), clear(driver, "Ring")) == (3, 0)
    assert snapshot(cypher) == before


@pytest.mark.parametrize(
    ("label", "written_property", "message"),
    [
        ("Person", None, "'Person' is already on 8 of the nodes"),
        ("DcksResult", None, "its own nodes"),
        ("DcksRequest", None, "its own nodes"),
        ("Ring", "name", "'name' is already on nodes"),
        ("Ring", "score", "'score' is already on nodes such as 'h'"),
        ("Other", "score", "'score' is already on nodes such as 'h'"),
        ("Ring", "place", "ranks of the label 'Other'"),
        ("Ring", "_dcksLock", "for locking"),
    ],
)
def test_what_is_not_ours_is_refused(driver, cypher, graph, label, written_property, message):
    cypher("MATCH (n {name: 'h'}) SET n.score = 1")
    write_back(driver, group(graph, "fg"), "Other", property="place")
    before = snapshot(cypher)
    with pytest.raises(InputError, match=message):
        write_back(driver, group(graph, "ab"), label, property=written_property)
    assert snapshot(cypher) == before


def test_clear_refuses_a_label_that_is_not_ours(driver, cypher, graph):
    with pytest.raises(InputError, match="dcks did not write it"):
        clear(driver, "Person")
    assert labelled(cypher, "Person") == "abcdefgh"


def test_a_property_of_result_nodes_is_free_to_use(driver, cypher, graph):
    write_back(driver, group(graph, "fg"), "Other")
    write_back(driver, group(graph, "ab"), "Ring", property="density")
    clear(driver, "Ring")
    assert results(cypher)[0]["density"] == 1


def test_what_someone_added_by_hand_stays(driver, cypher, graph, caplog):
    write_back(driver, group(graph, "abc"), "Ring", property="rank")
    cypher("MATCH (g {name: 'g'}), (h {name: 'h'}) SET g:Ring, h.rank = 'captain'")
    assert write_back(driver, group(graph, "bcd"), "Ring", property="rank").left == ["a"]
    assert labelled(cypher) == "bcdg"
    assert "did not label" in caplog.text
    with pytest.raises(InputError, match="'rank' is already on nodes such as 'h'"):
        write_back(driver, group(graph, "bch"), "Ring", property="rank")
    assert clear(driver, "Ring") == 3
    assert (labelled(cypher), values(cypher)) == ("g", {"h": "captain"})


def test_clear_copes_with_members_that_were_changed_by_hand(driver, cypher, graph):
    write_back(driver, group(graph, "abcd"), "Ring", property="rank")
    cypher("MATCH (n {name: 'a'}) DETACH DELETE n")
    cypher("MATCH (b {name: 'b'}), (c {name: 'c'}) REMOVE b:Ring, c:Ring SET c.rank = 'major'")
    with pytest.raises(InputError, match="'rank' is already on nodes such as 'c'"):
        write_back(driver, group(graph, "bcd"), "Ring", property="rank")
    assert clear(driver, "Ring") == 1
    assert values(cypher) == {"c": "major"}


def test_a_result_that_was_copied_from_another_database_still_owns_its_label(driver, cypher, graph):
    write_back(driver, group(graph, "abc"), "Ring", property="rank")
    cypher("MATCH (r:DcksResult) SET r.ownElementId = '4:x:0', r.members = ['1', '2', '3']")
    cypher("MATCH (n {name: 'h'}) SET n:Ring")
    with pytest.raises(InputError, match="cannot tell which"):
        clear(driver, "Ring")
    cypher("MATCH (n {name: 'h'}) REMOVE n:Ring")
    assert write_back(driver, group(graph, "cde"), "Ring", property="rank").left == ["a", "b"]
    assert (labelled(cypher), values(cypher)) == ("cde", dict.fromkeys("cde", 1))


def test_twin_result_nodes_become_one(driver, cypher, graph):
    write_back(driver, group(graph, "ab"), "Ring")
    write_back(driver, group(graph, "cd"), "Twin")
    cypher("MATCH (r {label: 'Twin'}), (n:Twin) SET r.label = 'Ring', n:Ring")
    write_back(driver, group(graph, "ef"), "Ring")
    assert (labelled(cypher), len(results(cypher))) == ("ef", 1)


def test_a_later_format_is_refused(driver, cypher, graph):
    write_back(driver, group(graph, "ab"), "Ring")
    cypher("MATCH (r:DcksResult) SET r.formatVersion = 99")
    before = snapshot(cypher)
    with pytest.raises(InputError, match=r"formatVersion 99.*Upgrade"):
        write_back(driver, group(graph, "cd"), "Ring")
    with pytest.raises(InputError, match="formatVersion 99"):
        clear(driver, "Ring")
    assert snapshot(cypher) == before


@pytest.mark.parametrize(
    ("options", "change", "message"),
    [
        ({}, "DETACH DELETE n", "no longer in the projection"),
        ({"labels": "Person"}, "REMOVE n:Person", "no longer in the projection"),
        ({"key": "name"}, "SET n.name = 'z'", "'c' was replaced"),
        ({"key": "name"}, "MATCH (n)-[r]-({name: 'd'}) DELETE r", "no longer connected"),
        ({"query": KNOWS_QUERY}, "REMOVE n:Person", "no longer connected"),
        ({}, "MATCH (n)-[r]-({name: 'a'}) DELETE r", "lost an edge"),
    ],
)
def test_a_group_that_changed_is_not_written(driver, cypher, options, change, message):
    load(cypher, [*clique("abc"), ("c", "d"), ("x", "y")])
    write_back(driver, group(project(driver, PEOPLE), "xy"), "Ring")
    members = cypher("MATCH (n:Person) WHERE n.name < 'x' RETURN elementId(n) AS id")
    stale = group(pulled(driver, **options), [row["id"] for row in members])
    cypher(f"MATCH (n {{name: 'c'}}) {change}")
    before = snapshot(cypher)
    with pytest.raises(StaleProjectionError, match=message):
        write_back(driver, stale, "Ring")
    assert snapshot(cypher) == before


def test_with_a_key_a_group_that_is_still_connected_is_written(driver, cypher, graph):
    cypher("MATCH ({name: 'a'})-[r]-({name: 'b'}) DELETE r")
    write_back(driver, group(graph, "abc"), "Ring")
    assert labelled(cypher) == "abc"


def test_a_failure_at_the_last_statement_leaves_the_old_result(driver, cypher, graph):
    def fail_at_the_end(statement):
        return statement + " CREATE ({n: 1 / 0})" if "MERGE" in statement else None

    write_back(driver, group(graph, "ab"), "Ring")
    before, subgraphs = snapshot(cypher), [group(graph, "cd")]
    with pytest.raises(DatabaseError, match="by zero"):
        BoltTransactions(driver, None).write(
            lambda runner: write(Watched(runner, fail_at_the_end), subgraphs, Write(label="Ring"))
        )
    assert snapshot(cypher) == before


def test_subgraphs_that_cannot_be_written_are_explained(driver, graph):
    again = project(driver, Projection(key="name"))
    for subgraphs, message in [
        ([], "not empty"),
        (["a", "b"], "Give a Subgraph"),
        (densest_subgraph(igraph.Graph.Full(3), 2), "not from a database"),
        ([group(graph, "ab"), group(graph, "bc")], "share nodes.*Give groups= a label"),
        ([group(graph, "ab"), group(again, "cd")], "one call of project"),
    ]:
        with pytest.raises(InputError, match=message):
            write_back(driver, subgraphs, "Ring")
