"""The library on a database: searches that are cut short, thresholds, and stable free sizes."""

import pytest

from dcks_neo4j import (
    InputError,
    NoSubgraphError,
    Projection,
    dense_groups,
    densest_subgraph,
    project,
    write_back,
)
from tests.integration.database.support import (
    KNOWS_QUERY,
    PEOPLE,
    edges_of,
    labelled,
    linked,
    load,
    load_uses,
    pulled,
    results,
    snapshot,
)
from tests.rings import CROSSING, CYCLE, LARGE, NO_TIME, RINGS, SMALL, TRIO, USES, ring


def members(groups):
    return [sorted(group.nodes) for group in groups]


@pytest.mark.parametrize("stable", [False, True])
def test_a_write_that_was_cut_short_retires_no_group(driver, cypher, stable):
    load(cypher, CYCLE + RINGS)
    graph = project(driver, PEOPLE)
    whole, hurried = dense_groups(graph), dense_groups(graph, time_limit=NO_TIME)
    assert (members(whole), whole.complete) == ([LARGE, SMALL], True)
    assert (members(hurried), hurried.complete) == ([LARGE], False)

    def write(groups, **options):
        return write_back(driver, groups, "Ring", property="ring", stable=stable, **options)

    assert write(hurried).joined == LARGE
    assert write(hurried).members == len(LARGE)
    assert write(whole).joined == SMALL
    before = snapshot(cypher)
    for groups in (hurried, list(hurried), hurried[0]):
        for dry_run in (False, True):
            with pytest.raises(NoSubgraphError, match=r"1 of the groups that :Ring.*time_limit"):
                write(groups, dry_run=dry_run)
    assert snapshot(cypher) == before

    cypher("MATCH (n:Person) WHERE n.name IN $names DETACH DELETE n", names=SMALL)
    write(dense_groups(project(driver, PEOPLE), time_limit=NO_TIME))
    assert labelled(cypher) == "".join(LARGE)


def test_a_write_that_was_cut_short_and_found_nothing_claims_no_label(driver, cypher):
    load(cypher, CYCLE)
    nothing = dense_groups(project(driver, PEOPLE), time_limit=NO_TIME)
    assert (nothing, nothing.complete) == ([], False)
    with pytest.raises(NoSubgraphError, match="before it found any group"):
        write_back(driver, nothing, "Ring")
    assert results(cypher) == []


@pytest.mark.parametrize(
    ("edges", "expected"), [({"types": "KNOWS"}, [LARGE, SMALL]), ({"via": "USED"}, [TRIO])]
)
def test_a_second_stable_write_changes_nothing(driver, cypher, edges, expected):
    load(cypher, CYCLE + RINGS)
    load_uses(cypher, USES)
    projection = Projection(labels="Person", key="name", **edges)
    for status in ("new", "unchanged"):
        groups = dense_groups(project(driver, projection, start_from="Ring"))
        summary = write_back(driver, groups, "Ring", property="ring", stable=True)
        assert members(groups) == expected
        assert [change.status for change in summary.groups] == [status] * len(expected)
    assert results(cypher)[0]["minK"] == (3 if "via" in edges else 5)


def test_light_edges_are_dropped_once_merged(driver, cypher):
    load(cypher, [("a", "b", 2), ("b", "a", 2), ("b", "c", 3), ("c", "d", 5)])
    load_uses(cypher, [("a", "x"), ("c", "x"), ("d", "x"), ("a", "y"), ("c", "y")])

    def kept(**options):
        return edges_of(pulled(driver, key="name", **options))

    knows = {"labels": "Person", "types": "KNOWS"}
    heavy = {("a", "b"): 4, ("c", "d"): 5}
    assert kept(**knows, weight="w", min_weight=4) == heavy
    assert kept(query=f"{KNOWS_QUERY}, r.w AS weight", min_weight=4) == heavy
    assert kept(**knows, aggregate="count", min_weight=2) == {("a", "b"): 2}
    assert kept(labels="Person", via="USED", min_weight=2) == {("a", "c"): 2}
    for unweighted in (knows, {"query": KNOWS_QUERY}):
        with pytest.raises(InputError, match=r"^min_weight needs weights"):
            kept(**unweighted, min_weight=2)
    with pytest.raises(InputError, match="the heaviest weighs 5"):
        kept(**knows, weight="w", min_weight=6)


@pytest.mark.parametrize(
    "edges", [{"labels": "Person", "via": "USED"}, {"query": f"{KNOWS_QUERY}, r.w AS weight"}]
)
def test_a_group_that_lost_light_edges_is_written_without_a_key(driver, cypher, edges):
    load(cypher, [("a", "b", 2), ("b", "c", 2), ("a", "c", 1)])
    load_uses(cypher, [*zip("abc", "xxx", strict=True), *zip("abbc", "yyzz", strict=True)])
    path = densest_subgraph(pulled(driver, **edges, min_weight=2), 3)
    write_back(driver, path, "Ring")
    assert (path.edge_count, labelled(cypher)) == (2, "abc")


def test_the_thresholds_are_stored(driver, cypher):
    load(cypher, CYCLE + RINGS)
    graph = pulled(driver, labels="Person", key="name", weight="w", min_weight=3)
    write_back(driver, dense_groups(graph, min_surprise=-50), "Ring")
    [result] = results(cypher)
    assert labelled(cypher) == "".join(SMALL)
    assert (result["dcksMinWeight"], result["dcksMinSurprise"]) == (3, -50)


def test_overlapping_groups_are_found_written_and_kept(driver, cypher):
    load(cypher, CYCLE + ring(LARGE, 1) + ring(CROSSING, 1))
    for status in ("new", "unchanged"):
        graph = project(driver, PEOPLE, start_from="Ring")
        groups = dense_groups(graph, top="all", overlap=True)
        summary = write_back(driver, groups, "Ring", groups="Gang", stable=True)
        assert summary.numbers(status) == [1, 2]
        assert linked(cypher) == {1: "".join(LARGE), 2: "".join(CROSSING)}
    assert summary.members == len({*LARGE, *CROSSING}) == len(CYCLE) - groups.ungrouped
