"""Groups that are stored as nodes: what is written, and whose the names are."""

import re
from dataclasses import replace

import pytest

from dcks_neo4j import DatabaseError, InputError, NoSubgraphError, clear, project, write_back
from dcks_neo4j.options import Search
from tests.integration.database.support import (
    PEOPLE,
    group,
    group_nodes,
    labelled,
    linked,
    load_uses,
    pulled,
    results,
    snapshot,
    write_groups,
)
from tests.pages import ROOT

COPY = "MATCH (r:DcksResult) SET r.ownElementId = '4:x:0', r.members = [m IN r.members | 'x' + m]"


def ranks(cypher):
    rows = cypher("MATCH (n:Person) WHERE n.rank > 0 RETURN n.name + n.rank AS one ORDER BY one")
    return " ".join(row["one"] for row in rows)


def starts(driver):
    graph = project(driver, PEOPLE, start_from="Ring")
    return " ".join("".join(graph.nodes.identities(one)) for one in graph.stored_groups)


def test_each_group_gets_a_node_with_its_figures_and_clear_removes_it(driver, cypher, graph):
    before = snapshot(cypher)
    groups = [replace(group(graph, "abc"), surprise=4.5), group(graph, "de")]
    preview = write_back(driver, groups, "Ring", property="rank", groups="Gang", dry_run=True)
    assert (preview.numbers("new"), snapshot(cypher)) == ([1, 2], before)
    summary = write_back(driver, groups, "Ring", property="rank", groups="Gang")
    assert summary == replace(preview, dry_run=False)
    assert (linked(cypher), ranks(cypher)) == ({1: "abc", 2: "de"}, "a1 b1 c1 d2 e2")
    node = group_nodes(cypher)[1]
    expected = {"rank": 1, "size": 3, "surprise": 4.5, "edgeCount": 3, "gone": False}
    assert node.items() >= expected.items()
    assert node["firstSeen"] == node["lastSeen"]
    assert (results(cypher)[0]["formatVersion"], summary.group_label) == (3, "Gang")

    page = (ROOT / "docs/reference/stored-format.md").read_text()
    table = page.partition("| On a group node | Meaning |")[2].partition("\n\n")[0]
    documented = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (`.*?) \|", table, re.M)))
    assert set(documented) == node.keys() - {"id"}
    creatable = re.findall(r"'(\w+)'", (ROOT / "cypher/write/create_names.cypher").read_text())
    assert set(documented) <= set(creatable)

    assert (clear(driver, "Ring"), snapshot(cypher)) == (5, before)


@pytest.mark.parametrize(("stable", "values"), [(False, "d1 e1 f1"), (True, "d2 e2 f2")])
def test_a_group_keeps_its_node_and_a_gone_one_loses_it(driver, cypher, graph, stable, values):
    write_groups(driver, graph, "abc deg", property="rank", stable=stable)
    before = group_nodes(cypher)[2]
    summary = write_groups(driver, graph, "def", property="rank", stable=stable)
    assert (linked(cypher), ranks(cypher)) == ({2: "def"}, values)
    assert (summary.numbers("changed"), summary.numbers("gone")) == ([2], [1])
    [after] = group_nodes(cypher).values()
    assert (after["id"], after["firstSeen"], after["rank"]) == (
        before["id"],
        before["firstSeen"],
        1,
    )
    assert after["lastSeen"] > before["lastSeen"]


def test_writing_the_same_again_changes_only_the_times(driver, cypher, graph):
    def written():
        write_groups(driver, graph, "abc cde")
        cypher("MATCH (n:DcksResult|Gang) REMOVE n.writtenAt, n.lastSeen")
        return snapshot(cypher)

    assert written() == written()


@pytest.mark.parametrize("copied", [False, True])
def test_overlapping_groups_are_followed_by_their_links(driver, cypher, graph, copied):
    summary = write_groups(driver, graph, "abcd cdef de", property="rank", stable=True)
    assert (summary.members, ranks(cypher)) == (6, "a1 b1 c1 d1 e2 f2")
    assert results(cypher)[0]["dcksOverlap"] is True
    if copied:
        cypher(COPY)
    assert starts(driver) == "abcd cdef de"
    summary = write_groups(driver, graph, "de cdefg abcd", property="rank", stable=True)
    assert [(one.number, one.status, one.joined) for one in summary.groups] == [
        (3, "unchanged", []),
        (2, "changed", ["g"]),
        (1, "unchanged", []),
    ]
    assert linked(cypher) == {1: "abcd", 2: "cdefg", 3: "de"}
    assert ranks(cypher) == "a1 b1 c2 d3 e3 f2 g2"


def test_after_a_copy_a_link_that_may_be_anyones_stops_the_write(driver, cypher, graph):
    write_groups(driver, graph, "abc de")
    cypher("MATCH (d {name: 'd'}), (g:Gang {number: 1}) CREATE (d)-[:IN_GROUP]->(g)")
    cypher(COPY)
    with pytest.raises(InputError, match="has 4 IN_GROUP links, but dcks wrote 3"):
        clear(driver, "Ring")


def test_a_search_with_overlap_needs_group_nodes(driver, graph):
    found = replace(group(graph, "abc"), _search=Search(overlap=True))
    with pytest.raises(InputError, match="Give groups= a label"):
        write_back(driver, found, "Ring")


def test_group_nodes_come_and_go_with_the_option(driver, cypher, graph):
    write_groups(driver, graph, "abc de", groups=None)
    assert results(cypher)[0]["formatVersion"] == 1
    write_groups(driver, graph, "de abc")
    assert linked(cypher) == {1: "abc", 2: "de"}
    first = group_nodes(cypher)[1]["id"]

    summary = write_groups(driver, graph, "abc", groups="Crew")
    assert summary.notes == ["The group nodes change their label from :Gang to :Crew."]
    assert (group_nodes(cypher), group_nodes(cypher, "Crew")[1]["id"]) == ({}, first)

    summary = write_groups(driver, graph, "abc", groups=None)
    assert "no groups=, so it deletes 1 of the :Crew nodes" in summary.notes[0]
    assert cypher("MATCH (g:Crew|DcksGroup) RETURN g") == []
    assert (results(cypher)[0]["formatVersion"], labelled(cypher)) == (2, "abc")


def test_what_was_deleted_by_hand_is_written_again(driver, cypher, graph):
    write_groups(driver, graph, "abc de fg")
    cypher("MATCH ({name: 'a'})-[link:IN_GROUP]->(), (g:Gang {number: 2}) DETACH DELETE link, g")
    cypher("MATCH (g:Gang {number: 3}) REMOVE g:Gang SET g.gone = true")
    assert starts(driver) == "bc de fg"
    write_groups(driver, graph, "abc de fg")
    assert linked(cypher) == {1: "abc", 2: "de", 3: "fg"}


def test_a_write_that_was_cut_short_retires_no_group_node(driver, cypher, graph):
    write_groups(driver, graph, "abc cde")
    before, hurried = snapshot(cypher), replace(group(graph, "abc"), _complete=False)
    with pytest.raises(NoSubgraphError, match="1 of the groups"):
        write_back(driver, hurried, "Ring", groups="Gang")
    assert snapshot(cypher) == before


def test_a_group_node_that_took_a_deleted_members_id_keeps_its_rank(driver, cypher, graph):
    write_back(driver, group(graph, "ab"), "Other", property="rank")
    write_groups(driver, graph, "cd")
    cypher("MATCH (r {label: 'Other'}), (g:Gang) SET r.members = r.members + elementId(g)")
    cypher("MATCH (r {label: 'Other'}) SET r.ranks = r.ranks + 1")
    clear(driver, "Other")
    assert group_nodes(cypher)[1]["rank"] == 1


def test_a_label_that_is_not_free_is_refused(driver, cypher, graph):
    write_groups(driver, graph, "ab")
    cypher("MATCH (n:Ring|Gang) REMOVE n:Ring:Gang")
    before = snapshot(cypher)
    for label, groups, message in [
        ("New", "Person", "'Person' is already on 8 of the nodes"),
        ("New", "Gang", "for the group nodes of the write of 'Ring'"),
        ("New", "Ring", "for the members of the write of 'Ring'"),
        ("Gang", None, "for the group nodes of the write of 'Ring'"),
        ("New", "New", "cannot both be 'New'"),
        ("New", "DcksGroup", "its own nodes"),
    ]:
        with pytest.raises(InputError, match=message):
            write_back(driver, group(graph, "cd"), label, groups=groups)
    assert snapshot(cypher) == before

    cypher("MATCH (r:DcksResult) DELETE r")
    with pytest.raises(InputError, match="result node that owned 1 group node"):
        write_groups(driver, graph, "cd")


def test_overlapping_groups_are_each_checked_through_their_own_middle_nodes(driver, cypher, graph):
    load_uses(cypher, [*zip("abccde", "xxxyyy", strict=True)])
    sharers = pulled(driver, labels="Person", key="name", via="USED")
    write_groups(driver, sharers, "abc cde")
    assert linked(cypher) == {1: "abc", 2: "cde"}
    cypher("MATCH ({name: 'c'})-[use:USED]->({id: 'y'}) DELETE use")
    with pytest.raises(DatabaseError, match="no longer connected"):
        write_groups(driver, sharers, "abc cde")
