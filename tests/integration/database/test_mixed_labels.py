"""Databases with several kinds of node: names, keys, expressions, and what to project."""

import pickle

import neo4j
import pytest

from dcks_neo4j import DatabaseError, InputError, densest_subgraph, write_back
from dcks_neo4j.database import directory
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.members import describe
from tests.integration.database.support import edges_of, group, pulled

IDENTITIES = """
    UNWIND range(1, 4) AS i CREATE (c:Client {id: 'c' + i, name: 'Client ' + i, age: 40})
    WITH collect(c) AS clients
    CREATE (e:Email {email: 'x@example.test'}), (p:Phone {phoneNumber: '555-0100'}),
      (s:SSN {ssn: '000-00-0001', issued: 'Ohio'})
    FOREACH (c IN clients[..3] |
      CREATE (c)-[:HAS_EMAIL]->(e), (c)-[:HAS_PHONE]->(p), (c)-[:HAS_SSN]->(s))
    FOREACH (c IN clients[3..] | CREATE (c)-[:HAS_PHONE]->(:Phone {phoneNumber: '555-0200'}))
"""
KNOWLEDGE = """
    UNWIND range(1, 4) AS i CREATE (n:__Entity__:`Public Body` {
      id: i, name: CASE WHEN i < 3 THEN 'ACME' ELSE 'Org ' + i END, name_embedding: [0.5, 0.25]})
    WITH collect(n) AS all, head(collect(n)) AS first
    CREATE (:Chunk {id: 1, text: 'some text'})-[:HAS_ENTITY]->(first)
    WITH all UNWIND all AS a UNWIND all AS b WITH a, b WHERE a.id < b.id
    CREATE (a)-[:`RELATES TO`]->(b)
"""
SUPERNODE = """
    CREATE (a:Entity {name: 'a'})-[:LINK]->(b:Entity {name: 'b'})-[:LINK]->(c:Entity {name: 'c'}),
      (d:Entity:`A&B` {name: 'd'})-[:OTHER]->(e:Entity:`A&B` {name: 'e'}),
      (h:Entity:Super {name: 'hub'})
    FOREACH (n IN [a, b, c, d, e] | CREATE (n)-[:LINK]->(h))
"""


def shown(driver, subgraph):
    told = BoltTransactions(driver, None).read(lambda runner: describe(runner, [subgraph]))
    return {index: (told.labels.get(index), name) for index, name in told.names.items()}


def assert_found_as_shown(driver, graph, subgraph):
    names = shown(driver, subgraph)
    assert names.keys() == set(subgraph._indices)
    for index, (label, name) in names.items():
        assert graph.find([name, f"{label}:{name}"], "include") == [index, index]
    assert graph.find(subgraph.nodes, "include") == subgraph._indices


@pytest.mark.parametrize(
    ("key", "client"),
    [
        (None, "Client "),
        ("id", "c"),
        ({"Client": "id", "SSN": "ssn"}, "c"),
        ("email, name", "Client "),
    ],
)
def test_members_of_every_label_are_readable_and_can_be_named(driver, cypher, key, client):
    cypher(IDENTITIES)
    graph = pulled(driver, key=key)
    best = densest_subgraph(graph, 6, include=f"{client}1")
    assert sorted(shown(driver, best).values()) == [
        *(("Client", f"{client}{i}") for i in (1, 2, 3)),
        ("Email", "x@example.test"),
        ("Phone", "555-0100"),
        ("SSN", "000-00-0001"),
    ]
    assert ("Phone by 'phoneNumber'" in graph.notes[0]) == bool(key)
    assert write_back(driver, best, "Ring").members == 6
    assert_found_as_shown(driver, pulled(driver, key=key), best)


def test_a_node_is_found_by_what_identifies_it_but_not_by_what_describes_it(driver, cypher):
    cypher(IDENTITIES)
    graph = pulled(driver)
    assert graph.names(graph.find(["c1"], "include")) == ["Client 1"]
    for name in ("Ohio", 40, "Phone:c1", "c1 (c2)"):
        with pytest.raises(InputError, match="no such node"):
            graph.find([name], "include")


def test_twins_are_told_apart(driver, cypher):
    cypher(KNOWLEDGE)
    graph = pulled(driver, labels="__Entity__")
    best = densest_subgraph(graph, 4)
    names = ["ACME (1)", "ACME (2)", "Org 3", "Org 4"]
    assert sorted(shown(driver, best).values()) == [("Public Body", name) for name in names]
    assert_found_as_shown(driver, graph, best)
    with pytest.raises(InputError, match=r"Several .* 'ACME \([12]\)', 'ACME \([12]\)'"):
        densest_subgraph(graph, 2, include="ACME")


def test_whole_names_long_text_and_identical_twins_are_found_as_shown(driver, cypher, monkeypatch):
    monkeypatch.setattr(directory, "_ENOUGH", 2)
    cypher("""
        CREATE (a:Person {name: 'Ann', surname: 'Lee'})
          -[:WROTE]->(:Post {body: reduce(s = '', i IN range(1, 60) | s + i)})
        CREATE (a)-[:SAW]->(:Crime {id: randomUUID(), type: 'Theft'})
        FOREACH (i IN range(1, 4) | CREATE (a)-[:KNOWS]->(:Person {name: 'Ann', surname: 'Roy'}))
    """)
    graph = pulled(driver)
    best = densest_subgraph(graph, 7)
    names = sorted(name for _, name in shown(driver, best).values())
    assert (len(names[0]), names[1], names[2][:10]) == (80, "Ann Lee", "Ann Roy (#")
    assert names[-1].startswith("Theft ")
    assert_found_as_shown(driver, graph, best)


