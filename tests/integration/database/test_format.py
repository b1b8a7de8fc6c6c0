"""The result node in each format, and docs/reference/stored-format.md."""

import re
from dataclasses import replace

import pytest

from dcks_neo4j import InputError, Projection, clear, densest_subgraph, project, write_back
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.statements import statement
from dcks_neo4j.database.write import writing
from dcks_neo4j.options import Search, Write
from tests.integration.database.support import (
    KNOWS_QUERY,
    PEOPLE,
    group,
    labelled,
    linked,
    load,
    pulled,
    results,
    snapshot,
    write_groups,
)
from tests.pages import ROOT, blocks

PAGE = "docs/reference/stored-format.md"

# What the first release stores, apart from element ids and the time. Never change it.
FORMAT_1 = {
    "label": "Ring",
    "formatVersion": 1,
    "writeProperty": "rank",
    "ranks": [1, 1, 1, 2, 2, 2],
    "nodeLabels": ["Person"],
    "relationshipTypes": ["KNOWS"],
    "relationshipWeightProperty": "w",
    "aggregation": "max",
    "defaultWeight": 1.0,
    "keyProperty": "name",
    "k": 3,
    "top": 2,
    "method": "auto",
    "include": ["a"],
    "timeLimit": 30.0,
    "randomSeed": 0,
    "graphNodes": 8,
    "graphEdges": 28,
    "edgeCount": 3,
    "weight": 6.0,
    "density": 4.0,
    "upperBound": 6.0,
    "optimal": True,
    "edgeCountByRank": [3, 3],
    "weightByRank": [6.0, 6.0],
    "densityByRank": [4.0, 4.0],
    "upperBoundByRank": [6.0, 6.0],
    "optimalByRank": [True, True],
}
STORE_FORMAT_1 = """
    UNWIND range(0, 5) AS place
    MATCH (member:Person {name: $names[place]})
    SET member:Ring, member.rank = $properties.ranks[place]
    WITH collect(elementId(member)) AS members
    CREATE (result:DcksResult $properties)
    SET result.members = members, result.ownElementId = elementId(result),
        result.writtenAt = datetime(), result.reviewedBy = 'ana'
"""


@pytest.fixture
def format_1(cypher, graph):
    cypher(STORE_FORMAT_1, names=list("abcdef"), properties=FORMAT_1)


def stored(driver, cypher, subgraphs, search, **options):
    write = Write(label="Ring", **options)
    BoltTransactions(driver, None).write(lambda r: writing.write(r, subgraphs, write, search))
    [result] = results(cypher)
    return result


def ranks(cypher):
    rows = cypher(
        "MATCH (n:Person) WHERE n.rank > 0 RETURN n.name + n.rank AS entry ORDER BY entry"
    )
    return " ".join(row["entry"] for row in rows)


@pytest.mark.usefixtures("format_1")
def test_format_1_is_read_whole_and_unchanged(driver, cypher):
    before = snapshot(cypher)
    graph = project(driver, PEOPLE, start_from="Ring")
    groups = [graph.nodes.identities(indices) for indices in graph.stored_groups]
    assert groups == [list("abc"), list("def")]
    again = [group(graph, members) for members in groups]
    summary = write_back(driver, again, "Ring", property="rank", stable=True, dry_run=True)
    assert (summary.numbers("unchanged"), snapshot(cypher)) == ([1, 2], before)
    assert (clear(driver, "Ring"), labelled(cypher), ranks(cypher)) == (6, "", "")
    assert results(cypher) == []


@pytest.mark.usefixtures("format_1")
def test_a_stable_write_takes_format_1s_ranks_for_numbers(driver, cypher, graph):
    subgraphs = [group(graph, "de"), group(graph, "gh")]
    result = stored(driver, cypher, subgraphs, Search(k=2), property="rank", stable=True)
    assert (labelled(cypher), ranks(cypher)) == ("degh", "d2 e2 g3 h3")
    assert (result["formatVersion"], result["groupNumberByRank"]) == (2, [2, 3])
    assert (result["ranks"], result["reviewedBy"]) == ([1, 1, 2, 2], "ana")


