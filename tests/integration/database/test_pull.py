"""Projections by labels and types."""

import logging
import re
from random import Random

import pytest

from dcks_neo4j import InputError, Projection, densest_subgraph, project, write_back
from dcks_neo4j.database.pull import relationships, size
from tests.integration.database.support import (
    KNOWS_QUERY,
    PEOPLE,
    clique,
    edges_of,
    group,
    labelled,
    load,
    pulled,
    watched_pull,
)


def random_edges(nodes, count):
    random = Random(count)
    hub = [(0, node, 1) for node in range(1, nodes)]
    return hub + [(*random.sample(range(nodes), 2), random.randrange(9)) for _ in range(count)]


def summed(edges):
    total = {}
    for source, target, weight in edges:
        pair = min(source, target), max(source, target)
        total[pair] = total.get(pair, 0) + weight
    return total


@pytest.mark.usefixtures("each_path")
def test_opposite_and_parallel_relationships_merge_and_loops_are_dropped(driver, cypher):
    load(cypher, [("a", "b", 1), ("b", "a", 2), *(("b", "c", w) for w in (3, 4, 5)), ("c", "c")])
    graph = project(driver, PEOPLE)
    assert edges_of(graph) == {("a", "b"): None, ("b", "c"): None}
    assert (graph.parallel_edges_merged, graph.self_loops_dropped) == (3, 1)
    for aggregate, weights in {
        None: [3, 12],
        "max": [2, 5],
        "min": [1, 3],
        "count": [2, 3],
    }.items():
        assert (
            pulled(driver, key="name", weight="w", aggregate=aggregate).weight.tolist() == weights
        )
    assert pulled(driver, key="name", aggregate="count").weight.tolist() == [2, 3]


@pytest.mark.usefixtures("each_path")
def test_several_labels_and_types_select_each_node_once(driver, cypher):
    cypher("""
        CREATE (a:A {name: 'a'}), (ab:A:B {name: 'ab'}), (b:B {name: 'b'}), (c:C), (:A {name: 'z'}),
          (a)-[:X]->(ab), (ab)-[:Y]->(b), (a)-[:Z]->(b), (a)-[:X]->(c), (c)-[:X]->(b)
    """)
    graph = pulled(driver, labels=["A", "B", "A"], types=["X", "Y", "X"], key="name")
    assert (graph.node_count, graph.parallel_edges_merged) == (4, 0)
    assert set(edges_of(graph)) == {("a", "ab"), ("ab", "b")}


@pytest.mark.usefixtures("each_planner")
@pytest.mark.parametrize(("blocks", "shape"), [(10**6, "$blocks"), (2, "$parts")])
def test_a_graph_with_a_hub_arrives_whole_in_pieces(driver, cypher, monkeypatch, blocks, shape):
    edges = random_edges(200, 600)
    load(cypher, edges)
    projection, statements = Projection(labels="Person", key="name", weight="w"), []
    monkeypatch.setattr(size, "SLICE", 16)
    monkeypatch.setattr(size, "SERVER_BYTES", 5000)
    monkeypatch.setattr(relationships, "_affordable_blocks", lambda *_: blocks)
    assert edges_of(watched_pull(driver, projection, statements.append)) == summed(edges)
    assert statements[-1].count(shape)
    assert len(statements) <= 10


@pytest.mark.usefixtures("each_path")
def test_links_in_either_direction_come_once_beside_direct_relationships(driver, cypher):
    cypher("""
        CREATE (a:A {name: 'a'}), (b:B {name: 'b'}), (c:A {name: 'c'}), (m:Middle {w: 5}),
          (a)-[:X]->(m)-[:X]->(b), (b)-[:Y]->(c), (m)-[:X]->(:Other)-[:Z]->(m)
    """)
    options = {"labels": ["A", "B"], "via": "X", "key": "name"}
    assert edges_of(pulled(driver, types="Z", **options)) == {("a", "b"): 1}
    graph = pulled(driver, types="Y", weight="w", default_weight=2, **options)
    assert edges_of(graph) == {("a", "b"): 5, ("b", "c"): 2}
    assert sum("1 of the 1 weights" in note for note in graph.notes) == 1


def test_a_small_label_in_a_large_graph_is_expanded_rather_than_scanned(
    driver, cypher, monkeypatch
):
    monkeypatch.setattr(size, "SLICE", 16)
    load(cypher, random_edges(100, 300))
    cypher("CREATE (:Rare {name: 'a'})-[:KNOWS]->(:Rare {name: 'b'})")
    statements = []
    graph = watched_pull(driver, Projection(labels="Rare", key="name"), statements.append)
    assert edges_of(graph) == {("a", "b"): None}
    assert "$parts" in statements[-1]
    watched_pull(driver, PEOPLE, statements.append)
    assert "$blocks" in statements[-1]