def test_keys_may_repeat_across_labels(driver, cypher):
    cypher(KNOWLEDGE)
    graph = pulled(driver, key="id")
    best = densest_subgraph(graph, 5)
    assert best.nodes == ["Chunk:1", *(f"Public Body:{i}" for i in (1, 2, 3, 4))]
    assert_found_as_shown(driver, graph, best)
    assert_found_as_shown(driver, graph, densest_subgraph(graph, 4))
    with pytest.raises(InputError, match="Give one of 'Chunk:1', 'Public Body:1'"):
        graph.find([1], "include")
    assert densest_subgraph(pulled(driver, key="id", labels="__Entity__"), 4).nodes == [1, 2, 3, 4]
    assert write_back(driver, best, "Ring").joined[:2] == ["1 (Chunk)", "1 (Public Body)"]
    cypher("MATCH (n:Chunk) REMOVE n:Chunk SET n:Page")
    with pytest.raises(DatabaseError, match="'Chunk:1' is no longer"):
        write_back(driver, best, "Ring")


def test_a_second_label_does_not_excuse_a_bad_key(driver, cypher):
    cypher("CREATE (:Person {id: 1})-[:KNOWS]->(:Person:Boss {id: 1})-[:OWNS]->(:Dog {age: 3})")
    with pytest.raises(InputError, match=r"not unique: 1 .* 'Person'"):
        pulled(driver, key="id")
    cypher("MATCH (n:Boss) REMOVE n.id")
    with pytest.raises(InputError, match=r"missing.* on 1 of"):
        pulled(driver, key="id")
    with pytest.raises(InputError, match="missing"):
        pulled(driver, key="age", labels="Person")
    cypher("MATCH (n:Boss) SET n.id = 2")
    graph = pulled(driver, key="id")
    dog, *people = graph.nodes.identities(range(3))
    assert (people, "Dog by element id" in graph.notes[0]) == ([1, 2], True)
    assert write_back(driver, group(graph, [dog, 2]), "Ring").members == 2


@pytest.mark.parametrize(
    ("options", "edges"),
    [
        ({"labels": "Entity&!Super"}, "ab bc de"),
        ({"labels": "!(Super | `A&B`)", "max_relationships": 2}, "ab bc"),
        ({"labels": "A&B"}, "de"),
        ({"labels": "*", "types": "*", "exclude": "hub"}, "ab bc de"),
        ({"types": "LINK|OTHER", "max_degree": 3, "exclude": ["a"]}, "bc de"),
    ],
)
def test_nodes_are_left_out(driver, cypher, options, edges):
    cypher(SUPERNODE)
    assert list(map("".join, edges_of(pulled(driver, key="name", **options)))) == edges.split()


def test_a_write_checks_a_label_expression_again(driver, cypher):
    cypher(SUPERNODE)
    best = densest_subgraph(pulled(driver, labels="Entity&!Super"), 3)
    assert write_back(driver, best, "Ring").joined == ["a", "b", "c"]
    cypher("MATCH (n {name: 'a'}) SET n:Super")
    with pytest.raises(DatabaseError, match="no longer in the projection"):
        write_back(driver, best, "Ring")


def test_a_graph_outlives_its_driver(server, cypher):
    cypher(SUPERNODE)
    with neo4j.GraphDatabase.driver(server.uri, auth=(server.user, server.password)) as own:
        graph = pulled(own)
    for kept in (graph, pickle.loads(pickle.dumps(graph))):
        best = densest_subgraph(kept, 3, max_degree=3)
        assert densest_subgraph(kept, 3, include=best.nodes).nodes == best.nodes


def test_a_projection_of_everything_says_so_and_suggests_others(driver, cypher):
    cypher(SUPERNODE)
    assert pulled(driver).notes == ()
    cypher(IDENTITIES)
    cypher("""
        CREATE (a:Shop), (b:Shop)
        FOREACH (i IN [1, 2, 3] | CREATE (a)<-[:PAID]-(:Payment)-[:TO]->(b))
    """)
    everything, *likely = pulled(driver).notes
    assert "Entity (6), Client (4)" in everything
    assert [note.partition(": ")[2] for note in likely] == [
        "--label Entity --type LINK --type OTHER",
        "--label Client --via HAS_EMAIL --via HAS_PHONE --via HAS_SSN",
        "--label Shop --via PAID --via TO",
    ]
    assert pulled(driver, labels="*").notes == ()


def test_the_label_that_spans_the_entities_of_a_document_graph_is_suggested(driver, cypher):
    cypher("""
        CREATE (a:__Entity__:Person)-[:WORKS_WITH]->(:__Entity__:Person),
          (a)-[:KNOWS_ABOUT]->(:__Entity__:Concept), (:Chunk)-[:HAS_ENTITY]->(a)
    """)
    [_, first, second, *_] = pulled(driver).notes
    assert first.endswith("--label __Entity__ --type KNOWS_ABOUT --type WORKS_WITH")
    assert second.endswith("--label Person --type WORKS_WITH")
