"""Lasting group numbers, and the stored groups that a search starts from."""

import pytest

from dcks_neo4j import (
    InputError,
    Projection,
    clear,
    densest_subgraph,
    project,
    write_back,
)
from dcks_neo4j.api import dense_groups
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.write import writing
from dcks_neo4j.model.write_summary import GroupChange
from dcks_neo4j.options import Search, Write
from tests.integration.database.support import (
    PEOPLE,
    clique,
    group,
    labelled,
    load,
    results,
    snapshot,
)

COPY = """
    MATCH (r:DcksResult) SET r.ownElementId = '4:x:0', r.members = [id IN r.members | 'x' + id]
"""


@pytest.fixture
def write(driver, graph):
    """Write groups such as "abc de", and give each group's number and status."""

    def write_groups(groups, **options):
        subgraphs = [group(graph, members) for members in groups.split()]
        chosen = Write(**{"label": "Ring", "property": "ring", "stable": True} | options)
        summary = BoltTransactions(driver, None).write(
            lambda runner: writing.write(runner, subgraphs, chosen, Search(), graph)
        )
        return ", ".join(f"{change.number} {change.status}" for change in summary.groups)

    return write_groups


def rings(cypher):
    rows = cypher("MATCH (n) WHERE n.ring > 0 RETURN n.ring AS ring, collect(n.name) AS names")
    return {row["ring"]: "".join(sorted(row["names"])) for row in rows}


def starting_points(driver, projection=PEOPLE):
    graph = project(driver, projection, start_from="Ring")
    return ["".join(graph.nodes.identities(indices)) for indices in graph.stored_groups]


def test_numbers_follow_the_groups_and_are_never_used_again(write, cypher):
    assert write("abc de fg") == "1 new, 2 new, 3 new"
    assert write("de abh") == "2 unchanged, 1 changed, 3 gone"
    assert rings(cypher) == {1: "abh", 2: "de"}
    assert write("fg de") == "4 new, 2 unchanged, 1 gone"
    assert rings(cypher) == {2: "de", 4: "fg"}


def test_the_summary_names_who_moved_between_groups(driver, graph, write):
    write("abc de fg")
    moved = [group(graph, "cde"), group(graph, "ab")]
    summary = write_back(driver, moved, "Ring", property="ring", stable=True)
    assert (summary.joined, summary.left, summary.numbers("changed")) == ([], ["f", "g"], [1, 2])
    assert summary.groups == [
        GroupChange(2, 1, "changed", ["c"], []),
        GroupChange(1, 2, "changed", [], ["c"]),
        GroupChange(3, None, "gone", [], ["f", "g"]),
    ]


def test_plain_writes_store_ranks_and_lose_no_number(driver, graph, write, cypher):
    write_back(driver, [group(graph, one) for one in ("ab", "cd", "ef")], "Ring", property="ring")
    write_back(driver, group(graph, "cd"), "Ring", property="ring")
    assert write("gh cd") == "4 new, 1 unchanged"
    assert write("gh ab", stable=False) == ""
    assert rings(cypher) == {1: "gh", 2: "ab"}
    assert write("ab gh cd") == "5 unchanged, 4 unchanged, 6 new"
    assert rings(cypher) == {4: "gh", 5: "ab", 6: "cd"}


def test_a_dry_run_uses_up_no_number(write, cypher):
    write("ab")
    before = snapshot(cypher)
    assert write("cd", dry_run=True) == "2 new, 1 gone"
    assert snapshot(cypher) == before
    assert write("ef") == "2 new, 1 gone"


@pytest.mark.parametrize("stable", [True, False])
def test_no_groups_empty_the_label_which_stays_owned(driver, write, cypher, stable):
    write("ab cd")
    assert write("", stable=stable) == ("1 gone, 2 gone" if stable else "")
    [result] = results(cypher)
    assert (labelled(cypher), rings(cypher), starting_points(driver)) == ("", {}, [])
    assert (result["members"], result["weightByRank"], result.get("weight")) == ([], [], None)
    cypher("MATCH (n {name: 'h'}) SET n:Ring")
    assert write("ab") == "3 new"
    assert (clear(driver, "Ring"), labelled(cypher), results(cypher)) == (2, "h", [])


def test_members_removed_by_hand_change_their_groups(driver, write, cypher):
    write("gh")
    write("abc de")
    cypher("MATCH (n) WHERE n.name IN ['c', 'd'] DETACH DELETE n")
    cypher("MATCH (n {name: 'e'}) REMOVE n:Ring")
    assert starting_points(driver) == ["ab"]
    assert write("ab") == "2 changed, 3 gone"
    assert rings(cypher) == {2: "ab"}


def test_a_copied_database_keeps_its_groups_by_their_property(driver, write, cypher):
    write("ab cd")
    write("ef cd")
    cypher(COPY)
    assert starting_points(driver) == ["ef", "cd"]
    assert write("cd efg", property=None) == "2 unchanged, 3 changed"
    cypher(COPY)
    assert "cannot be told apart" in project(driver, PEOPLE, start_from="Ring").notes[-1]
    assert write("cd", property=None) == "4 new, 2 gone, 3 gone"
    cypher(COPY)
    assert write("cd") == "4 unchanged"


def test_starting_points_are_what_the_projection_has_of_each_group(driver, write, cypher):
    assert starting_points(driver) == []
    write("fgh abc de")
    cypher("MATCH (n) WHERE n.name IN ['a', 'd', 'e'] REMOVE n:Person")
    assert starting_points(driver, Projection(labels="Person", key="name", exclude="g")) == [
        "fh",
        "bc",
    ]
    with pytest.raises(InputError, match="dcks did not write it"):
        project(driver, PEOPLE, start_from="Person")


def test_a_stored_group_wins_ties_and_yields_to_a_better_one(driver, cypher):
    def best():
        graph = project(driver, PEOPLE, start_from="Ring")
        return "".join(sorted(densest_subgraph(graph, 4).nodes))

    load(cypher, [*clique("abcd")[1:], *clique("wxyz")[1:], ("d", "z")])
    for members in ("abcd", "wxyz"):
        write_back(driver, group(project(driver, PEOPLE), members), "Ring", stable=True)
        assert best() == members
    cypher("MATCH (a {name: 'a'}), (b {name: 'b'}) CREATE (a)-[:KNOWS]->(b)")
    assert best() == "abcd"


def test_the_library_records_its_search_also_when_nothing_stands_out(driver, cypher):
    load(cypher, [(str(place), str(place + 1)) for place in range(60)])
    graph = project(driver, PEOPLE)
    write_back(driver, densest_subgraph(graph, 3, around=["7"]), "Ring", stable=True)
    assert (results(cypher)[0]["around"], results(cypher)[0]["objective"]) == (["7"], "local")
    summary = write_back(driver, dense_groups(graph, sizes=(5, 20)), "Ring", stable=True)
    assert (summary.numbers("gone"), len(summary.left), labelled(cypher)) == ([1], 3, "")
    assert (results(cypher)[0]["maxK"], results(cypher)[0].get("around")) == (20, None)