def test_a_new_mode_is_recorded_until_a_plain_write_returns_to_format_1(driver, cypher):
    load(cypher, [("a", "b"), ("b", "c")], isolated="x")
    plain = group(project(driver, PEOPLE), "ab")
    in_format_1 = stored(driver, cypher, [plain], Search(k=2))
    graph = pulled(driver, labels="Person", key="name", exclude="x", max_degree=5)
    local = replace(group(graph, "ab"), objective="local", _objective_value=0.5, upper_bound=0.75)
    result = stored(driver, cypher, [local], Search(k="2..9", around="a"))
    expected = {"formatVersion": 2, "minK": 2, "maxK": 9, "around": ["a"], "discountHubs": True}
    expected |= {"exclude": ["x"], "maxDegree": 5, "objective": "local", "kByRank": [2]}
    expected |= {"weight": 1, "objectiveValue": 0.5, "upperBound": 0.75, "insideShare": 2 / 3}
    assert {name: result[name] for name in expected} == expected
    result = stored(driver, cypher, [plain], Search(k=2))
    assert result | {"writtenAt": None} == in_format_1 | {"writtenAt": None}
    assert result["formatVersion"] == 1


@pytest.mark.usefixtures("format_1")
@pytest.mark.parametrize(("search", "version"), [(Search(k=2), 1), (Search(), 2)])
def test_format_3_lasts_as_long_as_its_thresholds(driver, cypher, graph, search, version):
    def write(graph, search):
        return stored(driver, cypher, [group(graph, "ab")], search) | {"writtenAt": None}

    cypher("MATCH (r:DcksResult) SET r.minWeight = 'mine'")
    earlier = write(graph, search)
    assert earlier["formatVersion"] == version
    counted = pulled(driver, labels="Person", key="name", aggregate="count", min_weight=1)
    both = write(counted, Search(min_surprise=2))
    assert (both["formatVersion"], both["dcksMinWeight"], both["dcksMinSurprise"]) == (3, 1, 2)
    one = write(counted, search)
    assert (one["formatVersion"], "dcksMinSurprise" in one) == (3, False)
    assert write(graph, search) == earlier
    assert (earlier["reviewedBy"], earlier["minWeight"]) == ("ana", "mine")


@pytest.mark.usefixtures("format_1")
@pytest.mark.parametrize(("stable", "version"), [(False, 1), (True, 2)])
def test_an_earlier_formats_groups_get_nodes(driver, cypher, graph, stable, version):
    write_groups(driver, graph, "abc def", groups=None, property="rank", stable=stable)
    assert results(cypher)[0]["formatVersion"] == version
    subgraphs = [group(graph, "def"), group(graph, "abg")]
    result = stored(driver, cypher, subgraphs, Search(top="all"), groups="Gang")
    assert linked(cypher) == {1: "abg", 2: "def"}
    assert (result["formatVersion"], result["top"], result["reviewedBy"]) == (3, "all", "ana")


@pytest.mark.usefixtures("format_1")
@pytest.mark.parametrize("stable_first", [False, True])
def test_the_users_properties_outlast_every_format(driver, cypher, graph, stable_first):
    def write(members, **options):
        summary = write_groups(driver, graph, members, property="rank", **options)
        [result] = results(cypher)
        assert result | own == result
        return summary, result

    own = {"via": "e-mail", "objective": "audit", "stable": "mostly", "time": "noon", "since": 2020}
    if stable_first:
        write_groups(driver, graph, "abc def", groups=None, property="rank", stable=True)
    else:
        own |= {"exclude": ["tests"], "maxK": 9, "groupNumberByRank": [7, 8]}
    cypher("MATCH (r:DcksResult) SET r += $own", own=own)
    write("abc def", groups=None)
    for groups in (None, "Gang", None):
        summary, result = write("def abc", groups=groups, stable=True)
        assert (summary.numbers("unchanged"), result["dcksObjective"]) == ([1, 2], "weight")
        assert ranks(cypher) == "a1 b1 c1 d2 e2 f2"

    cypher("MATCH (r:DcksResult) REMOVE r.objective")
    del own["objective"]
    _, result = write("def abc", groups=None, stable=True)
    assert (result["objective"], "dcksObjective" in result) == ("weight", False)


