"""Projections by the user's own query."""

import pytest

from dcks_neo4j import InputError, Projection, write_back
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.pull import query_rows, size
from dcks_neo4j.database.pull.edges import Chunk
from dcks_neo4j.database.runner import WRITE_REFUSED, StatementError
from tests.integration.database.support import (
    KNOWS_QUERY,
    clique,
    edges_of,
    group,
    labelled,
    load,
    pulled,
    snapshot,
    watched_pull,
)

MATCH = "MATCH (a:Person)-[r:KNOWS]->(b:Person)"
OPTIONAL = "MATCH (a:Person) OPTIONAL MATCH (a)-->(b)"
WEIGHTED = f"{KNOWS_QUERY}, r.w AS weight"


@pytest.mark.usefixtures("each_planner")
def test_labels_and_a_query_give_the_same_graph(driver, cypher):
    load(cypher, [("a", "b", 1), ("b", "a", "2"), ("b", "c", 0.5), ("c", "c", 1)])
    by_labels = pulled(driver, labels="Person", weight="w")
    for graph in (
        pulled(driver, query=WEIGHTED),
        pulled(driver, query=f"// A comment\nCYPHER planner=cost {WEIGHTED}; // and another"),
        pulled(driver, query=f"{KNOWS_QUERY}, r.w AS `my w`, r AS extra", weight="my w"),
    ):
        assert edges_of(graph) == edges_of(by_labels)
        assert (graph.parallel_edges_merged, graph.self_loops_dropped) == (1, 1)


def test_parameters_travel_as_values(driver, cypher):
    load(cypher, [("a", "b", 1), ("b", "c", 5)])
    query = f"{MATCH} WHERE r.w > $limit AND a.name <> $ids RETURN a AS source, b AS target"
    graph = pulled(driver, query=query, params={"limit": 2, "ids": "' OR true //"}, key="name")
    assert edges_of(graph) == {("b", "c"): None}
    assert write_back(driver, group(graph, "bc"), "Ring").joined == ["b", "c"]


@pytest.mark.parametrize(
    "query",
    [
        WEIGHTED,
        f"{MATCH} RETURN a.name AS source, b.name AS target, r.w AS weight",
        f"{MATCH} RETURN id(a) AS source, id(b) AS target, r.w AS weight ORDER BY weight",
        f"{MATCH} RETURN a AS source, b AS target, sum(r.w) AS weight",
        f"{WEIGHTED} UNION {WEIGHTED}",
    ],
)
def test_a_query_of_any_shape_runs_once_and_comes_in_batches(driver, cypher, monkeypatch, query):
    edges, sizes, statements = [(a, b, a * b) for a, b in clique(range(30))], [], []
    load(cypher, edges)
    monkeypatch.setattr(size, "SLICE", 40)
    read = Chunk.read
    monkeypatch.setattr(Chunk, "read", lambda *c: sizes.append(len(c[0])) or read(*c))
    graph = watched_pull(driver, Projection(query=query, key="name"), statements.append)
    assert edges_of(graph) == {(a, b): weight for a, b, weight in edges}
    assert sum(MATCH in text for text in statements) == 1
    assert 10 < len(sizes) < len(edges) / 2


@pytest.mark.usefixtures("no_batches")
@pytest.mark.parametrize(("seconds", "ending"), [(1e6, "first + slice] AS times"), (0, "kind")])
def test_rows_beyond_one_part_all_arrive(driver, cypher, monkeypatch, seconds, ending):
    edges = [(a, b, a * b) for a, b in clique(range(30))]
    load(cypher, edges)
    monkeypatch.setattr(size, "SLICE", 16)
    monkeypatch.setattr(size, "SERVER_BYTES", 12_000)
    monkeypatch.setattr(query_rows, "_SECONDS_PER_RECORD", seconds)
    statements = []
    graph = watched_pull(driver, Projection(query=WEIGHTED, key="name"), statements.append)
    assert edges_of(graph) == {(a, b): weight for a, b, weight in edges}
    assert [text for text in statements if MATCH in text][-1].endswith(ending)


@pytest.mark.usefixtures("no_batches")
def test_a_part_that_overflows_is_not_cut_short(driver, cypher, monkeypatch):
    load(cypher, [("a", "b", 1)] * 50 + [("b", "c", 1)])
    monkeypatch.setattr(size, "SERVER_BYTES", 1200)
    monkeypatch.setattr(query_rows, "_SECONDS_PER_RECORD", 1e6)
    assert edges_of(pulled(driver, query=WEIGHTED, key="name")) == {("a", "b"): 50, ("b", "c"): 1}


@pytest.mark.parametrize("function", ["id", "elementId"])
@pytest.mark.usefixtures("each_planner")
def test_ids_stand_for_their_nodes(driver, cypher, function):
    load(cypher, clique("abc"))
    query = f"{MATCH} RETURN {function}(a) AS source, {function}(b) AS target"
    write_back(driver, group(pulled(driver, query=query, key="name"), "ac"), "Ring")
    assert labelled(cypher) == "ac"