@pytest.mark.parametrize("options", [{"labels": "Person"}, {"query": KNOWS_QUERY}])
@pytest.mark.parametrize("key", [None, "name"])
def test_a_server_without_the_id_function_gives_the_same_graph(driver, cypher, options, key):
    def without_id(statement):
        assert not re.search(r"\bid\(", statement)
        return statement.replace("name = 'id'", "name = 'gone'")

    load(cypher, random_edges(30, 60))
    projection = Projection(**options, key=key, aggregate="count")
    graph = watched_pull(driver, projection, without_id)
    assert list(edges_of(graph).items()) == list(edges_of(project(driver, projection)).items())
    assert write_back(driver, group(graph, graph.nodes.identities([0])), "Ring").members == 1


@pytest.mark.usefixtures("each_path")
def test_without_a_key_nodes_are_element_ids(driver, cypher):
    load(cypher, [*clique("abcd"), ("d", "e")])
    best = densest_subgraph(project(driver), 4)
    rows = cypher("MATCH (n) WHERE elementId(n) IN $ids RETURN n.name AS name", ids=best.nodes)
    assert sorted(row["name"] for row in rows) == list("abcd")


def test_tied_groups_give_one_answer_whatever_the_order_of_rows(driver, cypher):
    edges, answers = clique("abcd") + clique("wxyz"), set()
    for seed in range(4):
        cypher("MATCH (n) DETACH DELETE n")
        Random(seed).shuffle(edges)
        load(cypher, edges, isolated="m")
        shuffled = f"{KNOWS_QUERY} ORDER BY rand()"
        for graph in (project(driver, PEOPLE), pulled(driver, query=shuffled, key="name")):
            answers.add(frozenset(densest_subgraph(graph, 4).nodes))
        assert (
            densest_subgraph(project(driver), 4).nodes
            == densest_subgraph(pulled(driver, query=shuffled), 4).nodes
        )
    assert len(answers) == 1


@pytest.mark.usefixtures("each_path")
def test_the_tools_own_nodes_are_never_projected(driver, cypher):
    load(cypher, clique("abc"))
    write_back(driver, group(project(driver, PEOPLE), "ab"), "Ring")
    cypher("MATCH (a {name: 'a'}) CREATE (a)-[:ASKED]->(:DcksRequest)")
    everything = "MATCH (source), (target) RETURN source, target"
    for graph in (pulled(driver, key="name"), pulled(driver, query=everything, key="name")):
        assert (graph.node_count, graph.edge_count) == (3, 3)


@pytest.mark.parametrize("options", [{}, {"query": KNOWS_QUERY}])
@pytest.mark.parametrize(
    ("name", "message"),
    [
        (None, "missing.* on 1 of the nodes, such as {id}, which has none"),
        (["x"], "such as {id}, which has a LIST<STRING>"),
        ("a", "not unique: 1 .* such as 'a' on both .*{id}"),
    ],
)
def test_a_bad_key_is_shown(driver, cypher, options, name, message):
    load(cypher, clique("abc"))
    [row] = cypher("MATCH (n {name: 'c'}) SET n.name = $name RETURN elementId(n) AS id", name=name)
    with pytest.raises(InputError, match=message.format(**row)):
        pulled(driver, key="name", **options)


@pytest.mark.parametrize(
    ("options", "meant"),
    [
        ({"labels": "person"}, "Person"),
        ({"types": ["KNOWS", "knowz"]}, "KNOWS"),
        ({"key": "Name"}, "name"),
        ({"weight": "W"}, "w"),
        ({"query": KNOWS_QUERY.replace("Person", "Persn")}, "Person"),
    ],
)
def test_a_misspelt_name_gets_a_suggestion(driver, cypher, options, meant):
    load(cypher, [("a", "b", 1)])
    with pytest.raises(InputError, match=f"Did you mean '{meant}'"):
        pulled(driver, **options)


@pytest.mark.usefixtures("each_path")
def test_an_empty_projection_is_refused(driver, cypher):
    with pytest.raises(InputError, match="empty: it has no nodes"):
        project(driver)
    cypher("CREATE (:Person)-[:OWNS]->(:Dog)")
    with pytest.raises(InputError, match="empty: it has no relationship"):
        pulled(driver, labels="Person")


def test_a_projection_over_the_limit_is_refused_before_it_is_read(driver, cypher):
    load(cypher, clique("abcde"))
    statements = []
    with pytest.raises(InputError, match=r"about 10 relationships.* MB.*--max-relationships"):
        watched_pull(driver, Projection(max_relationships=9), statements.append)
    assert "count(r) AS leaving" in statements[-1]
    cypher("""
        MATCH (a:Person), (b:Person) WHERE a.name < b.name
        CREATE (a)-[:KNOWS]->(:Dog)-[:KNOWS]->(:Dog)-[:KNOWS]->(b)
    """)
    with pytest.raises(InputError, match="between 10 and 20 relationships"):
        pulled(driver, labels="Person", max_relationships=9)
    assert pulled(driver, labels="Person", max_relationships=10).edge_count == 10


@pytest.mark.usefixtures("each_path")
def test_the_server_sends_no_notices_to_the_log(driver, cypher, caplog):
    load(cypher, clique("abc"))
    caplog.clear()
    with caplog.at_level(logging.INFO, "neo4j.notifications"):
        write_back(driver, group(project(driver, PEOPLE), "ab"), "Ring")
    assert labelled(cypher) == "ab"
    assert caplog.records == []