def test_a_copy_of_the_result_node_does_not_bring_old_numbers_back(driver, cypher, graph):
    cypher("CREATE (:Spare)")
    write_groups(driver, graph, "abc def", groups=None, stable=True)
    cypher("MATCH (r:DcksResult), (n:Spare) SET n = properties(r)")
    write_groups(driver, graph, "gh abc", groups=None, stable=True)
    cypher("MATCH (n:Spare) SET n:DcksResult")
    summary = write_groups(driver, graph, "gh abc", groups=None, stable=True)
    assert (summary.numbers("unchanged"), len(results(cypher))) == ([1, 3], 1)


@pytest.mark.usefixtures("format_1")
def test_clear_names_what_is_attached_to_the_result_node(driver, cypher):
    cypher("MATCH (r:DcksResult) CREATE (:Case)-[:OPENED_FOR]->(r)")
    with pytest.raises(InputError, match="of type OPENED_FOR"):
        clear(driver, "Ring")
    assert labelled(cypher) == "abcdef"


def test_the_limits_of_a_search_function_are_recorded_with_the_projections(driver, cypher, graph):
    options = {"labels": "Person", "key": "name", "aggregate": "count"}
    graph = pulled(driver, **options, exclude="a", max_degree=20, min_weight=0.5)
    write_back(driver, densest_subgraph(graph, 3, exclude="b", max_degree=30, min_weight=1), "Ring")
    [result] = results(cypher)
    assert (result["exclude"], result["maxDegree"], result["dcksMinWeight"]) == (["a", "b"], 20, 1)


def test_format_3_keeps_lasting_numbers(driver, cypher):
    load(cypher, [("a", "b"), ("c", "d")])
    graph = pulled(driver, labels="Person", key="name", aggregate="count", min_weight=1)
    first, second = group(graph, "ab"), group(graph, "cd")
    stored(driver, cypher, [first, second], Search(), stable=True)
    for _ in range(2):
        result = stored(driver, cypher, [second, first], Search(), stable=True)
        assert (result["formatVersion"], result["groupNumberByRank"]) == (3, [2, 1])
    assert (clear(driver, "Ring"), results(cypher)) == (4, [])


def test_the_page_and_the_statement_list_the_stored_properties(driver, cypher, graph):
    query = f"{KNOWS_QUERY}, 1 AS w"
    graph = pulled(driver, query=query, weight="w", aggregate="max", default_weight=1, key="name")
    search = Search(k=2, time_limit=1)
    plain = set(stored(driver, cypher, [group(graph, "ab")], search, property="rank"))
    cypher("MATCH (n:Person) MERGE (home:Home) CREATE (n)-[:LIVES]->(home)")
    graph = project(
        driver, Projection(labels="Person", key="name", via="LIVES", exclude="h", max_degree=9)
    )
    added = set(stored(driver, cypher, [group(graph, "ab")], Search(around="a"), stable=True))
    graph = pulled(driver, labels="Person", key="name", aggregate="count", min_weight=1)
    search = Search(min_surprise=1, overlap=True)
    latest = set(stored(driver, cypher, [group(graph, "ab")], search, groups="Gang"))
    for text, names in zip(
        re.split(r"### Format \d", (ROOT / PAGE).read_text())[:3],
        (plain, added - plain, latest - added - plain),
        strict=True,
    ):
        table = text.partition("| Property | Meaning |")[2].partition("\n\n")[0]
        first_cells = " ".join(re.findall(r"^\| (`.*?) \|", table, re.M))
        assert set(re.findall(r"`(\w+)`", first_cells)) == names
    assert FORMAT_1.keys() <= plain

    create_names = statement("write/create_names")
    requests = (ROOT / "docs/reference/jobs.md").read_text().partition("| The worker sets |")[2]
    answered = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (`.*?) \|", requests, re.M)))
    assert {"status", "goneGroups", "leaseEndsAt"} <= set(answered)
    needed = {*plain, *added, *latest, *answered, "minSurprise", "minWeight", "_dcksLock"}
    assert needed <= set(re.findall(r"'(\w+)'", create_names))
    cypher(create_names)
    assert {"propertyKey": "goneGroups"} in cypher("CALL db.propertyKeys()")


@pytest.mark.parametrize("example", blocks(PAGE, "cypher"))
def test_the_ways_to_read_a_result(driver, cypher, graph, example):
    write_back(driver, group(graph, "abc"), "Ring")
    [row] = cypher(example)
    assert (row["density"], sorted(row["members"])) == (2, ["a", "b", "c"])