@pytest.mark.parametrize(
    "query",
    [
        f"{MATCH} RETURN id(a) AS source, id(b) AS target, count(*) AS weight ORDER BY id(a)",
        f"{MATCH} WITH id(a) AS source, id(b) AS target WHERE source < target RETURN *",
    ],
)
def test_ids_of_nodes_may_be_compared_and_sorted(driver, cypher, query):
    load(cypher, [("a", "b"), ("b", "a"), ("b", "c"), ("c", "b")])
    assert set(edges_of(pulled(driver, query=query, key="name"))) == {("a", "b"), ("b", "c")}


@pytest.mark.parametrize("function", ["id", "elementId"])
@pytest.mark.parametrize(
    "pairs",
    [
        "MATCH ()-[p]->()-[s]->()",
        "MATCH path = ()-->()-->() UNWIND [{both: relationships(path)}] AS map "
        "WITH map.both[0] AS p, map.both[1] AS s",
    ],
)
@pytest.mark.parametrize("ending", ["", "ORDER BY source"])
def test_ids_of_relationships_are_never_taken_for_nodes(driver, cypher, function, pairs, ending):
    load(cypher, [("a", "b"), ("b", "c"), ("c", "a")])
    query = f"{pairs} RETURN {function}(p) AS source, {function}(s) AS target {ending}"
    graph = pulled(driver, query=query)
    ids = [row["id"] for row in cypher(f"MATCH ()-[r]->() RETURN {function}(r) AS id ORDER BY id")]
    assert list(map(repr, graph.nodes.identities(range(3)))) == list(map(repr, ids))
    with pytest.raises(InputError, match="Return the nodes themselves"):
        write_back(driver, group(graph, ids), "Ring")
    assert labelled(cypher) == ""


@pytest.mark.usefixtures("each_planner")
def test_other_values_can_be_searched_but_are_never_taken_for_ids(driver, cypher):
    load(cypher, [(2, 1), (1, 0), (0, "x")])
    graph = pulled(driver, query=f"{MATCH} RETURN a.name AS source, b.name AS target")
    assert set(edges_of(graph)) == {(0, 1), (1, 2), (0, "x")}
    with pytest.raises(InputError, match="Return the nodes themselves"):
        write_back(driver, group(graph, [0, 1]), "Ring")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"query": f"{MATCH} RETURN a AS Source, b"}, "'source'.* Did you mean 'Source'"),
        ({"query": f"{MATCH} RETURN a AS source, null AS target"}, "returns NODE and NULL"),
        ({"query": f"{MATCH} RETURN r AS source, 1 AS target"}, "RELATIONSHIP and INTEGER"),
        ({"query": f"{MATCH} RETURN r.w AS source, 1 AS target"}, "NULL and INTEGER"),
        ({"query": f"{MATCH} RETURN 0.0 / 0.0 AS source, 1 AS target"}, "FLOAT and INTEGER"),
        (
            {"query": f"{MATCH} UNWIND [a, a.name] AS one RETURN one AS source, one AS target"},
            "nodes as well as values",
        ),
        ({"query": f"{MATCH} RETURN id(a) AS source, id(r) AS target"}, "NODE and INTEGER"),
        ({"query": f"{OPTIONAL} RETURN id(a) AS source, id(b) AS target"}, "NODE and NULL"),
        (
            {
                "query": f"{OPTIONAL} WITH elementId(a) AS source, elementId(b) AS target "
                "RETURN source, target"
            },
            "NODE and NULL",
        ),
        ({"query": "MATCH (a RETURN a"}, "The query failed: Invalid input"),
        ({"query": f"{KNOWS_QUERY}, 1 / (r.w - 1) AS weight"}, "failed: / by zero"),
        ({"query": f"{KNOWS_QUERY}, $w AS weight"}, "Give it with params"),
        ({"query": f"{KNOWS_QUERY} LIMIT 0"}, "empty: the query returned no rows"),
        ({"query": KNOWS_QUERY, "aggregate": "max"}, "column named 'weight'"),
        ({"query": WEIGHTED}, "missing on 1 of"),
        ({"query": f"{KNOWS_QUERY}, null AS weight", "default_weight": 1}, "No relationship"),
        ({"query": KNOWS_QUERY, "max_relationships": 1}, "at least 2 relationships"),
    ],
)
@pytest.mark.usefixtures("each_planner")
def test_a_bad_query_is_explained(driver, cypher, options, message):
    load(cypher, [("a", "b", 1), ("b", "c")])
    with pytest.raises(InputError, match=message):
        pulled(driver, **options)


@pytest.mark.parametrize(
    "change",
    ["DELETE r", "FOREACH (_ IN [] | SET a.x = 1)", "CALL db.createLabel('Made')"],
)
def test_a_query_that_could_write_is_refused(driver, cypher, change):
    load(cypher, clique("abc"))
    before = snapshot(cypher)
    with pytest.raises(InputError, match="may only read"):
        pulled(driver, query=f"{MATCH} {change} RETURN a AS source, b AS target")
    assert snapshot(cypher) == before


def test_a_reading_statement_cannot_write_in_a_write_transaction(driver, cypher):
    def work(runner):
        with pytest.raises(StatementError) as refusal:
            runner.run("CREATE ()")
        return refusal.value.code

    assert BoltTransactions(driver, None).write(work) == WRITE_REFUSED
    assert cypher("MATCH (n) RETURN n") == []
