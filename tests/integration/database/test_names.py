"""Names stay names, and members are shown by theirs."""

import neo4j
import pytest

from dcks_neo4j import InputError, clear, densest_subgraph, project, write_back
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.members import describe
from tests.integration.database.support import (
    KNOWS_QUERY,
    PEOPLE,
    clique,
    edges_of,
    group,
    labelled,
    load,
    pulled,
    snapshot,
)

AWKWARD = [
    'it\'s a "na`me"; $x {{key}}\n// 名前 Имя 😀',
    r"x\u0060) DETACH DELETE n // \u005Cu0060 \\u0060" + "\\",
]


def described(driver, subgraph):
    return BoltTransactions(driver, None).read(lambda runner: describe(runner, [subgraph]))


def browsed(cypher, query):
    rows = cypher(query)
    return {value for row in rows for value in row["a"].values()}, sum(bool(r["r"]) for r in rows)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_names_work_everywhere(driver, cypher, name):
    # Dynamic names, so that this setup does not lean on the quoting it tests.
    cypher(
        """
        CREATE (a:$($name))-[r:$($name)]->(b:$($name)), (a)-[:OTHER]->(:Other)
        SET a[$name] = $name, b[$name] = 'z', r[$name] = 3
        """,
        name=name,
    )
    before = snapshot(cypher)
    graph = pulled(driver, labels=name, types=name, weight=name, key=name)
    assert edges_of(graph) == {(name, "z"): 3}
    best = group(graph, [name, "z"])
    assert browsed(cypher, described(driver, best).browser_queries[0]) == ({name, "z"}, 1)

    written = f"{name} written"
    write_back(driver, best, written, property=written)
    rows = cypher("MATCH (n) WHERE $w IN labels(n) RETURN n[$w] AS rank", w=written)
    assert rows == [{"rank": 1}] * 2
    assert clear(driver, written) == 2
    assert snapshot(cypher) == before


def test_without_a_key_members_are_shown_by_something_like_a_name(driver, cypher):
    [row] = cypher("""
        CREATE (a {name: 'Ann', id: 1})-[:T]->(b {id: 2})-[:T]->(c {name: [3]})
        RETURN [elementId(a), elementId(b), elementId(c)] AS ids
    """)
    best = group(project(driver), row["ids"])
    names = described(driver, best).names
    assert [names[index] for index in best._indices] == ["Ann", "2", row["ids"][2]]


def test_the_browser_query_of_a_query_projection_opens_the_members(driver, cypher):
    load(cypher, clique("abcd"))
    cypher("CREATE (:Dog {name: 'a', legs: 4})")
    best = group(pulled(driver, query=KNOWS_QUERY, key="name"), "abc")
    assert browsed(cypher, described(driver, best).browser_queries[0]) == (set("abc"), 3)
    write_back(driver, best, "Ring")
    assert labelled(cypher) == "abc"


def test_a_name_is_unknown_once_the_driver_is_closed(server, graph):
    with neo4j.GraphDatabase.driver(server.uri, auth=(server.user, server.password)) as closing:
        graph = project(closing, PEOPLE)
    assert "h" in densest_subgraph(graph, 3, include=["h"]).nodes
    with pytest.raises(InputError, match=r"no such node.* while the driver is open"):
        densest_subgraph(graph, 3, include=["nobody"])
